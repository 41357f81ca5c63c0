import type { Warn } from '../../checks/warnings.js'
import { asciiAt } from '../bytes/binary.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import type { EncodeContext } from '../format.js'
import { MetadataCarrier } from '../metadata/carrier.js'
import { MetadataCollector } from '../metadata/collector.js'
import { collectId3v2 } from '../metadata/id3/read.js'
import { fieldsBesideChapters, id3v2Bytes } from '../metadata/id3/write.js'
import type { AudioMetadata } from '../metadata/types.js'
import { collectApe, collectId3v1 } from './trailing-tags.js'

/** A tag that is not in front of the audio. */
export interface FoundTag {
  readonly kind: 'ape' | 'id3v1' | 'id3v2'
  readonly bytes: Uint8Array
}

/** `leading` holds the ID3v2 tags in front of the audio. Of two values for a field, the earlier in the file wins. */
export function mp3Metadata(leading: Uint8Array, found: readonly FoundTag[], warn: Warn): AudioMetadata {
  const collector = new MetadataCollector('mp3', warn)
  collectLeadingTags(leading, collector)
  for (const { kind, bytes } of found) {
    const mark = asciiAt(bytes, 0, 3)
    if (kind === 'ape') collectApe(bytes, collector)
    else if (kind === 'id3v1') collectId3v1(bytes, collector)
    else if (mark === 'ID3') collectId3v2(bytes, collector)
    else collector.lose(mark === 'LYR' ? 'a Lyrics3 tag' : 'an extended ID3v1 tag')
  }
  return collector.finish()
}

/** The ID3v2 tag to put in front of the audio. Warns of whatever it cannot hold. */
export function mp3Tag({ metadata, warn }: EncodeContext): Uint8Array {
  const carrier = new MetadataCarrier(metadata, 'mp3', warn)
  const all = fieldsBesideChapters(carrier)
  const fields = all.filter(({ name }) => name !== 'iTunSMPB')
  if (fields.length < all.length) warn("the tag 'iTunSMPB' was left out, as players would trim the new file by it")
  const tag = id3v2Bytes(carrier, fields)
  carrier.warnOfRest('MP3')
  return tag
}
