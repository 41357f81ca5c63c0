import { asciiBytes, bigEndian, intAt, uintAt } from '../bytes/binary.js'
import { decodeTerminatedText, encodeText, encodeTextWithin } from '../../base/text.js'
import { chunkBytes, type Chunk } from '../chunks/dialect.js'
import { warnOfUnheld } from '../metadata/check.js'
import { readId3v2, writeId3v2 } from '../metadata/id3.js'
import { countEntries, rootNoteOf, withoutEmpty } from '../metadata/parts.js'
import { collectTags, keyOf, tagEntries, type TagEntry } from '../metadata/tags.js'
import type { AudioMetadata, AudioTags, CueMarker, SamplerLoop, SamplerSettings } from '../metadata/types.js'
import type { Warn } from '../warnings.js'

export const TEXT_NAMES: Readonly<Record<string, string>> = {
  NAME: 'title',
  AUTH: 'artist',
  '(c) ': 'copyright',
  ANNO: 'comment',
}

/** Loop types indexed by AIFF's play mode; mode 0 is no loop. */
const LOOP_MODES = [undefined, 'forward', 'alternating'] as const
/** The byte offsets of the sustain loop and the release loop in the INST chunk. */
const LOOP_PLACES = [8, 14]
const MAX_FRAME = 0xffff_ffff
/** Marker ids are positive 16-bit numbers, and the loops may need four. */
const MAX_CUES = 0x7fff - 4

const even = (size: number): number => size + (size % 2)

function readMarkers(body: Uint8Array, warn: Warn): [number, CueMarker][] {
  const claimed = uintAt(body, 0, 2, true)
  const markers: [number, CueMarker][] = []
  for (let at = 2; markers.length < claimed && at + 7 <= body.length; at += even(7 + body[at + 6])) {
    const label = decodeTerminatedText(body.subarray(at + 7, at + 7 + body[at + 6]))
    markers.push([uintAt(body, at, 2, true), { frame: uintAt(body, at + 2, 4, true), ...withoutEmpty({ label }) }])
  }
  countEntries(claimed, markers.length, 'markers', warn)
  return markers
}

/** Each comment, with the id of the marker that it is about, or 0. */
function readComments(body: Uint8Array): [number, string][] {
  const comments: [number, string][] = []
  for (let at = 2; comments.length < uintAt(body, 0, 2, true) && at + 8 <= body.length;) {
    const size = uintAt(body, at + 6, 2, true)
    comments.push([uintAt(body, at + 4, 2, true), decodeTerminatedText(body.subarray(at + 8, at + 8 + size))])
    at += 8 + even(size)
  }
  return comments
}

export function readAiffMetadata(chunks: readonly Chunk[], warn: Warn): AudioMetadata {
  const [mark, comt, inst, id3] = ['MARK', 'COMT', 'INST', 'ID3 '].map(
    (id) => chunks.find((chunk) => chunk.id.toUpperCase() === id)?.body ?? new Uint8Array(0),
  )
  const markers = readMarkers(mark, warn)
  const byId = new Map(markers)
  const comments = readComments(comt)
  const notes = new Map(comments)
  const loopMarkers = new Set<number>()
  const loops = LOOP_PLACES.flatMap((at): SamplerLoop[] => {
    const [mode, ...ids] = [0, 2, 4].map((offset) => uintAt(inst, at + offset, 2, true))
    const type = LOOP_MODES[mode]
    const start = byId.get(ids[0])?.frame
    const end = byId.get(ids[1])?.frame
    if (inst.length !== 20 || !type || start === undefined || end === undefined || end <= start) return []
    ids.forEach((id) => loopMarkers.add(id))
    return [{ start, end, type, playCount: 0 }]
  })
  const texts: TagEntry[] = [
    ...chunks
      .filter(({ id }) => id in TEXT_NAMES)
      .map(({ id, body }) => [TEXT_NAMES[id], decodeTerminatedText(body)] as const),
    ...comments.filter(([id]) => !byId.has(id)).map(([, text]) => ['comment', text] as const),
  ]
  return withoutEmpty({
    tags: { ...collectTags(texts), ...readId3v2(id3) },
    // An unnamed marker at a loop's start or end exists only for the loop, so it is not a cue.
    cues: markers
      .filter(([id, { label }]) => label !== undefined || !loopMarkers.has(id))
      .map(([id, marker]) => ({ ...marker, ...withoutEmpty({ note: notes.get(id) }) })),
    // Detune is the correction that playback needs, so the recording is off by its opposite.
    sampler: inst.length === 20 ? { ...rootNoteOf(inst[0], -intAt(inst, 1, 1), warn), loops } : undefined,
  })
}

