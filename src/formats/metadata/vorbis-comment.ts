// The tags of FLAC, Vorbis and Opus: a vendor string, then a list of NAME=value.
import { describe } from '../../base/describe.js'
import { asciiAt, joinBytes, littleEndian, uintAt } from '../bytes/binary.js'
import { decodeText, encodeText } from '../../base/text.js'
import { keyOf, type TagEntry } from './tags.js'
import type { Warn } from '../warnings.js'

const TAG_NAMES: Readonly<Record<string, string>> = {
  albumartist: 'albumArtist',
  tracknumber: 'track',
  discnumber: 'disc',
  encoder: 'software',
  // Other spellings, which are read and never written.
  comment: 'comment',
  description: 'comment',
  'album artist': 'albumArtist',
  album_artist: 'albumArtist',
  year: 'date',
}
const COMMON_NAMES = 'title artist album composer date genre track disc copyright bpm isrc publisher language lyrics'
const PICTURE = /^(METADATA_BLOCK_PICTURE|COVERART(MIME)?)=/i
const FIELD_NAME = /^[ -<>-}]+$/

/** The common tag name for a Vorbis comment or APE field. Field names are case-insensitive. */
export function tagNameOf(field: string): string {
  const name = field.toLowerCase()
  if (Object.hasOwn(TAG_NAMES, name)) return TAG_NAMES[name]
  return COMMON_NAMES.split(' ').includes(name) ? name : field
}

export function readVorbisComment(bytes: Uint8Array, warn: Warn): TagEntry[] {
  const entries: TagEntry[] = []
  let at = 8 + uintAt(bytes, 0, 4)
  for (let left = uintAt(bytes, at - 4, 4); left > 0 && at <= bytes.length; left--) {
    const start = at + 4
    at = start + uintAt(bytes, at, 4)
    if (at > bytes.length || PICTURE.test(asciiAt(bytes, start, 24))) continue
    const text = decodeText(bytes.subarray(start, at))
    const split = text.indexOf('=')
    if (split > 0) entries.push([tagNameOf(text.slice(0, split)), text.slice(split + 1).replaceAll('\0', '')])
  }
  if (at > bytes.length) warn('the list of tags runs past its end; the whole ones were kept')
  return entries
}

export function writeVorbisComment(entries: readonly TagEntry[], warn: Warn): Uint8Array {
  const sized = (text: string): Uint8Array => {
    const bytes = encodeText(text)
    return joinBytes([littleEndian(bytes.length, 4), bytes])
  }
  const fields = entries.flatMap(([name, value]) => {
    const field = keyOf(TAG_NAMES, name) ?? name
    const isCommon = field !== name || COMMON_NAMES.split(' ').includes(name) || name === 'comment'
    if (FIELD_NAME.test(field)) return [sized(`${isCommon ? field.toUpperCase() : field}=${value}`)]
    warn(`the tag ${describe(name)} was left out, as this format's tag names are ASCII with no '=' or '~'`)
    return []
  })
  return joinBytes([sized('audio-samples'), littleEndian(fields.length, 4), ...fields])
}
