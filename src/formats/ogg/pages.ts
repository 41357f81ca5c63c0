// Ogg pages (RFC 3533).
import { createPacer } from '../../checks/abort.js'
import { asciiAt, asciiBytes, intAt, joinBytes, littleEndian, uintAt } from '../bytes/binary.js'
import { readWindow, type ByteSource } from '../bytes/source.js'
import { crc32 } from '../codecs/crc.js'
import { createWasteLimit } from '../codecs/damage.js'
import type { DecodeContext } from '../format.js'

export const CONTINUED = 1
export const FIRST = 2
export const LAST = 4
const HEADER_BYTES = 27
const CRC_OFFSET = 22
/** Four times the longest page. */
const WINDOW_BYTES = 1 << 18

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

/** Bytes that are not a valid page. */
export interface Skipped {
  readonly skippedBytes: number
  /** The first eight, as text. */
  readonly skippedHead: string
}

/** A page, and what was skipped just before it. */
export interface FoundPage extends Page, Skipped {
  readonly crc: number
  readonly position: number
}

export function pageLength({ lacing, body }: Page): number {
  return HEADER_BYTES + lacing.length + body.length
}

function hasCapturePattern(bytes: Uint8Array, at: number): boolean {
  return bytes[at + 1] === 0x67 && asciiAt(bytes, at, 5) === 'OggS\0'
}

/** The whole page that begins at `at`, with its CRC unchecked. */
export function parsePage(bytes: Uint8Array, at: number): Page | undefined {
  if (at + HEADER_BYTES > bytes.length || !hasCapturePattern(bytes, at)) return undefined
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

/** How many bytes from `at` on must be there to tell whether a page begins there, as far as `bytes` show. */
function bytesNeeded(bytes: Uint8Array, at: number): number {
  if (at + HEADER_BYTES > bytes.length || !hasCapturePattern(bytes, at)) return HEADER_BYTES
  const bodyStart = at + HEADER_BYTES + bytes[at + 26]
  let end = bodyStart
  for (let i = at + HEADER_BYTES; i < Math.min(bodyStart, bytes.length); i++) end += bytes[i]
  return end - at
}

/** Every page that passes its CRC. Returns what follows the last. */
export async function* readPages(source: ByteSource, context: DecodeContext): AsyncGenerator<FoundPage, Skipped> {
  const waste = createWasteLimit('Ogg')
  const pace = createPacer(context.abort)
  let window = { bytes: new Uint8Array(0) as Uint8Array, isEnd: false }
  let windowStart = context.start
  let validEnd = context.start
  let skippedHead = ''
  for (let at = 0; ;) {
    const { bytes, isEnd } = window
    const position = windowStart + at
    const needed = bytesNeeded(bytes, at)
    if (at + needed > bytes.length && !isEnd) {
      await pace()
      window = await readWindow(source, position, { needed, wanted: WINDOW_BYTES }, context.live)
      windowStart = position
      at = 0
      continue
    }
    const skippedBytes = position - validEnd
    if (at >= bytes.length) return { skippedBytes, skippedHead }
    const page = parsePage(bytes, at)
    const crc = uintAt(bytes, at + CRC_OFFSET, 4)
    if (page && crcOf(bytes.subarray(at, at + needed)) === crc) {
      const { flags, granule, serial, sequence, lacing, body } = page
      yield { flags, granule, serial, sequence, lacing, body, crc, position, skippedBytes, skippedHead }
      validEnd = position + needed
      at += needed
    } else {
      if (skippedBytes === 0) skippedHead = asciiAt(bytes, at, 8)
      waste(page ? needed : 0, position)
      const next = bytes.indexOf(0x4f, at + 1)
      at = next < 0 ? bytes.length : next
    }
  }
}