const chunk = (id: string, ...parts: ArrayLike<number>[]): Uint8Array => chunkBytes(id, parts, true)

function padded(bytes: ArrayLike<number>): number[] {
  return [...Array.from(bytes), ...(bytes.length % 2 === 1 ? [0] : [])]
}

export function pascalString(text: string): number[] {
  return padded([text.length, ...asciiBytes(text)])
}

/** Most programs read the ID3 tag, and older ones the text chunks. */
function tagChunks(tags: AudioTags | undefined): Uint8Array[] {
  const entries = tagEntries(tags)
  const texts = entries.flatMap(([name, value]) => {
    const id = keyOf(TEXT_NAMES, name)
    return id === undefined ? [] : [chunk(id, encodeText(value))]
  })
  return entries.length > 0 ? [...texts, chunk('ID3 ', writeId3v2(tags))] : []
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
  const everyKeyAndVelocity = [0, 127, 1, 127]
  const pitch = [rootNote + semitones, (100 * semitones - Math.round(cents)) & 0xff]
  return chunk('INST', pitch, everyKeyAndVelocity, [0, 0], ...loopFields.map((field) => bigEndian(field, 2)))
}

function fitting(text: string | undefined, maxBytes: number, field: string, warn: Warn): Uint8Array {
  const bytes = encodeTextWithin(text ?? '', maxBytes)
  if (!bytes) warn(`AIFF cannot hold a cue's ${field} of over ${maxBytes} bytes, so it was left out; WAV can`)
  return bytes ?? new Uint8Array(0)
}

function markerChunks(markers: readonly CueMarker[], warn: Warn): Uint8Array[] {
  const points = markers.map(({ frame, label }, i) => {
    const name = fitting(label, 0xff, 'label', warn)
    return [...bigEndian(i + 1, 2), ...bigEndian(frame, 4), ...padded([name.length, ...name])]
  })
  const comments = markers.flatMap(({ note }, i) => {
    const text = fitting(note, 0xffff, 'note', warn)
    return text.length > 0 ? [[...bigEndian(i + 1, 6), ...bigEndian(text.length, 2), ...padded(text)]] : []
  })
  const lists = Object.entries({ MARK: points, COMT: comments }).filter(([, list]) => list.length > 0)
  return lists.map(([id, list]) => chunkBytes(id, [bigEndian(list.length, 2), ...list], true))
}

export function aiffMetadataChunks(metadata: AudioMetadata, warn: Warn): Uint8Array[] {
  warnOfUnheld(metadata, ['tags', 'cues', 'sampler'], 'AIFF', warn)
  const { tags, cues: allCues = [], sampler } = metadata
  const cues = allCues.filter(({ frame }) => frame <= MAX_FRAME).slice(0, MAX_CUES)
  if (cues.length < allCues.length)
    warn(`AIFF holds ${MAX_CUES} cues, up to frame 2^32 - 1, so the others were left out`)
  if (cues.some(({ length }) => length)) warn("AIFF cannot hold a cue's length, so it was left out; WAV can")
  const loops = sampler ? heldLoops(sampler, warn) : []
  return [
    ...markerChunks([...cues, ...loops.flatMap(({ start, end }) => [{ frame: start }, { frame: end }])], warn),
    ...(sampler ? [instrumentChunk(sampler, loops, cues.length + 1, warn)] : []),
    ...tagChunks(tags),
  ]
}
