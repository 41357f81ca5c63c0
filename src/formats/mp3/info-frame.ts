// The silent first frame in which an encoder states the length (Xing, Info or VBRI), and LAME what to trim.
import { asciiAt, asciiBytes, bigEndian, joinBytes, uintAt } from '../bytes/binary.js'
import { reflectedCrc16 } from '../codecs/crc.js'
import { bitratesOf, parseMpegHeader, type MpegHeader } from './frame-header.js'

/** A decoder's filter bank makes everything this many frames late. */
export const DECODER_DELAY = 529
export const SEEK_POINTS = 100
const XING_BYTES = 120
const LAME_BYTES = 36

export interface InfoFrame {
  /** Of MPEG frames, not counting this one. */
  readonly count: number | undefined
  /** Of the stream, counting this frame. */
  readonly byteCount: number | undefined
  /** Decoded frames to drop at the start. */
  readonly lead: number
  /** Decoded frames to drop at the end. */
  readonly trail: number
  /** Of all the frames after this one. */
  readonly crc?: number | undefined
}

function parseXing(frame: Uint8Array, start: number): InfoFrame {
  let at = start + 8
  const field = (flag: number, width: number): number | undefined =>
    frame[start + 7] & flag ? uintAt(frame, (at += width) - width, 4, true) || undefined : undefined
  const [count, byteCount] = [field(1, 4), field(2, 4), field(4, SEEK_POINTS), field(8, 4)]
  const isSigned = reflectedCrc16(frame.subarray(0, at + 34)) === uintAt(frame, at + 34, 2, true)
  const isLame = isSigned || /^(LAME|Lav[cf])/.test(asciiAt(frame, at, 4))
  if (!isLame || at + LAME_BYTES > frame.length) return { count, byteCount, lead: 0, trail: 0 }
  const trims = uintAt(frame, at + 21, 3, true)
  const crc = (isSigned && uintAt(frame, at + 32, 2, true)) || undefined
  return {
    count,
    byteCount,
    lead: (trims >> 12) + DECODER_DELAY,
    trail: Math.max(0, (trims & 0xfff) - DECODER_DELAY),
    crc,
  }
}

export function parseInfoFrame(frame: Uint8Array, header: MpegHeader): InfoFrame | undefined {
  // Its side information is empty, which spares nearly every other frame the rest.
  if (header.layer !== 3 || frame[6] || frame[7] || frame[8]) return undefined
  for (const start of [4 + header.sideBytes, 6 + header.sideBytes]) {
    if (/^(Xing|Info)\0\0\0/.test(asciiAt(frame, start, 7))) return parseXing(frame, start)
  }
  if (asciiAt(frame, 36, 4) !== 'VBRI') return undefined
  // Encoders disagree on whether its count includes this frame, and on its delay.
  return { count: undefined, byteCount: undefined, lead: 0, trail: 0 }
}

export interface StreamFacts {
  readonly isConstant: boolean
  readonly count: number
  /** Without the info frame. */
  readonly byteCount: number
  /** For each hundredth of the time, the bytes of audio before it. */
  readonly offsets: readonly number[]
  readonly delay: number
  readonly padding: number
  readonly crc: number
}

/** The header of the stream's first frame, with no padding, at the lowest bitrate from its own that has room. */
function roomyHeader(first: Uint8Array, isConstant: boolean): [Uint8Array, MpegHeader] {
  const bytes = first.slice(0, 4)
  for (let index = isConstant ? first[2] >> 4 : 1; ; index++) {
    bytes[2] = (index << 4) | (first[2] & 0x0c)
    const header = parseMpegHeader(bytes, 0) as MpegHeader
    if (header.byteLength >= 4 + header.sideBytes + XING_BYTES + LAME_BYTES) return [bytes, header]
  }
}

/** Its length depends only on `first`, the stream's first frame, and on `isConstant`. */
export function writeInfoFrame(first: Uint8Array, facts: StreamFacts): Uint8Array {
  const [headerBytes, header] = roomyHeader(first, facts.isConstant)
  const total = header.byteLength + facts.byteCount
  const bitrate = facts.isConstant ? Math.min(255, bitratesOf(3, header.isLowRate)[first[2] >> 4]) : 0
  const signed = joinBytes([
    headerBytes,
    new Uint8Array(header.sideBytes),
    asciiBytes(facts.isConstant ? 'Info' : 'Xing'),
    ...[0x0f, facts.count, total < 2 ** 32 ? total : 0].map((value) => bigEndian(value, 4)),
    facts.offsets.map((offset) => Math.floor((256 * offset) / total)),
    bigEndian(0, 4),
    // Players trim only for a name that they know.
    asciiBytes('LAME3.100'),
    [facts.isConstant ? 1 : 4, ...new Uint8Array(10), bitrate],
    bigEndian((facts.delay << 12) | facts.padding, 3),
    new Uint8Array(4),
    bigEndian(total < 2 ** 32 ? total : 0, 4),
    bigEndian(facts.crc, 2),
  ])
  return joinBytes([
    signed,
    bigEndian(reflectedCrc16(signed), 2),
    new Uint8Array(header.byteLength - signed.length - 2),
  ])
}
