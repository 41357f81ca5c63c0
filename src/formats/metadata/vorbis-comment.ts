// The tags of FLAC, Vorbis and Opus: a vendor string, then a list of NAME=value.
import { describe } from '../../base/describe.js'
import { decodeText, encodeText } from '../../base/text.js'
import type { Warn } from '../../checks/warnings.js'
import { asciiAt, joinBytes, littleEndian, uintAt } from '../bytes/binary.js'
import type { Field, MetadataCarrier } from './carrier.js'
import { chaptersOfTags, isChapterTag, tagsOfChapters, warnOfChapterEnds } from './chapters.js'
import { MetadataCollector, type TagForm } from './collector.js'
import { bytesOfExtra } from './extras.js'
import { keyOf, type TagEntry } from './tags.js'

const TAG_NAMES: Readonly<Record<string, string>> = {
  albumartist: 'albumArtist',
  tracknumber: 'track',
  discnumber: 'disc',
  encoder: 'software',
}
/** These are read, and written only to put a field back as it was. */
const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  description: 'comment',
  'album artist': 'albumArtist',
  album_artist: 'albumArtist',
  year: 'date',
}
const COMMON_NAMES =
  'title artist album composer comment date genre track disc copyright bpm isrc publisher language lyrics'
const PICTURE = /^(METADATA_BLOCK_PICTURE|COVERART(MIME)?)=/i
const FIELD_NAME = /^[ -<>-}]+$/

/** The common tag name for a Vorbis comment or APE field. Field names are case-insensitive. */
export function tagNameOf(field: string): string {
  const name = field.toLowerCase()
  if (Object.hasOwn(TAG_NAMES, name)) return TAG_NAMES[name]
  if (Object.hasOwn(OTHER_SPELLINGS, name)) return OTHER_SPELLINGS[name]
  return COMMON_NAMES.split(' ').includes(name) ? name : field
}

function fieldNameOf(name: string): string {
  return keyOf(TAG_NAMES, name)?.toUpperCase() ?? (COMMON_NAMES.split(' ').includes(name) ? name.toUpperCase() : name)
}

function* fieldsIn(bytes: Uint8Array, collector: Pick<MetadataCollector, 'warn' | 'lose'>): Generator<Uint8Array> {
  let at = 8 + uintAt(bytes, 0, 4)
  for (let left = uintAt(bytes, at - 4, 4); left > 0 && at <= bytes.length; left--) {
    const start = at + 4
    at = start + uintAt(bytes, at, 4)
    if (at <= bytes.length) yield bytes.subarray(start, at)
  }
  if (at > bytes.length) collector.warn('the list of tags runs past its end; the whole ones were kept')
  // In Opus an odd byte here begins data that is not padding. In Vorbis it is a lone framing bit.
  else if (bytes[at] & 1 && bytes.subarray(at + 1).some(Boolean)) collector.lose('binary data after the tags')
}

function entriesOf(field: Uint8Array, decode: (bytes: Uint8Array) => string): TagEntry[] {
  const split = field.indexOf(0x3d)
  if (split <= 0) return []
  const value = field.subarray(split + 1)
  return [[tagNameOf(decode(field.subarray(0, split))), decode(value.includes(0) ? value.filter(Boolean) : value)]]
}

/** The text fields alone, for a decoder that needs one of them. */
export function readVorbisComment(bytes: Uint8Array, warn: Warn): TagEntry[] {
  const quiet = new MetadataCollector('ogg', () => {})
  const entries: TagEntry[] = []
  for (const field of quiet.bounded(fieldsIn(bytes, { warn, lose() {} }), 'tags')) {
    if (!PICTURE.test(asciiAt(field, 0, 24))) entries.push(...entriesOf(field, (text) => quiet.text(text, 'comment')))
  }
  return entries
}

