// The tags that follow MPEG frames: ID3v1, APE, Lyrics3, and ID3v2 again.
import { asciiAt, uintAt } from '../bytes/binary.js'
import { decodeTerminatedText, decodeText } from '../../base/text.js'
import { id3v2Length } from '../metadata/id3.js'
import { collectTags, type TagEntry } from '../metadata/tags.js'
import type { AudioTags } from '../metadata/types.js'
import { tagNameOf } from '../metadata/vorbis-comment.js'

export const ID3V1_BYTES = 128
const EXTENDED_ID3V1_BYTES = 227
const APE_HEADER_BYTES = 32
const MAX_LYRICS_BYTES = 1 << 16

export function isApeAt(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0x41 && asciiAt(bytes, at, 8) === 'APETAGEX'
}

/** If an APE footer begins at `at`, the size in bytes of the items before it. */
export function apeItemBytesBefore(bytes: Uint8Array, at: number): number | undefined {
  const isFooter = isApeAt(bytes, at) && !(bytes[at + 23] & 0x20)
  return isFooter ? Math.max(0, uintAt(bytes, at + 12, 4) - APE_HEADER_BYTES) : undefined
}

/** The length of the tag that begins at `at`, or 0. */
export function tagLengthAt(bytes: Uint8Array, at: number): number {
  const mark = asciiAt(bytes, at, 11)
  if (mark.startsWith('ID3')) return id3v2Length(bytes.subarray(at))
  if (mark.startsWith('TAG+') && asciiAt(bytes, at + EXTENDED_ID3V1_BYTES, 3) === 'TAG') return EXTENDED_ID3V1_BYTES
  if (mark.startsWith('TAG')) return ID3V1_BYTES
  if (isApeAt(bytes, at)) return APE_HEADER_BYTES + (bytes[at + 23] & 0x20 ? uintAt(bytes, at + 12, 4) : 0)
  if (mark !== 'LYRICSBEGIN') return 0
  for (let end = at + mark.length; end < Math.min(bytes.length, at + MAX_LYRICS_BYTES); end++) {
    if (bytes[end] === 0x4c && /^LYRICS(200|END)/.test(asciiAt(bytes, end, 9))) return end + 9 - at
  }
  return Math.min(bytes.length - at, MAX_LYRICS_BYTES)
}

export function readId3v1(tag: Uint8Array): AudioTags {
  const text = (start: number, end: number): string => decodeTerminatedText(tag.subarray(start, end)).trim()
  return collectTags([
    ['title', text(3, 33)],
    ['artist', text(33, 63)],
    ['album', text(63, 93)],
    ['date', text(93, 97)],
    ['comment', text(97, 127)],
    ['track', tag[125] === 0 && tag[126] > 0 ? String(tag[126]) : ''],
  ])
}

/** The text items of an APE tag, from its header or its first item on. */
export function readApe(bytes: Uint8Array): AudioTags {
  const entries: TagEntry[] = []
  for (let at = isApeAt(bytes, 0) ? APE_HEADER_BYTES : 0; at < bytes.length && !isApeAt(bytes, at);) {
    const start = bytes.indexOf(0, at + 8) + 1
    const end = start + uintAt(bytes, at, 4)
    if (start === 0 || end > bytes.length) break
    if ((bytes[at + 4] & 6) === 0) {
      const name = tagNameOf(decodeText(bytes.subarray(at + 8, start - 1)))
      for (const value of decodeText(bytes.subarray(start, end)).split('\0')) entries.push([name, value])
    }
    at = end
  }
  return collectTags(entries)
}
