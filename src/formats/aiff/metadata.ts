import { intAt, uintAt } from '../bytes/binary.js'
import type { Chunk } from '../chunks/dialect.js'
import { collectLostChunks, collectOtherChunks, singleChunks } from '../chunks/other-chunks.js'
import type { ChunkWalker } from '../chunks/walker.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import { MetadataCollector } from '../metadata/collector.js'
import { collectId3v2 } from '../metadata/id3/read.js'
import { countEntries, rootNoteOf, withoutEmpty } from '../metadata/parts.js'
import type { TagEntry } from '../metadata/tags.js'
import type { AudioMetadata, CueMarker, SamplerLoop } from '../metadata/types.js'

export const TEXT_NAMES: Readonly<Record<string, string>> = {
  NAME: 'title',
  AUTH: 'artist',
  '(c) ': 'copyright',
  ANNO: 'comment',
}

/** Loop types indexed by AIFF's play mode; mode 0 is no loop. */
const LOOP_MODES = [undefined, 'forward', 'alternating'] as const
/** The byte offsets of the sustain loop and the release loop in the INST chunk. */
export const LOOP_PLACES = [8, 14]
/** The lowest and highest key and velocity, then the gain, of an instrument with no limits. */
export const PLAIN_INSTRUMENT = [0, 127, 1, 127, 0, 0]
const SINGLE_IDS = ['MARK', 'COMT', 'INST']

const even = (size: number): number => size + (size % 2)

function readMarkers(body: Uint8Array, collector: MetadataCollector): [number, CueMarker][] {
  const claimed = uintAt(body, 0, 2, true)
  const markers: [number, CueMarker][] = []
  for (let at = 2; markers.length < claimed && at + 7 <= body.length; at += even(7 + body[at + 6])) {
    const label = collector.text(body.subarray(at + 7, at + 7 + body[at + 6]), 'chunk')
    markers.push([uintAt(body, at, 2, true), { frame: uintAt(body, at + 2, 4, true), ...withoutEmpty({ label }) }])
  }
  countEntries(claimed, markers.length, 'markers', collector.warn)
  return markers
}

/** Each comment, with the id of the marker that it is about, or 0. */
function readComments(body: Uint8Array, collector: MetadataCollector): [number, string][] {
  const comments: [number, string][] = []
  for (let at = 2; comments.length < uintAt(body, 0, 2, true) && at + 8 <= body.length;) {
    const size = uintAt(body, at + 6, 2, true)
    comments.push([uintAt(body, at + 4, 2, true), collector.text(body.subarray(at + 8, at + 8 + size), 'chunk')])
    at += 8 + even(size)
  }
  return comments
}

export function readAiffMetadata(walker: ChunkWalker, leading: Uint8Array): AudioMetadata {
  const { kept: chunks } = walker
  const collector = new MetadataCollector('aiff', walker.context.warn)
  const { warn } = collector
  const [mark, comt, inst] = singleChunks(chunks, SINGLE_IDS, collector).map((body) => body ?? new Uint8Array(0))
  const markers = readMarkers(mark, collector)
  const byId = new Map(markers)
  const comments = readComments(comt, collector)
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
      .map(({ id, body }) => [TEXT_NAMES[id], collector.text(body, 'chunk')] as const),
    ...comments.filter(([id]) => !byId.has(id)).map(([, text]) => ['comment', text] as const),
  ]
  const isId3 = ({ id }: Chunk): boolean => id.toUpperCase() === 'ID3 '
  for (const { body } of chunks.filter(isId3)) collectId3v2(body, collector)
  collector.addTags(texts)
  collectLeadingTags(leading, collector)
  const isRead = (chunk: Chunk): boolean => SINGLE_IDS.includes(chunk.id) || chunk.id in TEXT_NAMES || isId3(chunk)
  collectOtherChunks(
    chunks.filter((chunk) => !isRead(chunk)),
    collector,
  )
  collectLostChunks(walker.lostIds, collector)
  // A lowest velocity of 0 or 1 both mean any.
  if (inst.length > 0 && PLAIN_INSTRUMENT.some((usual, i) => inst[2 + i] !== usual && !(i === 2 && inst[4] === 0))) {
    collector.lose("the keys, velocities and gain in the 'INST' chunk")
  }
  return collector.finish({
    // An unnamed marker at a loop's start or end exists only for the loop, so it is not a cue.
    cues: markers
      .filter(([id, { label }]) => label !== undefined || !loopMarkers.has(id))
      .map(([id, marker]) => ({ ...marker, ...withoutEmpty({ note: notes.get(id) }) })),
    // Detune is the correction that playback needs, so the recording is off by its opposite.
    sampler: inst.length === 20 ? { ...rootNoteOf(inst[0], -intAt(inst, 1, 1), warn), loops } : undefined,
  })
}
