// The text frames of ID3v2.2, 2.3 and 2.4 tags. Pictures and other binary frames are skipped.
import { asciiAt, asciiBytes, joinBytes, uintAt } from '../bytes/binary.js'
import { decodeText, decodeUtf16, encodeText } from '../../base/text.js'
import { collectTags, keyOf, tagEntries, type TagEntry } from './tags.js'
import type { AudioTags } from './types.js'

/** The 80 genres of ID3v1, by number. */
const GENRES =
  'Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,Pop,R&B,Rap,Reggae,' +
  'Rock,Techno,Industrial,Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,Vocal,Jazz+Funk,' +
  'Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise,Alternative Rock,Bass,Soul,Punk,Space,' +
  'Meditative,Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,Techno-Industrial,Electronic,Pop-Folk,' +
  'Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta,Top 40,Christian Rap,Pop/Funk,Jungle,Native American,Cabaret,' +
  'New Wave,Psychedelic,Rave,Showtunes,Trailer,Lo-Fi,Tribal,Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock'

/** `'Rock'` for `'(17)'` or `'(17)Rock'`. Any other text stays as it is. */
function genreName(text: string): string {
  const [, number, name] = /^\((\d+)\)([^(].*)?$/.exec(text) ?? []
  return name ?? GENRES.split(',')[Number(number)] ?? text
}

export const ID3_HEADER_BYTES = 10

const TAG_NAMES: Readonly<Record<string, string>> = {
  TIT2: 'title',
  TPE1: 'artist',
  TALB: 'album',
  TPE2: 'albumArtist',
  TCOM: 'composer',
  COMM: 'comment',
  TDRC: 'date',
  TCON: 'genre',
  TRCK: 'track',
  TPOS: 'disc',
  TCOP: 'copyright',
  TSSE: 'software',
  TBPM: 'bpm',
  TSRC: 'isrc',
  TPUB: 'publisher',
  TLAN: 'language',
  USLT: 'lyrics',
}

// prettier-ignore
const OLDER_IDS: Readonly<Record<string, string>> = {
  TT2: 'TIT2', TP1: 'TPE1', TAL: 'TALB', TP2: 'TPE2', TCM: 'TCOM', COM: 'COMM', TYE: 'TDRC', TCO: 'TCON', TRK: 'TRCK',
  TPA: 'TPOS', TCR: 'TCOP', TSS: 'TSSE', TBP: 'TBPM', TRC: 'TSRC', TPB: 'TPUB', TLA: 'TLAN', ULT: 'USLT', TXX: 'TXXX',
  TYER: 'TDRC',
}

const UTF8 = 3

function syncSafeAt(bytes: Uint8Array, start: number): number {
  return bytes.subarray(start, start + 4).reduce((size, byte) => size * 128 + (byte & 0x7f), 0)
}

function syncSafe(size: number): number[] {
  return [21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f)
}

/** The total length of the ID3v2 tag at the start of `head`, or 0 if there is none. Needs ten bytes. */
export function id3v2Length(head: Uint8Array): number {
  if (head.length < ID3_HEADER_BYTES || asciiAt(head, 0, 3) !== 'ID3' || head[3] < 2 || head[3] > 4) return 0
  if (head.subarray(6, 10).some((byte) => byte > 0x7f)) return 0
  const hasFooter = head[3] === 4 && (head[5] & 0x10) !== 0
  return syncSafeAt(head, 6) + (hasFooter ? 2 : 1) * ID3_HEADER_BYTES
}

function resynchronize(bytes: Uint8Array): Uint8Array {
  return bytes.filter((byte, i) => byte !== 0 || bytes[i - 1] !== 0xff)
}

/** The NUL-separated strings of a frame. */
function stringsOf(encoding: number, bytes: Uint8Array): string[] {
  if (encoding !== 1 && encoding !== 2) return decodeText(bytes).split('\0')
  const strings: string[] = []
  for (let start = 0, end = 0; start < bytes.length; start = end += 2) {
    while (end < bytes.length && (bytes[end] || bytes[end + 1])) end += 2
    strings.push(end > start ? decodeUtf16(bytes.subarray(start, end), encoding === 2) : '')
  }
  return strings
}

function entriesOf(id: string, body: Uint8Array): TagEntry[] {
  const hasLanguage = id === 'COMM' || id === 'USLT'
  if (!hasLanguage && !id.startsWith('T')) return []
  const strings = stringsOf(body[0], body.subarray(hasLanguage ? 4 : 1))
  const description = hasLanguage || id === 'TXXX' ? strings.shift() : undefined
  const name = (id !== 'USLT' && description) || (TAG_NAMES[id] ?? id)
  return strings.map((value) => [name, id === 'TCON' ? genreName(value) : value])
}

function* framesOf(tag: Uint8Array): Generator<TagEntry> {
  const [version, , flags] = tag.subarray(3, 6)
  const stored = tag.subarray(ID3_HEADER_BYTES, id3v2Length(tag))
  const bytes = flags & 0x80 && version < 4 ? resynchronize(stored) : stored
  const [idBytes, headerBytes] = version === 2 ? [3, 6] : [4, 10]
  const isFrameAt = (at: number): boolean => /^[A-Z\d]{3}[A-Z\d ]?$/.test(asciiAt(bytes, at, idBytes))
  let at = 0
  if (flags & 0x40) at = version === 4 ? syncSafeAt(bytes, 0) : 4 + uintAt(bytes, 0, 4, true)
  while (at + headerBytes <= bytes.length && isFrameAt(at)) {
    const start = at + headerBytes
    const plainEnd = start + uintAt(bytes, at + idBytes, idBytes, true)
    let end = version === 4 ? start + syncSafeAt(bytes, at + 4) : plainEnd
    // Some taggers write plain sizes in version 4, where they should be syncsafe.
    if (!isFrameAt(end) && (isFrameAt(plainEnd) || plainEnd === bytes.length)) end = plainEnd
    const format = version === 2 ? 0 : bytes[at + 9]
    const id = asciiAt(bytes, at, idBytes)
    let body = bytes.subarray(start, end)
    at = end
    const isCompressedOrEncrypted = format & (version === 4 ? 0x0c : 0xc0)
    if (isCompressedOrEncrypted) continue
    if (version === 4 && (format & 2 || flags & 0x80)) body = resynchronize(body)
    const extraBytes = version === 4 ? (format & 0x40 ? 1 : 0) + (format & 1 ? 4 : 0) : format & 0x20 ? 1 : 0
    yield* entriesOf(OLDER_IDS[id] ?? id, body.subarray(extraBytes))
  }
}

/** Reads the text frames of a tag, header included. Never throws: a damaged tag gives what precedes the damage. */
export function readId3v2(tag: Uint8Array): AudioTags {
  return id3v2Length(tag) > 0 ? collectTags(framesOf(tag)) : {}
}

function frameOf([name, value]: TagEntry): Uint8Array {
  const isFrameId = /^T[A-Z\d]{3}$/.test(name) && name !== 'TXXX' && !(name in TAG_NAMES) && !(name in OLDER_IDS)
  const id = keyOf(TAG_NAMES, name) ?? (isFrameId ? name : 'TXXX')
  const prefix = id === 'TXXX' ? `${name}\0` : id.startsWith('T') ? '' : 'XXX\0'
  const body = joinBytes([[UTF8], encodeText(prefix + value)])
  return joinBytes([asciiBytes(id), syncSafe(body.length), [0, 0], body])
}

/** An ID3v2.4 tag in UTF-8, or no bytes if there are no tags. */
export function writeId3v2(tags: AudioTags | undefined): Uint8Array {
  const frames = joinBytes(tagEntries(tags).map(frameOf))
  return frames.length === 0 ? frames : joinBytes([asciiBytes('ID3'), [4, 0, 0], syncSafe(frames.length), frames])
}
