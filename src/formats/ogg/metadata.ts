import type { Warn } from '../../checks/warnings.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import type { EncodeContext } from '../format.js'
import { MetadataCarrier } from '../metadata/carrier.js'
import { MetadataCollector } from '../metadata/collector.js'
import type { AudioMetadata } from '../metadata/types.js'
import { collectVorbisComment, vorbisCommentBytes } from '../metadata/vorbis-comment.js'

/** `leading` holds any ID3v2 tags in front of the first page, and `comment` is in Vorbis comment format. */
export function oggMetadata(leading: Uint8Array, comment: Uint8Array, warn: Warn): AudioMetadata {
  const collector = new MetadataCollector('ogg', warn)
  collectVorbisComment(comment, collector)
  collectLeadingTags(leading, collector)
  return collector.finish()
}

/** The metadata in Vorbis comment format, without a codec's prefix. Warns of whatever it cannot hold. */
export function oggComment({ metadata, signal, frameCount = 0, warn }: EncodeContext, format: string): Uint8Array {
  const carrier = new MetadataCarrier(metadata, 'ogg', warn)
  const comment = vorbisCommentBytes(carrier, frameCount / signal.sampleRate)
  carrier.warnOfRest(format)
  return comment
}
