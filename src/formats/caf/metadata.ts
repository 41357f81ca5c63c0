import { uintAt } from '../bytes/binary.js'
import { collectLostChunks, collectOtherChunks, singleChunks } from '../chunks/other-chunks.js'
import { createReadOnlyCollector, splitBytes } from '../chunks/read-only-metadata.js'
import type { ChunkWalker } from '../chunks/walker.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import type { MetadataCollector } from '../metadata/collector.js'
import type { TagEntry } from '../metadata/tags.js'
import type { AudioMetadata } from '../metadata/types.js'
import { tagNameOf } from '../metadata/vorbis-comment.js'
import { readPositions } from './markers.js'

const POSITION_IDS = ['strg', 'mark', 'regn', 'inst']
export const METADATA_IDS = ['info', ...POSITION_IDS]
/** Padding, and the settings and packet table of a codec. */
const STRUCTURE_IDS = ['desc', 'chan', 'free', 'kuki', 'pakt']

/** Apple's keys. ffmpeg and libsndfile mostly use the names of Vorbis comments. */
const TAG_NAMES = new Map([
  ['comments', 'comment'],
  ['track number', 'track'],
  ['recorded date', 'date'],
  ['encoding application', 'software'],
  ['software', 'software'],
  ['tempo', 'bpm'],
])

/** A count, then each key and value with a NUL after it. Spare room may follow. */
function* infoEntries(body: Uint8Array, collector: MetadataCollector): Generator<TagEntry> {
  const claimed = uintAt(body, 0, 4, true)
  const strings = splitBytes(body.subarray(4), 0)
  for (let count = 0; count < claimed; count++) {
    const [key, value] = [strings.next(), strings.next()]
    if (key.done || value.done)
      return collector.warn(`the file claims ${claimed} tags but holds ${count}; those were read`)
    const name = collector.text(key.value, 'chunk')
    yield [TAG_NAMES.get(name) ?? tagNameOf(name), collector.text(value.value, 'chunk')]
  }
}

export function readCafMetadata({ kept: chunks, lostIds, context }: ChunkWalker, leading: Uint8Array): AudioMetadata {
  const collector = createReadOnlyCollector(context.warn)
  for (const { id, body } of chunks) if (id === 'info') collector.addTags(infoEntries(body, collector))
  collectLeadingTags(leading, collector)
  const others = chunks.filter(({ id }) => !METADATA_IDS.includes(id) && !STRUCTURE_IDS.includes(id))
  collectOtherChunks(others, collector, false)
  collectLostChunks(lostIds, collector)
  return collector.finish(readPositions(singleChunks(chunks, POSITION_IDS, collector), collector))
}
