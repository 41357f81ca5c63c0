// Ogg pages (RFC 3533).
import { asciiAt, asciiBytes, intAt, joinBytes, littleEndian, uintAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { ByteWindow } from '../bytes/byte-window.js'
import { crc32 } from '../codecs/crc.js'
import { createWasteLimit } from '../codecs/damage.js'

export const CONTINUED = 1
export const FIRST = 2
export const LAST = 4
const HEADER_BYTES = 27
const CRC_OFFSET = 22
export const MAX_PAGE_BYTES = HEADER_BYTES + 255 + 255 * 255

export interface Page {
  readonly flags: number
  /** The codec's position after the last packet that ends here, or -1. */
  readonly granule: number
  readonly serial: number
  readonly sequence: number
  /** The length of each segment of the body. A length under 255 ends a packet. */
  readonly lacing: Uint8Array
  readonly body: Uint8Array
}

export interface FoundPage extends Page {
  readonly position: number
  /** How many bytes before this page were not a valid page. */
  readonly skippedBytes: number
}

export function pageLength({ lacing, body }: Page): number {
  return HEADER_BYTES + lacing.length + body.length
}

/** The whole page that begins at `at`, with its CRC unchecked. */
export function parsePage(bytes: Uint8Array, at: number): Page | undefined {
  if (at + HEADER_BYTES > bytes.length || asciiAt(bytes, at, 5) !== 'OggS\0') return undefined
  const bodyStart = at + HEADER_BYTES + bytes[at + 26]
  const lacing = bytes.subarray(at + HEADER_BYTES, bodyStart)
  let end = bodyStart
  for (let i = 0; i < lacing.length; i++) end += lacing[i]
  if (end > bytes.length) return undefined
  return {
    flags: bytes[at + 5],
    granule: intAt(bytes, at + 10, 4) * 2 ** 32 + uintAt(bytes, at + 6, 4),
    serial: uintAt(bytes, at + 14, 4),
    sequence: uintAt(bytes, at + 18, 4),
    lacing,
    body: bytes.subarray(bodyStart, end),
  }
}

const NO_CRC = /* @__PURE__ */ new Uint8Array(4)

function crcOf(page: Uint8Array): number {
  return crc32(page.subarray(CRC_OFFSET + 4), crc32(NO_CRC, crc32(page.subarray(0, CRC_OFFSET))))
}

export function writePage({ flags, granule, serial, sequence, lacing, body }: Page): Uint8Array {
  const numbers = [littleEndian(granule, 8), littleEndian(serial, 4), littleEndian(sequence, 4)]
  const page = joinBytes([asciiBytes('OggS\0'), [flags], ...numbers, NO_CRC, [lacing.length], lacing, body])
  page.set(littleEndian(crcOf(page), 4), CRC_OFFSET)
  return page
}

/** Every page from `start` on that passes its CRC. */
export async function* readPages(source: ByteSource, start: number): AsyncGenerator<FoundPage, void> {
  const window = new ByteWindow(source, start, MAX_PAGE_BYTES)
  const waste = createWasteLimit('Ogg')
  for (let validEnd = start; ;) {
    if (window.isLow) await window.refill()
    const { bytes, at, position } = window
    if (at >= bytes.length) return
    const page = parsePage(bytes, at)
    const length = page ? pageLength(page) : 0
    if (page && crcOf(bytes.subarray(at, at + length)) === uintAt(bytes, at + CRC_OFFSET, 4)) {
      yield { ...page, position, skippedBytes: position - validEnd }
      validEnd = position + length
      window.at += length
    } else {
      waste(length, position)
      const next = bytes.indexOf(0x4f, at + 1)
      window.at = next < 0 ? bytes.length : next
    }
  }
}
