import { asciiBytes, littleEndian } from '../bytes/binary.js'
import { encodeText } from '../../base/text.js'
import { chunkBytes } from '../chunks/dialect.js'
import { LOOP_TYPES } from '../metadata/check.js'
import { writeId3v2 } from '../metadata/id3.js'
import { keyOf, tagEntries } from '../metadata/tags.js'
import type { AudioMetadata, AudioTags, CueMarker, SamplerSettings } from '../metadata/types.js'
import type { Warn } from '../warnings.js'
import { writeBext } from './bext.js'
import { INFO_NAMES } from './info-tags.js'

const MAX_FIELD = 0xffff_ffff

const words = (...values: number[]): number[] => values.flatMap((value) => littleEndian(value, 4))

function listChunks(type: string, entries: readonly Uint8Array[]): Uint8Array[] {
  return entries.length > 0 ? [chunkBytes('LIST', [asciiBytes(type), ...entries])] : []
}

function infoIdOf(name: string): string | undefined {
  return keyOf(INFO_NAMES, name) ?? (/^I[A-Z\d]{3}$/.test(name) && !(name in INFO_NAMES) ? name : undefined)
}

/** INFO is what most programs read. An ID3 tag takes the names that INFO lacks. */
function tagChunks(tags: AudioTags | undefined): Uint8Array[] {
  const entries = tagEntries(tags)
  const info = entries.flatMap(([name, value]) => {
    const id = infoIdOf(name)
    return id === undefined ? [] : [chunkBytes(id, [encodeText(value), [0]])]
  })
  // Programs that prefer ID3 ignore INFO when both are present, so the ID3 tag repeats every field.
  const id3 = info.length < entries.length ? [chunkBytes('id3 ', [writeId3v2(tags)])] : []
  return [...listChunks('INFO', info), ...id3]
}

function within32Bits<A>(items: readonly A[], largestOf: (item: A) => number, noun: string, warn: Warn): A[] {
  const held = items.filter((item) => largestOf(item) <= MAX_FIELD)
  if (held.length < items.length) warn(`WAV cannot hold ${noun} past frame 2^32 - 1, so those were left out`)
  return held
}

function cueChunks(all: readonly CueMarker[], warn: Warn): Uint8Array[] {
  const cues = within32Bits(all, ({ frame, length = 0 }) => Math.max(frame, length), 'cues', warn)
  if (cues.length === 0) return []
  const points = cues.map(({ frame }, i) => [...words(i + 1, frame), ...asciiBytes('data'), ...words(0, 0, frame)])
  const details = cues.flatMap(({ label, note, length }, i) => [
    ...(label ? [chunkBytes('labl', [words(i + 1), encodeText(label), [0]])] : []),
    ...(note ? [chunkBytes('note', [words(i + 1), encodeText(note), [0]])] : []),
    ...(length ? [chunkBytes('ltxt', [words(i + 1, length), asciiBytes('rgn '), words(0, 0)])] : []),
  ])
  return [chunkBytes('cue ', [words(cues.length), ...points]), ...listChunks('adtl', details)]
}

function samplerChunk(sampler: SamplerSettings, sampleRate: number, firstId: number, warn: Warn): Uint8Array {
  const loops = within32Bits(sampler.loops ?? [], ({ end }) => end - 1, 'loops', warn)
  const fraction = Math.min(MAX_FIELD, Math.round(((sampler.cents ?? 0) / 100) * 2 ** 32))
  return chunkBytes('smpl', [
    words(0, 0, Math.round(1e9 / sampleRate), sampler.rootNote, fraction, 0, 0, loops.length, 0),
    ...loops.map(({ start, end, type = 'forward', playCount = 0 }, i) =>
      words(firstId + i, LOOP_TYPES.indexOf(type), start, end - 1, 0, playCount),
    ),
  ])
}

export function wavMetadataChunks(metadata: AudioMetadata, sampleRate: number, warn: Warn): Uint8Array[] {
  const { tags, cues = [], sampler, bext, ixml } = metadata
  return [
    ...(bext ? [chunkBytes('bext', [writeBext(bext)])] : []),
    ...(ixml ? [chunkBytes('iXML', [encodeText(ixml)])] : []),
    ...cueChunks(cues, warn),
    ...(sampler ? [samplerChunk(sampler, sampleRate, cues.length + 1, warn)] : []),
    ...tagChunks(tags),
  ]
}
