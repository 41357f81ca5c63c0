import { metadataOf, readLeadingTags } from '../codecs/leading-tags.js'
import { readId3v2 } from '../metadata/id3.js'
import type { AudioMetadata } from '../metadata/types.js'
import type { Warn } from '../warnings.js'
import { readApe, readId3v1 } from './trailing-tags.js'

/** A tag that is not in front of the audio. */
export interface FoundTag {
  readonly kind: 'ape' | 'id3v1' | 'id3v2'
  readonly bytes: Uint8Array
}

/** `leading` holds the ID3v2 tags in front of the audio. Of two values for a field, the earlier in the file wins. */
export function mp3Metadata(leading: Uint8Array, found: readonly FoundTag[], warn: Warn): AudioMetadata {
  void warn
  const readers = { ape: readApe, id3v1: readId3v1, id3v2: readId3v2 }
  const all = [readLeadingTags(leading), ...found.map(({ kind, bytes }) => readers[kind](bytes))]
  return metadataOf(all.reduce((earlier, later) => ({ ...later, ...earlier })))
}
