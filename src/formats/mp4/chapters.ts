// The chapters of an MP4 file: a track of titles, as QuickTime has them, or else Nero's list.
import { AudioError } from '../../base/errors.js'
import type { ByteSource } from '../bytes/source.js'
import type { MetadataCollector } from '../metadata/collector.js'
import type { Chapter } from '../metadata/types.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { Box, idOf, timescaleOf } from './boxes.js'
import { textOf } from './metadata.js'
import { samplesOfTable } from './samples.js'

const MAX_TITLE_BYTES = 1 << 12
const NERO_TICKS_PER_SECOND = 1e7

export function handlerOf(trak: Box): string {
  return asciiAt((trak.find('mdia', 'hdlr') ?? new Box()).bytes, 8, 4)
}

/** The tracks that the audio track names as its chapters: one of titles, and perhaps one of pictures. */
export function chapterTracksOf(moov: Box, audio: Box): Box[] {
  const references = audio.find('tref', 'chap') ?? new Box()
  const ids = [0, 4, 8, 12].map((at) => references.uint(at))
  return [...moov.all('trak')].filter(
    (trak) => idOf(trak) > 0 && ids.includes(idOf(trak)) && handlerOf(trak) !== 'soun',
  )
}

export function neroChapters(moov: Box, collector: MetadataCollector): Chapter[] {
  const list = moov.find('udta', 'chpl') ?? new Box()
  const chapters: Chapter[] = []
  let at = list.version > 0 ? 9 : 5
  for (let left = list.uint(at - 1, 1); left > 0 && at + 9 <= list.bytes.length; left--) {
    const start = list.uint(at, 8) / NERO_TICKS_PER_SECOND
    const title = list.bytes.subarray(at + 9, (at += 9 + list.uint(at + 8, 1)))
    chapters.push({ start, end: Infinity, title: textOf(title, collector) })
  }
  return chapters
}

/** The titles are samples among the audio, so the source must be seekable. `base` is where the file's first box is. */
export async function trackChapters(
  tracks: readonly Box[],
  source: ByteSource,
  base: number,
  collector: MetadataCollector,
): Promise<Chapter[]> {
  if (tracks.some((trak) => handlerOf(trak) === 'vide')) collector.lose('the pictures of chapters')
  const titles = tracks.find((trak) => handlerOf(trak) !== 'vide')
  const timescale = timescaleOf(titles?.find('mdia', 'mdhd'))
  const table = titles?.find('mdia', 'minf', 'stbl')
  if (!table || timescale === 0) return []
  const chapters: Chapter[] = []
  let isWhole = true
  try {
    for (const { position, size, time, duration } of collector.bounded(samplesOfTable(table), 'chapters')) {
      const bytes = await source.read(base + position, Math.min(size, MAX_TITLE_BYTES))
      isWhole = bytes.length >= 2 && duration >= 0
      if (!isWhole) break
      const title = textOf(bytes.subarray(2, 2 + uintAt(bytes, 0, 2, true)), collector)
      chapters.push({ start: time / timescale, end: (time + duration) / timescale, title })
    }
  } catch (error) {
    if (!(error instanceof AudioError) || error._tag !== 'FormatError') throw error
    isWhole = false
  }
  if (!isWhole) collector.warn('the MP4 track of chapters is damaged; those before the damage were read')
  return chapters
}