/** Reads tags, chapters and pictures. `isTag` rules out the fields that the format uses itself. */
export function collectVorbisComment(
  bytes: Uint8Array,
  collector: MetadataCollector,
  isTag: (entry: TagEntry) => boolean = () => true,
): void {
  const entries: TagEntry[] = []
  const forms: TagForm[] = []
  for (const field of collector.bounded(fieldsIn(bytes, collector), 'fields')) {
    const opening = asciiAt(field, 0, 24)
    const spelling = opening.split('=')[0].toUpperCase()
    if (PICTURE.test(opening)) {
      collector.keep({ name: `a picture (cover art, field ${spelling})`, place: 'comment' }, field)
      continue
    }
    const [entry] = entriesOf(field, (text) => collector.text(text, 'comment'))
    if (!entry && field.length > 0) collector.lose(`the nameless field ${describe(opening)}`)
    if (!entry?.[1] || !isTag(entry)) continue
    const [owner] = entry
    const isUsual = owner === fieldNameOf(owner) || spelling === fieldNameOf(owner)
    const name = `the field name of the tag ${describe(owner)}`
    entries.push(entry)
    forms.push({ name, role: 'form', place: 'comment', owner, bytes: field, isUsual })
  }
  collector.addTags(entries, forms)
  collector.addChapters(chaptersOfTags(entries))
}

function fieldBytes(field: Field, carrier: MetadataCarrier): Uint8Array[] {
  const forms = carrier.takeForms(field, 'comment', (form) => entriesOf(bytesOfExtra(form), decodeText))
  if (forms.length > 0) return forms.map(bytesOfExtra)
  const name = fieldNameOf(field.name)
  if (FIELD_NAME.test(name)) {
    return field.values.map((value) => joinBytes([encodeText(`${name}=`), carrier.encode(value, 'comment')]))
  }
  carrier.warn(`the tag ${describe(field.name)} was left out, as this format's tag names are ASCII with no '=' or '~'`)
  return []
}

const fieldOfEntry = ([name, text]: TagEntry): Field => ({ name, text, values: [text] })

/** `metadata.chapters` replaces any tags that tell of other chapters. */
function withChapters({ fields, metadata, warn }: MetadataCarrier, duration: number): readonly Field[] {
  if (!metadata.chapters) return fields
  const chapters = [...metadata.chapters].sort((a, b) => a.start - b.start)
  warnOfChapterEnds(chapters, duration, warn)
  const wanted = tagsOfChapters(chapters)
  const present = tagsOfChapters(chaptersOfTags(fields.map(({ name, text }) => [name, text])))
  if (JSON.stringify(wanted) === JSON.stringify(present)) return fields
  const isNumbered = ({ name }: Field): boolean => /^CHAPTER\d/i.test(name)
  const orphans = fields.filter((field) => isNumbered(field) && !isChapterTag(field.name)).map(({ name }) => name)
  if (orphans.length > 0) warn(`the chapters were numbered anew, so these tags were left out: ${orphans.join(', ')}`)
  return [...fields.filter((field) => !isNumbered(field)), ...wanted.map(fieldOfEntry)]
}

function listBytes(fields: readonly Uint8Array[]): Uint8Array {
  const sized = (bytes: Uint8Array): Uint8Array => joinBytes([littleEndian(bytes.length, 4), bytes])
  return joinBytes([sized(encodeText('audio-samples')), littleEndian(fields.length, 4), ...fields.map(sized)])
}

/** Writes tags, chapters and pictures. `duration` is 0 if unknown, and `own` holds the format's own fields. */
export function vorbisCommentBytes(
  carrier: MetadataCarrier,
  duration: number,
  own: readonly TagEntry[] = [],
): Uint8Array {
  const fields = [...withChapters(carrier, duration), ...own.map(fieldOfEntry)]
  return listBytes([
    ...fields.flatMap((field) => fieldBytes(field, carrier)),
    ...carrier.take('comment').map(bytesOfExtra),
  ])
}
