// Turns the frames of an ID3v2 tag into tags, chapters and extras.
import { describe } from '../../../base/describe.js'
import { asciiAt, asciiBytes, joinBytes } from '../../bytes/binary.js'
import type { MetadataCollector, TagForm } from '../collector.js'
import { MAX_ENTRIES } from '../limits.js'
import type { TagEntry } from '../tags.js'
import type { Chapter } from '../types.js'
import { readChapter, readChapterTable } from './chapters.js'
import { framesOfTag, id3v2Length, type Frame } from './frames.js'
import { frameIdOf, hasLanguage, OLDER_IDS, REMOVED_IDS } from './names.js'
import { isTextFrame, readTextFrame } from './text.js'

/** Frames that point into the coded audio, which every write makes anew. */
const CODING_IDS = /^(MLLT|ASPI|SEEK|AENC|POSS|RBUF|SIGN)$/
/** What taggers write when nobody chose a language. */
const NO_LANGUAGE = /^(xxx|und|eng|[^a-z]*)$/i

/** Version 2.2 has three letters for the type of a picture, where later ones have a MIME type. */
function upgradePicture(body: Uint8Array): Uint8Array {
  const type = asciiAt(body, 1, 3).toLowerCase()
  const mime = type === '-->' ? type : `image/${type === 'jpg' ? 'jpeg' : type.replace(/\W/g, '')}`
  return joinBytes([body.subarray(0, 1), asciiBytes(`${mime}\0`), body.subarray(4)])
}

function keepFrame({ id, body, flags, describesSamples }: Frame, collector: MetadataCollector): void {
  if (id === 'PIC' && flags === 0) {
    return keepFrame({ id: 'APIC', body: upgradePicture(body), flags, describesSamples }, collector)
  }
  const name = id === 'APIC' ? 'a picture (cover art, ID3 frame APIC)' : `the ID3 frame ${id}`
  if (id.length < 4 || REMOVED_IDS.test(id) || CODING_IDS.test(id)) return collector.lose(name)
  collector.keep({ name, place: 'id3', id, flags, describesSamples }, body)
}

function formOf({ id, body }: Frame, owner: string, description: string): TagForm {
  const language = hasLanguage(id) ? asciiAt(body, 1, 3) : 'XXX'
  const details = [NO_LANGUAGE.test(language) ? '' : 'language', id === 'USLT' && description ? 'description' : '']
  const detail = details.filter(Boolean).join(' and ')
  const isOutdated = id.length < 4 || id === 'TORY' || REMOVED_IDS.test(id)
  const isUsual = isOutdated || (id === frameIdOf(owner) && language === 'XXX' && !(hasLanguage(id) && description))
  const name = `the ${detail || 'ID3 frame'} of the tag ${describe(owner)}`
  return { name, role: detail ? 'detail' : 'form', place: 'id3', id, owner, bytes: body, isUsual }
}

/** Before version 2.4 the year, the day (DDMM) and the time (HHMM) had a frame each. */
function joinDate(entries: TagEntry[]): TagEntry[] {
  const find = (name: RegExp, value: RegExp): TagEntry | undefined =>
    entries.find((entry) => name.test(entry[0]) && value.test(entry[1]))
  const year = find(/^date$/, /^\d{4}$/)
  const day = year && find(/^TDAT?$/, /^(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])$/)
  if (!year || !day) return entries
  const time = find(/^TIME?$/, /^([01]\d|2[0-3])[0-5]\d$/)
  const clock = time ? `T${time[1].slice(0, 2)}:${time[1].slice(2)}` : ''
  const date: TagEntry = ['date', `${year[1]}-${day[1].slice(2)}-${day[1].slice(0, 2)}${clock}`]
  return entries.filter((entry) => entry !== day && entry !== time).map((entry) => (entry === year ? date : entry))
}

/** Reads a tag, header included. */
export function collectId3v2(tag: Uint8Array, collector: MetadataCollector): void {
  if (id3v2Length(tag) === 0) return collector.warn('an ID3 tag has a damaged header; it was left out')
  const entries: TagEntry[] = []
  const forms: TagForm[] = []
  const chapters: Chapter[] = []
  for (const stored of collector.bounded(framesOfTag(tag, collector.warn), 'ID3 frames')) {
    const frame = { ...stored, id: OLDER_IDS[stored.id] ?? stored.id }
    const { id, body } = frame
    if (frame.flags !== 0) {
      collector.warnOnly(`the ID3 frame ${id} is compressed or encrypted; it was carried unread in metadata.extras`)
      keepFrame(frame, collector)
    } else if (id === 'CHAP') chapters.push(...readChapter(body, tag[3], collector))
    else if (id === 'CTOC') readChapterTable(body, collector)
    else if (!isTextFrame(id)) keepFrame(frame, collector)
    else if (entries.length <= MAX_ENTRIES) {
      const text = readTextFrame(id, body, collector)
      for (const entry of text.entries) entries.push(entry)
      if (text.entries.length > 0) forms.push(formOf(frame, text.name, text.description))
    }
  }
  collector.addTags(joinDate(entries), forms)
  collector.addChapters(chapters)
}
