// The tags of an MP4 file: iTunes' list of items, and the older text boxes of QuickTime and 3GP.
import { describe } from '../../base/describe.js'
import { decodeUtf16 } from '../../base/text.js'
import { asciiAt } from '../bytes/binary.js'
import type { MetadataCollector } from '../metadata/collector.js'
import { genreOfCode } from '../metadata/id3/genres.js'
import type { TagEntry } from '../metadata/tags.js'
import { tagNameOf } from '../metadata/vorbis-comment.js'
import { Box } from './boxes.js'

const NAMES = new Map(
  Object.entries({
    title: '©nam titl',
    artist: '©ART ©aut perf',
    album: '©alb albm',
    albumArtist: 'aART',
    composer: '©wrt ©com',
    comment: '©cmt ©inf dscp',
    date: '©day',
    genre: '©gen gnre',
    track: 'trkn',
    disc: 'disk',
    copyright: 'cprt ©cpy',
    software: '©too ©swr ©enc',
    lyrics: '©lyr',
    bpm: 'tmpo',
    grouping: '©grp',
    description: 'desc ©des',
    author: 'auth',
    location: '©xyz',
  }).flatMap(([name, types]) => types.split(' ').map((type) => [type, name] as const)),
)
/** Muxers copy these from the file that they were given. */
const NOT_TAGS = /^(major_brand|minor_version|compatible_brands)$/
// The types of an item's data.
const UTF8 = 1
const UTF16 = 2
const NUMBERS = [0, 21, 22]

/** A tag's name may hold no NUL, and a box's type may. */
const nameOfType = (type: string): string => NAMES.get(type) ?? type.replaceAll('\0', '?')

/** QuickTime's meta box has no version in front of its children. */
const childrenOf = (meta: Box): Box => meta.from(asciiAt(meta.bytes, 4, 4) === 'hdlr' ? 0 : 4)

function metaBoxesOf(moov: Box): Box[] {
  return [moov.find('udta', 'meta'), moov.find('meta')].flatMap((meta) => (meta ? [childrenOf(meta)] : []))
}

/** The comment in which iTunes states the priming, the padding and the length, or an empty string. */
export function gaplessComment(moov: Box): string {
  for (const meta of metaBoxesOf(moov)) {
    for (const item of meta.find('ilst')?.all('----') ?? []) {
      const [name, data] = ['name', 'data'].map((type) => (item.find(type) ?? new Box()).bytes)
      if (asciiAt(name, 4, 9) === 'iTunSMPB') return asciiAt(data, 8, 64)
    }
  }
  return ''
}

/** UTF-8, or UTF-16 behind a byte order mark. */
export function textOf(
  bytes: Uint8Array,
  collector: MetadataCollector,
  isUtf16 = bytes[0] === 0xfe && bytes[1] === 0xff,
): string {
  if (!isUtf16) return collector.text(bytes, 'comment')
  return collector.admits(bytes) ? decodeUtf16(bytes, true).split('\0')[0] : ''
}

function valueOf(type: string, data: Box, collector: MetadataCollector): string | undefined {
  const value = data.from(8)
  if (data.flags === UTF8 || data.flags === UTF16) return textOf(value.bytes, collector, data.flags === UTF16)
  if (type === 'trkn' || type === 'disk') return [value.uint(2, 2), value.uint(4, 2) || []].flat().join('/')
  if (type === 'gnre') return genreOfCode(String(value.uint(0, 2) - 1))
  return NUMBERS.includes(data.flags) && value.bytes.length <= 6 ? String(value.uint(0, value.bytes.length)) : undefined
}

function* itemEntries(meta: Box, collector: MetadataCollector): Generator<TagEntry> {
  const keys = [...collector.bounded(meta.find('keys')?.from(8).all() ?? [], 'keys')]
  for (const item of collector.bounded(meta.find('ilst')?.all() ?? [], 'items')) {
    // An item is named by its type, by a box inside it, or by its number in the list of keys.
    const number = [...item.type].reduce((sum, character) => 256 * sum + character.charCodeAt(0), 0)
    const spelled = item.type === '----' ? item.find('name')?.from(4) : (keys[number - 1] as Box | undefined)
    const spelling = spelled && textOf(spelled.bytes, collector).replace(/^com\.apple\.quicktime\./, '')
    const name = spelling === undefined ? nameOfType(item.type) : tagNameOf(spelling)
    if (NOT_TAGS.test(name)) continue
    for (const data of collector.bounded(item.all('data'), 'values')) {
      const text = valueOf(item.type, data, collector)
      if (text !== undefined) yield [name, text]
      else
        collector.lose(
          name === 'covr' || name === 'artwork' ? 'a picture (cover art)' : `the MP4 item ${describe(name)}`,
        )
    }
  }
}

function* textBoxEntries(userData: Box, collector: MetadataCollector): Generator<TagEntry> {
  for (const box of collector.bounded(userData.all(), 'boxes of user data')) {
    const { type, bytes } = box
    const name = nameOfType(type)
    const data = box.find('data')
    if (type.startsWith('©')) {
      yield [
        name,
        (data ? valueOf(type, data, collector) : textOf(bytes.subarray(4, 4 + box.uint(0, 2)), collector)) ?? '',
      ]
    } else if (NAMES.has(type)) yield [name, textOf(bytes.subarray(6), collector)]
    else if (type === 'yrrc') yield ['date', String(box.uint(4, 2))]
    else if (!['meta', 'chpl', 'free', '\0\0\0\0'].includes(type)) collector.lose(`the MP4 box ${describe(type)}`)
  }
}

export function collectTags(moov: Box, collector: MetadataCollector): void {
  for (const meta of metaBoxesOf(moov)) collector.addTags(itemEntries(meta, collector))
  collector.addTags(textBoxEntries(moov.find('udta') ?? new Box(), collector))
}
