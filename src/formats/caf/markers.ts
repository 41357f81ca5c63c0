// CAF's markers, regions and instrument. Their names are in a table of strings.
import { uintAt } from '../bytes/binary.js'
import type { MetadataCollector } from '../metadata/collector.js'
import { countEntries, rootNoteOf, withoutEmpty } from '../metadata/parts.js'
import type { AudioMetadata, CueMarker, SamplerLoop, SamplerSettings } from '../metadata/types.js'
import { floatAt } from './numbers.js'

const MARKER_BYTES = 28
const REGION_BYTES = 12
const STRING_ENTRY_BYTES = 12
const INSTRUMENT_BYTES = 28
/** The byte offsets of the ids of the sustain region and the release region in the `inst` chunk. */
const LOOP_PLACES = [16, 20]
const LOOP_ENABLED = 1
/** Indexed by a region's two flags of direction. */
const LOOP_TYPES = ['forward', 'forward', 'backward', 'alternating'] as const

interface Marker {
  readonly id: number
  readonly frame: number
}

interface Region extends Marker {
  readonly flags: number
  readonly end: number
}

const wordAt = (bytes: Uint8Array, at: number): number => uintAt(bytes, at, 4, true)

function readStrings(body: Uint8Array, collector: MetadataCollector): (id: number) => string {
  const count = countEntries(wordAt(body, 0), (body.length - 4) / STRING_ENTRY_BYTES, 'strings', collector.warn)
  const texts = body.subarray(4 + wordAt(body, 0) * STRING_ENTRY_BYTES)
  const offsets = new Map<number, number>()
  for (let i = 0, at = 4; i < count; i++, at += STRING_ENTRY_BYTES)
    offsets.set(wordAt(body, at), uintAt(body, at + 4, 8, true))
  // Without a bound, many names that share one long string would each search all of it.
  const maxBytes = 1 << 12
  return (id) => {
    const bytes = texts.subarray(offsets.get(id) ?? texts.length).subarray(0, maxBytes)
    if (bytes.length === maxBytes && !bytes.includes(0)) collector.warn("a marker's name was cut to 4,096 bytes")
    return collector.text(bytes, 'chunk')
  }
}

/** The markers that follow their count, which is at `at`. */
function readMarkers(body: Uint8Array, at: number, { warn }: MetadataCollector): Marker[] {
  const length = countEntries(wordAt(body, at), (body.length - at - 4) / MARKER_BYTES, 'markers', warn)
  const markers = Array.from({ length }, (_, i) => {
    const start = at + 4 + i * MARKER_BYTES
    return { frame: Math.round(floatAt(body, start + 4, 8)) + 0, id: wordAt(body, start + 12) }
  })
  const valid = markers.filter(({ frame }) => frame >= 0 && Number.isSafeInteger(frame))
  if (valid.length < length) warn('a marker has an impossible position; it was left out')
  return valid
}

/** A region runs from its first marker to its last. */
function* readRegions(body: Uint8Array, collector: MetadataCollector): Generator<Region> {
  for (let left = wordAt(body, 4), at = 8; left > 0; left--) {
    if (at + REGION_BYTES > body.length) return collector.warn("the 'regn' chunk lacks some of its regions")
    const frames = readMarkers(body, at + 8, collector)
      .map(({ frame }) => frame)
      .sort((a, b) => a - b)
    if (frames.length > 2) collector.lose('the markers within a region')
    if (frames.length > 0)
      yield { id: wordAt(body, at), flags: wordAt(body, at + 4), frame: frames[0], end: frames[frames.length - 1] }
    at += REGION_BYTES + wordAt(body, at + 8) * MARKER_BYTES
  }
}

function readSampler(
  inst: Uint8Array,
  loops: readonly Region[],
  collector: MetadataCollector,
): SamplerSettings | undefined {
  const note = floatAt(inst, 0, 4)
  if (inst.length < INSTRUMENT_BYTES || !Number.isFinite(note))
    return void collector.warn("the 'inst' chunk is damaged; it was left out")
  if (inst[4] > 0 || inst[5] < 127 || inst[6] > 1 || inst[7] < 127 || floatAt(inst, 8, 4) !== 0)
    collector.lose("the keys, velocities and gain in the 'inst' chunk")
  return {
    // A float holds a note to about a thousandth of a cent.
    ...rootNoteOf(Math.floor(note), Math.round((note - Math.floor(note)) * 1e4) / 100, collector.warn),
    loops: loops.map(({ frame, end, flags }): SamplerLoop => ({
      start: frame,
      end,
      type: LOOP_TYPES[(flags >> 1) & 3],
      playCount: 0,
    })),
  }
}

/** Takes the bodies of the `strg`, `mark`, `regn` and `inst` chunks. */
export function readPositions(
  bodies: readonly (Uint8Array | undefined)[],
  collector: MetadataCollector,
): Pick<AudioMetadata, 'cues' | 'sampler'> {
  const [strg, mark, regn, inst] = bodies.map((body) => body ?? new Uint8Array(0))
  const nameOf = readStrings(strg, collector)
  const regions = [...collector.bounded(readRegions(regn, collector), 'regions')]
  const loopIds = LOOP_PLACES.map((at) => wordAt(inst, at)).filter(Boolean)
  const isLoop = ({ id, flags, frame, end }: Region): boolean =>
    loopIds.includes(id) && (flags & LOOP_ENABLED) !== 0 && end > frame
  const cueOf = ({ id, frame, end = frame }: Marker & { readonly end?: number }): CueMarker => ({
    frame,
    ...withoutEmpty({ length: end - frame || undefined, label: nameOf(id) }),
  })
  return {
    cues: [...readMarkers(mark, 4, collector), ...regions.filter((region) => !isLoop(region))].map(cueOf),
    sampler: inst.length > 0 ? readSampler(inst, regions.filter(isLoop), collector) : undefined,
  }
}
