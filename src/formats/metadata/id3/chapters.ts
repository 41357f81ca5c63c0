// The CHAP and CTOC frames of the ID3v2 Chapter Frame Addendum.
import { describe } from '../../../base/describe.js'
import { asciiBytes, bigEndian, uintAt } from '../../bytes/binary.js'
import type { MetadataCarrier } from '../carrier.js'
import type { MetadataCollector } from '../collector.js'
import { bytesOfExtra } from '../extras.js'
import type { Chapter } from '../types.js'
import { frameBytes, framesIn } from './frames.js'
import { stringsOf, writeStrings } from './text.js'

/** Two times and two byte offsets. */
const TIMES_BYTES = 16
const UNUSED = 0xffff_ffff
const MAX_TABLE_ENTRIES = 255
const TABLE = { ordered: 1, top: 2 }

export function readChapter(body: Uint8Array, version: number, collector: MetadataCollector): Chapter[] {
  const at = body.indexOf(0) + 1
  if (at === 0 || at + TIMES_BYTES > body.length) {
    collector.warn('an ID3 chapter is truncated; it was left out')
    return []
  }
  const inner = framesIn(body.subarray(at + TIMES_BYTES), version, collector.warn)
  const frames = [...collector.bounded(inner, 'frames in a chapter')]
  const titleFrame = frames.find(({ id, flags }) => id === 'TIT2' && flags === 0)
  const title = (titleFrame && stringsOf(titleFrame.body[0], titleFrame.body.subarray(1), collector)[0]) ?? ''
  for (const { id, flags, body: bytes } of frames.filter((frame) => frame !== titleFrame)) {
    const name = `the ${id === 'APIC' ? 'picture' : `${id} frame`} of the chapter ${describe(title)}`
    if (id.length === 4) collector.keep({ name, place: 'id3', role: 'chapter', id, flags, owner: title }, bytes)
    else collector.lose(name)
  }
  const start = uintAt(body, at, 4, true)
  const end = uintAt(body, at + 4, 4, true)
  if (end < start) collector.warn(`the chapter ${describe(title)} ends before it starts; it was ended at the next`)
  return [{ start: start / 1000, end: end < start || end === UNUSED ? Infinity : end / 1000, title }]
}

/** A table is written anew from the chapters, so what else it held is lost. */
export function readChapterTable(body: Uint8Array, collector: MetadataCollector): void {
  let at = body.indexOf(0) + 3
  for (let left = body[at - 1]; left > 0 && at > 0; left--) at = body.indexOf(0, at) + 1
  if (at > 0 && body.subarray(at).some(Boolean)) collector.lose('the title of a table of chapters (CTOC)')
}

function tableFrames(ids: readonly string[], level = 0): Uint8Array[] {
  const table = (id: string, flags: number, entries: readonly string[]): Uint8Array =>
    frameBytes('CTOC', [asciiBytes(`${id}\0`), [flags, entries.length], asciiBytes(`${entries.join('\0')}\0`)])
  if (ids.length <= MAX_TABLE_ENTRIES) return [table('toc', TABLE.top | TABLE.ordered, ids)]
  const groups = Array.from({ length: Math.ceil(ids.length / MAX_TABLE_ENTRIES) }, (_, i) => `toc${level}.${i}`)
  const entriesOf = (i: number): string[] => ids.slice(i * MAX_TABLE_ENTRIES, (i + 1) * MAX_TABLE_ENTRIES)
  return [...tableFrames(groups, level + 1), ...groups.map((id, i) => table(id, TABLE.ordered, entriesOf(i)))]
}

export function chapterFrames(carrier: MetadataCarrier): Uint8Array[] {
  const all = carrier.metadata.chapters ?? []
  const chapters = all.filter(({ end }) => Math.round(end * 1000) < UNUSED)
  if (chapters.length < all.length) carrier.warn('ID3 cannot hold chapters past 49 days, so those were left out')
  if (chapters.length === 0) return []
  const titleCounts = new Map<string, number>()
  for (const { title } of chapters) titleCounts.set(title, (titleCounts.get(title) ?? 0) + 1)
  // A picture or a link finds its chapter by title, so the title must be unique.
  const inner = carrier.take('id3', ({ role, owner = '' }) => role === 'chapter' && titleCounts.get(owner) === 1)
  const ids = chapters.map((_, i) => `ch${i}`)
  const frames = chapters.map(({ start, end, title }, i) =>
    frameBytes('CHAP', [
      asciiBytes(`${ids[i]}\0`),
      ...[Math.round(start * 1000), Math.round(end * 1000), UNUSED, UNUSED].map((field) => bigEndian(field, 4)),
      title ? frameBytes('TIT2', [writeStrings([title], carrier)]) : [],
      ...inner
        .filter(({ owner }) => owner === title)
        .map((extra) => frameBytes(extra.id ?? '', [bytesOfExtra(extra)], extra.flags)),
    ]),
  )
  return [...tableFrames(ids), ...frames]
}
