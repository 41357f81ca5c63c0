import type { FoundTag } from './metadata.js'
import { apeItemBytesBefore, ID3V1_BYTES, tagLengthAt } from './trailing-tags.js'

/** Real files have fewer, and each costs a copy of the fields so far. */
export const MAX_KEPT_TAGS = 8

/** The tag of `length` bytes at `at`. An APE tag with no header is met at its footer, after `itemBytes` of items. */
export function foundTagAt(bytes: Uint8Array, at: number, length: number, itemBytes: number): FoundTag {
  const kind = bytes[at] === 0x41 ? 'ape' : bytes[at] === 0x54 && length === ID3V1_BYTES ? 'id3v1' : 'id3v2'
  return { kind, bytes: bytes.subarray(Math.max(0, at - itemBytes), at + length) }
}

/** The tags in front of the audio, other than the ID3v2 tags that begin the file. */
export function otherTagsIn(leading: Uint8Array): FoundTag[] {
  const tags: FoundTag[] = []
  let at = 0
  for (let length; leading[at] === 0x49 && (length = tagLengthAt(leading, at)) > 0;) at += length
  for (let tagEnd = at; at < leading.length && tags.length < MAX_KEPT_TAGS;) {
    // Inside junk, "TAG" could occur by chance.
    const length = at === tagEnd || leading[at] === 0x41 || leading[at] === 0x49 ? tagLengthAt(leading, at) : 0
    if (length === 0) at++
    else {
      tags.push(foundTagAt(leading, at, length, apeItemBytesBefore(leading, at) ?? 0))
      tagEnd = at += length
    }
  }
  return tags
}
