// Chapters as Vorbis comments hold them: CHAPTER001=00:01:30.000 and CHAPTER001NAME=Title. They have no ends.
import type { Warn } from '../../checks/warnings.js'
import type { TagEntry } from './tags.js'
import type { AudioMetadata, Chapter } from './types.js'

export function isChapterTag(name: string): boolean {
  return /^CHAPTER\d+(NAME)?$/i.test(name)
}

/** Each end is left open, as Infinity, for {@link closeChapters}. */
export function chaptersOfTags(entries: readonly TagEntry[]): Chapter[] {
  const texts = new Map(
    entries.filter(([name]) => isChapterTag(name)).map(([name, text]) => [name.toUpperCase(), text]),
  )
  const chapters = [...texts].flatMap(([name, text]) => {
    const time = name.endsWith('NAME') ? null : /^(\d{1,6}):(\d\d?):(\d\d?(?:\.\d{1,9})?)$/.exec(text.trim())
    if (!time) return []
    const start = Math.round(1000 * (3600 * Number(time[1]) + 60 * Number(time[2]) + Number(time[3]))) / 1000
    return [{ start, end: Infinity, title: texts.get(`${name}NAME`) ?? '' }]
  })
  return chapters.sort((a, b) => a.start - b.start)
}

/** A chapter with an open end runs to the next one, or to the end of the audio. */
export function closeChapters(metadata: AudioMetadata, duration: number): AudioMetadata {
  const chapters = metadata.chapters?.map((chapter, i, all) =>
    chapter.end < Infinity ? chapter : { ...chapter, end: all[i + 1]?.start ?? Math.max(chapter.start, duration) },
  )
  return chapters ? { ...metadata, chapters } : metadata
}

function clockOf(seconds: number): string {
  const ms = Math.round(seconds * 1000)
  const [hours, minutes, whole] = [ms / 3_600_000, (ms / 60_000) % 60, (ms / 1000) % 60].map((part) =>
    String(Math.floor(part)).padStart(2, '0'),
  )
  return `${hours}:${minutes}:${whole}.${String(ms % 1000).padStart(3, '0')}`
}

export function tagsOfChapters(chapters: readonly Chapter[]): TagEntry[] {
  return chapters.flatMap(({ start, title }, i): TagEntry[] => {
    const name = `CHAPTER${String(i + 1).padStart(3, '0')}`
    return [[name, clockOf(start)], ...(title ? [[`${name}NAME`, title] as const] : [])]
  })
}

/** An encoder's padding moves the end of a file by less than this many seconds. */
const LAST_END_SLACK = 0.1

export function warnOfChapterEnds(chapters: readonly Chapter[], duration: number, warn: Warn): void {
  const endsElsewhere = ({ end }: Chapter, i: number): boolean =>
    i + 1 < chapters.length ? Math.abs(end - chapters[i + 1].start) > 0.0015 : end < duration - LAST_END_SLACK
  if (!chapters.some(endsElsewhere)) return
  warn("Vorbis comments cannot hold a chapter's end, so each now runs to the next, or to the end of the audio")
}
