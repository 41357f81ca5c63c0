import type { Warn } from '../../checks/warnings.js'
import { asciiBytes, bigEndian } from '../bytes/binary.js'
import { chunkBytes } from '../chunks/dialect.js'
import { otherChunks, wasGuessedIn } from '../chunks/other-chunks.js'
import { MetadataCarrier, type Field } from '../metadata/carrier.js'
import { fieldsBesideChapters, id3v2Bytes } from '../metadata/id3/write.js'
import { keyOf } from '../metadata/tags.js'
import type { AudioMetadata, CueMarker, SamplerLoop, SamplerSettings } from '../metadata/types.js'
import { LOOP_PLACES, PLAIN_INSTRUMENT, TEXT_NAMES } from './metadata.js'

const MAX_FRAME = 0xffff_ffff
/** Marker ids are positive 16-bit numbers, and the loops may need four. */
const MAX_CUES = 0x7fff - 4

const chunk = (id: string, ...parts: ArrayLike<number>[]): Uint8Array => chunkBytes(id, parts, true)

function padded(bytes: ArrayLike<number>): number[] {
  return [...Array.from(bytes), ...(bytes.length % 2 === 1 ? [0] : [])]
}

export function pascalString(text: string): number[] {
  return padded([text.length, ...asciiBytes(text)])
}

/** Most programs read the ID3 tag, and older ones the text chunks. */
function tagChunks(carrier: MetadataCarrier): Uint8Array[] {
  const texts: Uint8Array[] = []
  const inId3: Field[] = []
  for (const field of fieldsBesideChapters(carrier)) {
    const id = wasGuessedIn('id3', field, carrier) ? undefined : keyOf(TEXT_NAMES, field.name)
    // Only annotations may repeat, and those cannot in ID3.
    const repeatsHere = id === 'ANNO' && field.values.length > 1 && !carrier.hasId3Detail(field)
    const isOnlyHere = id !== undefined && (repeatsHere || wasGuessedIn('chunk', field, carrier))
    const values = isOnlyHere ? field.values : [field.text]
    if (id !== undefined) for (const value of values) texts.push(chunk(id, carrier.encode(value, 'chunk')))
    if (!isOnlyHere) inId3.push(field)
  }
  const id3 = id3v2Bytes(carrier, inId3)
  return id3.length > 0 ? [...texts, chunk('ID3 ', id3)] : texts
}

function heldLoops({ loops = [] }: SamplerSettings, warn: Warn): SamplerLoop[] {
  const held = loops.filter(({ type, end }) => type !== 'backward' && end <= MAX_FRAME).slice(0, LOOP_PLACES.length)
  if (held.length < loops.length)
    warn('AIFF holds two loops, forward or alternating, so the others were left out; WAV holds them all')
  if (held.some(({ playCount }) => playCount)) warn("AIFF cannot hold a loop's playCount, so it was left out; WAV can")
  return held
}

function instrumentChunk(
  { rootNote, cents = 0 }: SamplerSettings,
  loops: readonly SamplerLoop[],
  firstId: number,
  warn: Warn,
): Uint8Array {
  if (!Number.isInteger(cents)) warn(`AIFF holds whole cents, so ${cents} was rounded`)
  const semitones = cents > 50 && rootNote < 127 ? 1 : 0
  const loopFields = LOOP_PLACES.flatMap((_, i) =>
    loops[i] ? [loops[i].type === 'alternating' ? 2 : 1, firstId + 2 * i, firstId + 2 * i + 1] : [0, 0, 0],
  )
  const pitch = [rootNote + semitones, (100 * semitones - Math.round(cents)) & 0xff]
  return chunk('INST', pitch, PLAIN_INSTRUMENT, ...loopFields.map((field) => bigEndian(field, 2)))
}

function fitting(text: string | undefined, maxBytes: number, field: string, carrier: MetadataCarrier): Uint8Array {
  const bytes = carrier.encodeWithin(text ?? '', maxBytes)
  if (!bytes) carrier.warn(`AIFF cannot hold a cue's ${field} of over ${maxBytes} bytes, so it was left out; WAV can`)
  return bytes ?? new Uint8Array(0)
}

function markerChunks(markers: readonly CueMarker[], carrier: MetadataCarrier): Uint8Array[] {
  const points = markers.map(({ frame, label }, i) => {
    const name = fitting(label, 0xff, 'label', carrier)
    return [...bigEndian(i + 1, 2), ...bigEndian(frame, 4), ...padded([name.length, ...name])]
  })
  const comments = markers.flatMap(({ note }, i) => {
    const text = fitting(note, 0xffff, 'note', carrier)
    return text.length > 0 ? [[...bigEndian(i + 1, 6), ...bigEndian(text.length, 2), ...padded(text)]] : []
  })
  const lists = Object.entries({ MARK: points, COMT: comments }).filter(([, list]) => list.length > 0)
  return lists.map(([id, list]) => chunkBytes(id, [bigEndian(list.length, 2), ...list], true))
}

export function aiffMetadataChunks(metadata: AudioMetadata, warn: Warn): Uint8Array[] {
  const carrier = new MetadataCarrier(metadata, 'aiff', warn)
  const tagsAndOthers = [...tagChunks(carrier), ...otherChunks(carrier, true)]
  carrier.warnOfRest('AIFF', ['cues', 'sampler'])
  const { cues: allCues = [], sampler } = metadata
  const cues = allCues.filter(({ frame }) => frame <= MAX_FRAME).slice(0, MAX_CUES)
  if (cues.length < allCues.length)
    warn(`AIFF holds ${MAX_CUES} cues, up to frame 2^32 - 1, so the others were left out`)
  if (cues.some(({ length }) => length)) warn("AIFF cannot hold a cue's length, so it was left out; WAV can")
  const loops = sampler ? heldLoops(sampler, warn) : []
  return [
    ...markerChunks([...cues, ...loops.flatMap(({ start, end }) => [{ frame: start }, { frame: end }])], carrier),
    ...(sampler ? [instrumentChunk(sampler, loops, cues.length + 1, warn)] : []),
    ...tagsAndOthers,
  ]
}
