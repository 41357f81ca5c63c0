// The tags, chapters and attachments of a Matroska file.
import { describe } from '../../base/describe.js'
import type { ByteReader } from '../media/byte-reader.js'
import type { MetadataCollector } from '../metadata/collector.js'
import { MAX_ITEMS } from '../metadata/limits.js'
import type { TagEntry } from '../metadata/tags.js'
import type { Chapter } from '../metadata/types.js'
import { tagNameOf } from '../metadata/vorbis-comment.js'
import { Master, readHead, type ElementHead } from './ebml.js'

const TITLE = 0x7ba9
const TAG = { entry: 0x7373, targets: 0x63c0, field: 0x67c8, name: 0x45a3, text: 0x4487, binary: 0x4485 }
const TARGET = { level: 0x68ca, track: 0x63c5, chapter: 0x63c4, attachment: 0x63c6 }
const EDITION = { entry: 0x45b9, isDefault: 0x45db }
const CHAPTER = { entry: 0xb6, start: 0x91, end: 0x92, isHidden: 0x98, display: 0x80, title: 0x85 }
const ATTACHMENT = { entry: 0x61a7, name: 0x466e, type: 0x4660 }
/** An attachment's name and type come before its data. */
const ATTACHMENT_HEAD_BYTES = 1024
const SONG_LEVEL = 30
const ALBUM_LEVEL = 50

const NAMES = new Map([
  ['PART_NUMBER', 'track'],
  ['DATE_RELEASED', 'date'],
  ['DATE_RECORDED', 'date'],
])
const ALBUM_NAMES = new Map([
  ['title', 'album'],
  ['artist', 'albumArtist'],
  ['track', 'disc'],
])
/** Muxers note these about the file itself. */
const NOT_TAGS =
  /^(DURATION|BPS|NUMBER_OF_(FRAMES|BYTES)|_STATISTICS_\w+|MAJOR_BRAND|MINOR_VERSION|COMPATIBLE_BRANDS|HANDLER_NAME|VENDOR_ID)$/i

function textOf(parent: Master | undefined, id: number, collector: MetadataCollector): string {
  return collector.text(parent?.child(id)?.bytes ?? new Uint8Array(0), 'comment')
}

export function collectTitle(info: Master, collector: MetadataCollector): void {
  collector.addTags([['title', textOf(info, TITLE, collector)]])
}

/** Reads the tags of the whole file, and then those of the track. */
export function collectTags(
  lists: readonly Master[],
  trackUid: number | undefined,
  collector: MetadataCollector,
): void {
  const tags = lists
    .flatMap((list) => [...collector.bounded(list.all(TAG.entry), 'lists of tags')])
    .map((tag) => ({ tag, targets: tag.child(TAG.targets) ?? new Master() }))
  const hasSongs = tags.some(({ targets }) => targets.uint(TARGET.level) === SONG_LEVEL)
  const [ofFile, ofTrack]: TagEntry[][] = [[], []]
  for (const { tag, targets } of tags) {
    const uid = targets.uint(TARGET.track)
    if ((uid && uid !== trackUid) || targets.uint(TARGET.attachment)) continue
    if (targets.uint(TARGET.chapter)) {
      collector.lose('the tags of chapters')
      continue
    }
    // Most programs state no level, and mean the recording itself.
    const isOfAlbum = hasSongs && !uid && (targets.uint(TARGET.level) ?? ALBUM_LEVEL) === ALBUM_LEVEL
    for (const field of collector.bounded(tag.all(TAG.field), 'fields')) {
      const spelling = textOf(field, TAG.name, collector)
      const name = NAMES.get(spelling.toUpperCase()) ?? tagNameOf(spelling)
      if (NOT_TAGS.test(name)) continue
      if (field.child(TAG.binary)) collector.lose(`the binary tag ${describe(spelling)}`)
      if (field.child(TAG.field)) collector.lose(`the tags within the tag ${describe(spelling)}`)
      const entries = uid ? ofTrack : ofFile
      entries.push([(isOfAlbum && ALBUM_NAMES.get(name)) || name, textOf(field, TAG.text, collector)])
    }
  }
  collector.addTags(ofFile)
  // The file's ENCODER names the program, and a track's only adds its codec library.
  const hasSoftware = ofFile.some(([name]) => name === 'software')
  collector.addTags(ofTrack.filter(([name]) => !(hasSoftware && name === 'software')))
}

export function collectChapters(list: Master, collector: MetadataCollector): void {
  const editions = [...collector.bounded(list.all(EDITION.entry), 'editions')]
  const edition = editions.find((candidate) => candidate.uint(EDITION.isDefault) === 1) ?? editions.at(0)
  if (editions.length > 1) collector.lose('a second list of chapters')
  const chapters: Chapter[] = []
  for (const chapter of collector.bounded(edition?.all(CHAPTER.entry) ?? [], 'chapters')) {
    if (chapter.child(CHAPTER.entry)) collector.lose('the chapters within chapters')
    const start = (chapter.uint(CHAPTER.start) ?? 0) / 1e9
    const end = Math.max(start, (chapter.uint(CHAPTER.end) ?? Infinity) / 1e9)
    if (chapter.uint(CHAPTER.isHidden) === 1) collector.lose('hidden chapters')
    else chapters.push({ start, end, title: textOf(chapter.child(CHAPTER.display), CHAPTER.title, collector) })
  }
  collector.addChapters(chapters)
}

/** Names each attachment without reading its data, since no writer could put it back. */
export async function nameAttachments(
  reader: ByteReader,
  list: ElementHead,
  collector: MetadataCollector,
): Promise<void> {
  for (let position = list.start, count = 0; position < list.end && count < MAX_ITEMS; count++) {
    const head = await readHead(reader, position)
    if (typeof head !== 'object' || head.end > list.end) return collector.warn('the list of attachments is damaged')
    position = head.end
    if (head.id !== ATTACHMENT.entry) continue
    const file = new Master(await reader.read(head.start, Math.min(ATTACHMENT_HEAD_BYTES, head.end - head.start)))
    const what = `the attachment ${describe(textOf(file, ATTACHMENT.name, collector))}`
    collector.lose(file.name(ATTACHMENT.type).startsWith('image/') ? `a picture (cover art, ${what})` : what)
  }
}
