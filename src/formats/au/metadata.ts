// The annotation is free text. ffmpeg and SoX put tags in it as lines of Name=value.
import type { Warn } from '../../checks/warnings.js'
import { isTextByte } from '../chunks/dialect.js'
import { createReadOnlyCollector, splitBytes } from '../chunks/read-only-metadata.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import type { TagEntry } from '../metadata/tags.js'
import type { AudioMetadata } from '../metadata/types.js'
import { tagNameOf } from '../metadata/vorbis-comment.js'

const TAG_LINE = /^([A-Za-z][\w-]{0,63})=([^]+)$/

export function readAuMetadata(annotation: Uint8Array, leading: Uint8Array, warn: Warn): AudioMetadata {
  const collector = createReadOnlyCollector(warn)
  const entries: TagEntry[] = []
  const comment: string[] = []
  const used = annotation.subarray(0, annotation.findLastIndex(Boolean) + 1)
  if (used.some((byte) => byte > 0 && byte < 0x20 && !isTextByte(byte))) collector.lose('a binary AU annotation')
  else {
    const lines = splitBytes(
      used.map((byte) => byte || 0x0a),
      0x0a,
    )
    for (const bytes of collector.bounded(lines, 'lines of annotation')) {
      const line = collector.text(bytes, 'chunk').trim()
      const tag = TAG_LINE.exec(line)
      if (tag) entries.push([tagNameOf(tag[1]), tag[2]])
      else if (line !== '') comment.push(line)
    }
  }
  collector.addTags([...entries, ['comment', comment.join('\n')]])
  collectLeadingTags(leading, collector)
  return collector.finish()
}
