import { id3v2Length, readId3v2 } from '../metadata/id3.js'
import type { AudioMetadata, AudioTags } from '../metadata/types.js'

/** Reads the ID3v2 tags before byte `start`. If several have the same field, the first wins. */
export function readLeadingTags(leading: Uint8Array): AudioTags {
  let tags: AudioTags = {}
  let bytes = leading
  // Real files have no more than 8 tags in a row, and each one costs a copy of the fields so far.
  for (let left = 8; left > 0 && id3v2Length(bytes) > 0; left--) {
    tags = { ...readId3v2(bytes), ...tags }
    bytes = bytes.subarray(id3v2Length(bytes))
  }
  return tags
}

export function metadataOf(tags: AudioTags): AudioMetadata {
  return Object.keys(tags).length > 0 ? { tags } : {}
}
