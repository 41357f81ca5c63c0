import type { MetadataCollector } from '../metadata/collector.js'
import { id3v2Length } from '../metadata/id3/frames.js'
import { collectId3v2 } from '../metadata/id3/read.js'
import type { AudioMetadata, AudioTags } from '../metadata/types.js'
import { asciiAt } from '../bytes/binary.js'

/** Real files have no more in a row. */
const MAX_LEADING_TAGS = 8

/** Reads the ID3v2 tags in front of a file's own header. If several have the same field, the first wins. */
export function collectLeadingTags(leading: Uint8Array, collector: MetadataCollector): void {
  let bytes = leading
  for (let count = 0; asciiAt(bytes, 0, 3) === 'ID3'; count++) {
    if (count === MAX_LEADING_TAGS) return collector.warn(`only the first ${MAX_LEADING_TAGS} ID3 tags were read`)
    collectId3v2(bytes, collector)
    bytes = bytes.subarray(id3v2Length(bytes) || bytes.length)
    // Padding may lie outside the size that a tag states.
    bytes = bytes.subarray(Math.max(0, bytes.findIndex(Boolean)))
  }
}

export function metadataOf(tags: AudioTags): AudioMetadata {
  return Object.keys(tags).length > 0 ? { tags } : {}
}
