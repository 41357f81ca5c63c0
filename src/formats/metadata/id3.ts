// ID3v2 for callers that want only its length or its text. The parts are in id3/.
import { MetadataCollector } from './collector.js'
import { collectId3v2 } from './id3/read.js'
import type { AudioTags } from './types.js'

export { ID3_HEADER_BYTES, id3v2Length } from './id3/frames.js'

/** Reads the text frames of a tag, header included. Never throws or warns: damaged frames are passed over. */
export function readId3v2(tag: Uint8Array): AudioTags {
  const collector = new MetadataCollector('mp3', () => {})
  collectId3v2(tag, collector)
  return collector.finish().tags ?? {}
}
