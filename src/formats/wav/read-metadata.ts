import { decodeUtf16 } from '../../base/text.js'
import type { Warn } from '../../checks/warnings.js'
import { asciiAt, intAt, uintAt } from '../bytes/binary.js'
import { printableIdAt, type Chunk } from '../chunks/dialect.js'
import { collectLostChunks, collectOtherChunks, singleChunks } from '../chunks/other-chunks.js'
import type { ChunkWalker } from '../chunks/walker.js'
import { collectLeadingTags } from '../codecs/leading-tags.js'
import { LOOP_TYPES } from '../metadata/check.js'
import { MetadataCollector } from '../metadata/collector.js'
import { collectId3v2 } from '../metadata/id3/read.js'
import { countEntries, rootNoteOf, withoutEmpty } from '../metadata/parts.js'
import type { TagEntry } from '../metadata/tags.js'
import type { AudioMetadata, CueMarker, SamplerLoop, SamplerSettings } from '../metadata/types.js'
import { readBext } from './bext.js'
import { readGuano } from './guano.js'
import { INFO_NAMES } from './info-tags.js'

const CUE_BYTES = 24
const LOOP_BYTES = 24
const SAMPLER_BYTES = 36
const SINGLE_IDS = ['cue ', 'smpl', 'bext', 'iXML', 'guan']

function isList({ id, body }: Chunk, type: string): boolean {
  return id.toUpperCase() === 'LIST' && asciiAt(body, 0, 4) === type
}

/** The entries of every `LIST` chunk of one type. */
function* listed(chunks: readonly Chunk[], type: string, bigEndian: boolean, warn: Warn): Generator<Chunk> {
  for (const { body } of chunks.filter((chunk) => isList(chunk, type))) {
    for (let at = 4; at + 8 <= body.length;) {
      const id = printableIdAt(body, at)
      if (id === undefined) {
        if (body.subarray(at).some(Boolean))
          warn(`the '${type}' list is damaged; the entries before the damage were read`)
        break
      }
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

function readCues(
  body: Uint8Array,
  notes: Iterable<Chunk>,
  bigEndian: boolean,
  collector: MetadataCollector,
): CueMarker[] {
  const details = new Map<number, Omit<CueMarker, 'frame'>>()
  for (const { id, body: entry } of notes) {
    const cueId = uintAt(entry, 0, 4, bigEndian)
    const text = id === 'file' ? '' : collector.text(entry.subarray(id === 'ltxt' ? 20 : 4), 'chunk')
    const known = details.get(cueId)
    const replaced = id === 'labl' ? known?.label : known?.note
    if (!/^(labl|note|ltxt)$/.test(id) || (text && replaced && text !== replaced))
      collector.lose(`a cue's '${id}' entry`)
    if (id === 'labl') details.set(cueId, { ...known, label: text })
    if (id === 'note') details.set(cueId, { ...known, note: text })
    if (id === 'ltxt') details.set(cueId, { note: text, ...known, length: uintAt(entry, 4, 4, bigEndian) || undefined })
  }
  const length = countEntries(uintAt(body, 0, 4, bigEndian), (body.length - 4) / CUE_BYTES, 'cues', collector.warn)
  const ids = new Set(Array.from({ length }, (_, i) => uintAt(body, 4 + i * CUE_BYTES, 4, bigEndian)))
  if ([...details.keys()].some((id) => !ids.has(id))) collector.lose("labels in the 'adtl' list that belong to no cue")
  return Array.from({ length }, (_, i) => {
    const field = (at: number): number => uintAt(body, 4 + i * CUE_BYTES + at, 4, bigEndian)
    // Some programs fill in only the position in the play order, and not the offset.
    return { frame: field(20) || field(4), ...withoutEmpty(details.get(field(0)) ?? {}) }
  })
}

function readSampler(body: Uint8Array, bigEndian: boolean, collector: MetadataCollector): SamplerSettings {
  const { warn } = collector
  const field = (at: number): number => uintAt(body, at, 4, bigEndian)
  if ([0, 4, 20, 24, 32].some(field)) collector.lose("the maker, SMPTE offset or private data in the 'smpl' chunk")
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

function readIxml(body: Uint8Array, collector: MetadataCollector): string {
  const isUtf16 = (body[0] === 0xff && body[1] === 0xfe) || (body[0] === 0xfe && body[1] === 0xff)
  if (!isUtf16) return collector.text(body, 'chunk')
  return collector.admits(body) ? decodeUtf16(body, false).split('\0', 1)[0] : ''
}

function* infoEntries(entries: Iterable<Chunk>, collector: MetadataCollector): Generator<TagEntry> {
  for (const { id, body } of entries) yield [INFO_NAMES[id] ?? id, collector.text(body, 'chunk')]
}

export function readWavMetadata(walker: ChunkWalker, leading: Uint8Array): AudioMetadata {
  const { kept: chunks } = walker
  const { bigEndian } = walker.dialect
  const collector = new MetadataCollector('wav', walker.context.warn)
  const { warn } = collector
  const [cue, smpl, bext, ixml, guano] = singleChunks(chunks, SINGLE_IDS, collector)
  const isId3 = ({ id }: Chunk): boolean => /^id3/i.test(id)
  // ID3 states its text encoding, so it wins where both have a tag.
  for (const { body } of chunks.filter(isId3)) collectId3v2(body, collector)
  collector.addTags(infoEntries(listed(chunks, 'INFO', bigEndian, warn), collector))
  collectLeadingTags(leading, collector)
  const isRead = (chunk: Chunk): boolean =>
    SINGLE_IDS.includes(chunk.id) || isId3(chunk) || isList(chunk, 'INFO') || isList(chunk, 'adtl')
  collectOtherChunks(
    chunks.filter((chunk) => !isRead(chunk)),
    collector,
    !bigEndian,
  )
  collectLostChunks(walker.lostIds, collector)
  if (smpl && smpl.length < SAMPLER_BYTES)
    warn(`the 'smpl' chunk has ${smpl.length} bytes and needs ${SAMPLER_BYTES}; it was left out`)
  const inst = walker.body('inst')
  const instrument = inst && inst.length >= 2 ? inst : undefined
  const notes = collector.bounded(listed(chunks, 'adtl', bigEndian, warn), 'labels')
  return collector.finish({
    cues: readCues(cue ?? new Uint8Array(0), notes, bigEndian, collector),
    sampler:
      smpl && smpl.length >= SAMPLER_BYTES
        ? readSampler(smpl, bigEndian, collector)
        : instrument && { ...rootNoteOf(instrument[0], -intAt(instrument, 1, 1), warn), loops: [] },
    bext: bext && readBext(bext, bigEndian, collector),
    ixml: ixml && readIxml(ixml, collector),
    guano: guano && readGuano(guano, collector),
  })
}
