import type { Warn } from '../../checks/warnings.js'
import { asciiBytes, littleEndian } from '../bytes/binary.js'
import { chunkBytes } from '../chunks/dialect.js'
import { otherChunks, wasGuessedIn } from '../chunks/other-chunks.js'
import { MetadataCarrier } from '../metadata/carrier.js'
import { LOOP_TYPES } from '../metadata/check.js'
import { fieldsBesideChapters, id3v2Bytes, otherFrames } from '../metadata/id3/write.js'
import { keyOf } from '../metadata/tags.js'
import type { AudioMetadata, CueMarker, SamplerSettings } from '../metadata/types.js'
import { writeBext } from './bext.js'
import { writeGuano } from './guano.js'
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
function tagChunks(carrier: MetadataCarrier): Uint8Array[] {
  const fields = fieldsBesideChapters(carrier)
  const inInfo = new Set(fields.filter((field) => infoIdOf(field.name) && !wasGuessedIn('id3', field, carrier)))
  const info = [...inInfo].flatMap(({ name, values }) =>
    values.map((value) => chunkBytes(infoIdOf(name) ?? '', [carrier.encode(value, 'chunk'), [0]])),
  )
  const others = otherFrames(carrier)
  const needsId3 = others.length > 0 || fields.some((field) => !inInfo.has(field) || carrier.hasId3Detail(field))
  // Programs that prefer ID3 ignore INFO when both are present, so the ID3 tag repeats every field that it can.
  const inId3 = fields.filter((field) => !inInfo.has(field) || !wasGuessedIn('chunk', field, carrier))
  return [...listChunks('INFO', info), ...(needsId3 ? [chunkBytes('id3 ', [id3v2Bytes(carrier, inId3, others)])] : [])]
}

/** A document that declares UTF-16 must be written so. */
function ixmlBytes(xml: string, carrier: MetadataCarrier): ArrayLike<number> {
  if (!/^<\?xml[^>]{0,80}encoding=["']utf-16["']/i.test(xml)) return carrier.encode(xml, 'chunk')
  const text = `\ufeff${xml}`
  return new Uint8Array(2 * text.length).map((_, i) => text.charCodeAt(i >> 1) >> (8 * (i % 2)))
}

function within32Bits<A>(items: readonly A[], largestOf: (item: A) => number, noun: string, warn: Warn): A[] {
  const held = items.filter((item) => largestOf(item) <= MAX_FIELD)
  if (held.length < items.length) warn(`WAV cannot hold ${noun} past frame 2^32 - 1, so those were left out`)
  return held
}

function cueChunks(all: readonly CueMarker[], carrier: MetadataCarrier): Uint8Array[] {
  const cues = within32Bits(all, ({ frame, length = 0 }) => Math.max(frame, length), 'cues', carrier.warn)
  if (cues.length === 0) return []
  const points = cues.map(({ frame }, i) => [...words(i + 1, frame), ...asciiBytes('data'), ...words(0, 0, frame)])
  const details = cues.flatMap(({ label, note, length }, i) => [
    ...(label ? [chunkBytes('labl', [words(i + 1), carrier.encode(label, 'chunk'), [0]])] : []),
    ...(note ? [chunkBytes('note', [words(i + 1), carrier.encode(note, 'chunk'), [0]])] : []),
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
  const { cues = [], sampler, bext, ixml, guano } = metadata
  const carrier = new MetadataCarrier(metadata, 'wav', warn)
  const chunks = [
    ...(bext ? [chunkBytes('bext', [writeBext(bext, carrier)])] : []),
    ...(ixml ? [chunkBytes('iXML', [ixmlBytes(ixml, carrier)])] : []),
    ...(guano && Object.keys(guano).length > 0 ? [chunkBytes('guan', [writeGuano(guano, carrier)])] : []),
    ...cueChunks(cues, carrier),
    ...(sampler ? [samplerChunk(sampler, sampleRate, cues.length + 1, warn)] : []),
    ...tagChunks(carrier),
    ...otherChunks(carrier, false),
  ]
  carrier.warnOfRest('WAV', ['cues', 'sampler', 'bext', 'ixml', 'guano'])
  return chunks
}
