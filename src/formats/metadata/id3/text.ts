// The strings inside ID3 frames.
import { decodeText, decodeUtf16 } from '../../../base/text.js'
import { asciiBytes, joinBytes } from '../../bytes/binary.js'
import type { MetadataCarrier } from '../carrier.js'
import type { MetadataCollector } from '../collector.js'
import { MAX_ENTRIES } from '../limits.js'
import type { TagEntry } from '../tags.js'
import { genreNames } from './genres.js'
import { hasLanguage, TAG_NAMES } from './names.js'

const ENCODING = { latin1: 0, utf16: 1, utf16BigEndian: 2, utf8: 3 }

/** The NUL-separated strings of a frame. A collector counts them against its limits, and notes any guess. */
export function stringsOf(encoding: number, bytes: Uint8Array, collector?: MetadataCollector): string[] {
  const width = encoding === ENCODING.utf16 || encoding === ENCODING.utf16BigEndian ? 2 : 1
  // Often only the first string has a byte-order mark.
  const isBigEndian = encoding === ENCODING.utf16BigEndian || (bytes[0] === 0xfe && bytes[1] === 0xff)
  const usedEnd = bytes.findLastIndex((byte) => byte !== 0) + 1
  const strings: string[] = []
  for (let start = 0, end = 0; start < usedEnd && strings.length <= MAX_ENTRIES; start = end += width) {
    while (end < bytes.length && (bytes[end] || bytes[end + width - 1])) end += width
    const part = bytes.subarray(start, end)
    if (part.length === 0) strings.push('')
    else if (width === 2) strings.push(collector?.admits(part) === false ? '' : decodeUtf16(part, isBigEndian))
    else strings.push(collector ? collector.text(part, 'id3') : decodeText(part))
  }
  return strings
}

export function isTextFrame(id: string): boolean {
  return hasLanguage(id) || id.startsWith('T')
}

/** The tag that a text frame holds. A description, where there is one, is its name; only lyrics keep theirs apart. */
export function readTextFrame(
  id: string,
  body: Uint8Array,
  collector?: MetadataCollector,
): { name: string; description: string; entries: TagEntry[] } {
  const strings = stringsOf(body[0], body.subarray(hasLanguage(id) ? 4 : 1), collector)
  const description = (hasLanguage(id) || id === 'TXXX' ? strings.shift() : '') ?? ''
  const name = (id !== 'USLT' && description) || (TAG_NAMES[id] ?? id)
  const values = id === 'TCON' ? strings.flatMap(genreNames) : strings
  return { name, description, entries: values.map((value) => [name, value]) }
}

/** The body of a text frame. It is UTF-8, unless it can give back the bytes of text whose code page is unknown. */
export function writeStrings(strings: readonly string[], carrier: MetadataCarrier, language = ''): Uint8Array {
  const foreign = strings.filter((text) => /[^\0-\x7f]/.test(text))
  const isAsRead = foreign.length > 0 && foreign.every((text) => carrier.placeOfGuess(text) === 'id3')
  const parts = strings.flatMap((text) => [[0], carrier.encode(text, isAsRead ? 'id3' : undefined)]).slice(1)
  return joinBytes([[isAsRead ? ENCODING.latin1 : ENCODING.utf8], asciiBytes(language), ...parts])
}
