// The tags that follow MPEG frames: ID3v1, APE, Lyrics3, and ID3v2 again.
import { asciiAt, uintAt } from '../bytes/binary.js'
import { describe } from '../../base/describe.js'
import type { MetadataCollector } from '../metadata/collector.js'
import { id3v2Length } from '../metadata/id3/frames.js'
import { genreOfCode } from '../metadata/id3/genres.js'
import { stringsOf } from '../metadata/id3/text.js'
import type { TagEntry } from '../metadata/tags.js'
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

export function collectId3v1(tag: Uint8Array, collector: MetadataCollector): void {
  const text = (start: number, end: number): string => {
    const field = tag.subarray(start, end)
    const used = field.includes(0) ? field.subarray(0, field.indexOf(0)) : field
    return collector.text(used.subarray(0, used.findLastIndex((byte) => byte > 0x20) + 1), 'id3').replace(/^ +/, '')
  }
  // Genre 0 is Blues, but in a tag with nothing beside its title it is only unfilled.
  const hasGenre = tag.subarray(33).some(Boolean)
  collector.addTags([
    ['title', text(3, 33)],
    ['artist', text(33, 63)],
    ['album', text(63, 93)],
    ['date', text(93, 97)],
    ['comment', text(97, 127)],
    ['track', tag[125] === 0 && tag[126] > 0 ? String(tag[126]) : ''],
    ['genre', (hasGenre && genreOfCode(String(tag[127]))) || ''],
  ])
}

function* apeEntries(bytes: Uint8Array, collector: MetadataCollector): Generator<TagEntry> {
  for (let at = isApeAt(bytes, 0) ? APE_HEADER_BYTES : 0; at < bytes.length && !isApeAt(bytes, at);) {
    const start = bytes.indexOf(0, at + 8) + 1
    const end = start + uintAt(bytes, at, 4)
    if (start === 0) return collector.warn('the APE tag is damaged; the items before the damage were read')
    const key = collector.text(bytes.subarray(at + 8, start), 'id3')
    if (end > bytes.length) return collector.warn(`the APE tag was read only up to its item ${describe(key)}`)
    const isBinary = (bytes[at + 4] & 6) === 2
    if (isBinary) collector.lose(`the APE item ${describe(key)}${/^cover/i.test(key) ? ' (a picture)' : ''}`)
    const values = isBinary ? [] : stringsOf(0, bytes.subarray(start, end), collector)
    // An empty value still counts toward the limit on entries.
    for (const value of values.length > 0 ? values : ['']) yield [tagNameOf(key), value]
    at = end
  }
}

/** Reads an APE tag, from its header or its first item on. */
export function collectApe(bytes: Uint8Array, collector: MetadataCollector): void {
  collector.addTags(apeEntries(bytes, collector))
}
