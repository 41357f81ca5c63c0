import { asciiAt, intAt, uintAt } from '../bytes/binary.js'
import { decodeTerminatedText, decodeUtf16 } from '../../base/text.js'
import { printableIdAt, type Chunk } from '../chunks/dialect.js'
import { LOOP_TYPES } from '../metadata/check.js'
import { readId3v2 } from '../metadata/id3.js'
import { countEntries, rootNoteOf, withoutEmpty } from '../metadata/parts.js'
import { collectTags } from '../metadata/tags.js'
import type { AudioMetadata, CueMarker, SamplerLoop, SamplerSettings } from '../metadata/types.js'
import type { Warn } from '../warnings.js'
import { readBext } from './bext.js'
import { INFO_NAMES } from './info-tags.js'

const CUE_BYTES = 24
const LOOP_BYTES = 24
const SAMPLER_BYTES = 36

/** The entries of every `LIST` chunk of one type. */
function* listed(chunks: readonly Chunk[], type: string, bigEndian: boolean): Generator<Chunk> {
  for (const { id: listId, body } of chunks) {
    if (listId.toUpperCase() !== 'LIST' || asciiAt(body, 0, 4) !== type) continue
    for (let at = 4; at + 8 <= body.length;) {
      const id = printableIdAt(body, at)
      if (id === undefined) break
      const size = uintAt(body, at + 4, 4, bigEndian)
      yield { id, body: body.subarray(at + 8, at + 8 + size) }
      at += 8 + size
      // The pad byte may be missing, or rubbish.
      if (
        body[at] === 0 ||
        (size % 2 === 1 && (!printableIdAt(body, at) || uintAt(body, at + 4, 4, bigEndian) > body.length))
      )
        at++
    }
  }
}

function readCues(body: Uint8Array, notes: Iterable<Chunk>, bigEndian: boolean, warn: Warn): CueMarker[] {
  const details = new Map<number, Omit<CueMarker, 'frame'>>()
  for (const { id, body: entry } of notes) {
    const cueId = uintAt(entry, 0, 4, bigEndian)
    const text = decodeTerminatedText(entry.subarray(id === 'ltxt' ? 20 : 4))
    const known = details.get(cueId)
    if (id === 'labl') details.set(cueId, { ...known, label: text })
    if (id === 'note') details.set(cueId, { ...known, note: text })
    if (id === 'ltxt') details.set(cueId, { note: text, ...known, length: uintAt(entry, 4, 4, bigEndian) || undefined })
  }
  const length = countEntries(uintAt(body, 0, 4, bigEndian), (body.length - 4) / CUE_BYTES, 'cues', warn)
  return Array.from({ length }, (_, i) => {
    const field = (at: number): number => uintAt(body, 4 + i * CUE_BYTES + at, 4, bigEndian)
    // Some programs fill in only the position in the play order, and not the offset.
    return { frame: field(20) || field(4), ...withoutEmpty(details.get(field(0)) ?? {}) }
  })
}

function readSampler(body: Uint8Array, bigEndian: boolean, warn: Warn): SamplerSettings {
  const field = (at: number): number => uintAt(body, at, 4, bigEndian)
  const length = countEntries(field(28), (body.length - SAMPLER_BYTES) / LOOP_BYTES, 'loops', warn)
  const loops = Array.from({ length }, (_, i): SamplerLoop => {
    const at = SAMPLER_BYTES + i * LOOP_BYTES
    if (field(at + 4) >= LOOP_TYPES.length)
      warn(`a loop has the private type ${field(at + 4)}; it is given as 'forward'`)
    const type = LOOP_TYPES[field(at + 4)] ?? 'forward'
    return { start: field(at + 8), end: field(at + 12) + 1, type, playCount: field(at + 20) }
  })
  if (loops.some(({ start, end }) => end <= start)) warn('a loop ends before it starts; it was left out')
  // Six decimals are coarser than the stored fraction, so a round number of cents reads back exactly.
  const cents = Math.min(Math.round((field(16) / 2 ** 32) * 1e8), 1e8 - 1) / 1e6
  return { ...rootNoteOf(field(12), cents, warn), loops: loops.filter(({ start, end }) => end > start) }
}

function readIxml(body: Uint8Array): string {
  const isUtf16 = (body[0] === 0xff && body[1] === 0xfe) || (body[0] === 0xfe && body[1] === 0xff)
  return isUtf16 ? decodeUtf16(body, false).split('\0', 1)[0] : decodeTerminatedText(body)
}

export function readWavMetadata(chunks: readonly Chunk[], bigEndian: boolean, warn: Warn): AudioMetadata {
  const [cue, smpl, inst, bext, ixml] = ['cue ', 'smpl', 'inst', 'bext', 'iXML'].map(
    (id) => chunks.find((chunk) => chunk.id === id)?.body,
  )
  const info = Array.from(
    listed(chunks, 'INFO', bigEndian),
    ({ id, body }) => [INFO_NAMES[id] ?? id, decodeTerminatedText(body)] as const,
  )
  const id3 = chunks.find(({ id }) => /^id3/i.test(id))
  if (smpl && smpl.length < SAMPLER_BYTES)
    warn(`the 'smpl' chunk has ${smpl.length} bytes and needs ${SAMPLER_BYTES}; it was left out`)
  const instrument = inst && inst.length >= 2 ? inst : undefined
  return withoutEmpty({
    // ID3 states its text encoding, so it wins where both have a tag.
    tags: { ...collectTags(info), ...(id3 && readId3v2(id3.body)) },
    cues: cue && readCues(cue, listed(chunks, 'adtl', bigEndian), bigEndian, warn),
    sampler:
      smpl && smpl.length >= SAMPLER_BYTES
        ? readSampler(smpl, bigEndian, warn)
        : instrument && { ...rootNoteOf(instrument[0], -intAt(instrument, 1, 1), warn), loops: [] },
    bext: bext && readBext(bext, bigEndian),
    ixml: ixml && readIxml(ixml),
  })
}
