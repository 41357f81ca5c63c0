import { metadataOf, readLeadingTags } from '../codecs/leading-tags.js'
import { collectTags } from '../metadata/tags.js'
import type { AudioMetadata } from '../metadata/types.js'
import { readVorbisComment } from '../metadata/vorbis-comment.js'
import type { Warn } from '../warnings.js'

/** `leading` holds any ID3v2 tags in front of the first page, and `comment` is in Vorbis comment format. */
export function oggMetadata(leading: Uint8Array, comment: Uint8Array, warn: Warn): AudioMetadata {
  return metadataOf({ ...readLeadingTags(leading), ...collectTags(readVorbisComment(comment, warn)) })
}
