// The silent first frame that states the stream's length (Xing, Info or VBRI) and, from LAME, how much to trim.
import { asciiAt, asciiBytes, bigEndian, joinBytes, uintAt } from '../bytes/binary.js'
import { reflectedCrc16 } from '../codecs/crc.js'
import { bitratesOf, parseMpegHeader, type MpegHeader } from './frame-header.js'

/** The delay of a decoder's filter bank, in audio frames. */
export const DECODER_DELAY = 529
export const SEEK_POINTS = 100
const XING_BYTES = 120
const LAME_BYTES = 36

export interface InfoFrame {
  /** The number of MPEG frames, not counting this one. */
  readonly count: number | undefined
  /** The size of the stream, counting this frame. */
  readonly byteCount: number | undefined
  /** Decoded frames to drop at the start. */
  readonly lead: number
  /** Decoded frames to drop at the end. */
  readonly trail: number
  /** The CRC of all the frames after this one. */
  readonly crc?: number | undefined
}

function parseXing(frame: Uint8Array, start: number): InfoFrame {
  let at = start + 8
  const field = (flag: number, width: number): number | undefined =>
    frame[start + 7] & flag ? uintAt(frame, (at += width) - width, 4, true) || undefined : undefined
  const count = field(1, 4)
  const byteCount = field(2, 4)
  // Skip the seek table and the quality.
  field(4, SEEK_POINTS)
  field(8, 4)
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
  // An info frame's side information is zero. Testing that first rules out nearly every audio frame cheaply.
  if (header.layer !== 3 || frame[6] || frame[7] || frame[8]) return undefined
  for (const start of [4 + header.sideBytes, 6 + header.sideBytes]) {
    if (/^(Xing|Info)\0\0\0/.test(asciiAt(frame, start, 7))) return parseXing(frame, start)
  }
  if (asciiAt(frame, 36, 4) !== 'VBRI') return undefined
  // Encoders disagree on the VBRI delay and on whether its count includes this frame, so neither is used.
  return { count: undefined, byteCount: undefined, lead: 0, trail: 0 }
}

export interface StreamFacts {
  readonly isConstant: boolean
  readonly count: number
  /** The size of the stream without the info frame. Infinity if it is not known: the seek table is then even. */
  readonly byteCount: number
  /** The seek table: the byte offset of the audio at each 1% of the duration. */
  readonly offsets: readonly number[]
  readonly delay: number
  readonly padding: number
  readonly crc: number
}

/**
 * The info frame's header: the first frame's, unpadded, at the lowest bitrate whose frame fits the info. For a constant
 * bitrate the search starts at the stream's own.
 */
function roomyHeader(first: Uint8Array, isConstant: boolean): [Uint8Array, MpegHeader] {
  const bytes = first.slice(0, 4)
  for (let index = isConstant ? first[2] >> 4 : 1; ; index++) {
    bytes[2] = (index << 4) | (first[2] & 0x0c)
    const header = parseMpegHeader(bytes, 0) as MpegHeader
    if (header.byteLength >= 4 + header.sideBytes + XING_BYTES + LAME_BYTES) return [bytes, header]
  }
}

/** Builds the info frame. Its length depends only on `first` (the stream's first frame) and on `isConstant`. */
export function writeInfoFrame(first: Uint8Array, facts: StreamFacts): Uint8Array {
  const [headerBytes, header] = roomyHeader(first, facts.isConstant)
  const total = header.byteLength + facts.byteCount
  const bitrate = facts.isConstant ? Math.min(255, bitratesOf(3, header.isLowRate)[first[2] >> 4]) : 0
  const signed = joinBytes([
    headerBytes,
    new Uint8Array(header.sideBytes),
    asciiBytes(facts.isConstant ? 'Info' : 'Xing'),
    ...[0x0f, facts.count, total < 2 ** 32 ? total : 0].map((value) => bigEndian(value, 4)),
    Array.from({ length: SEEK_POINTS }, (_, i) =>
      Math.floor(total < Infinity ? (256 * facts.offsets[i]) / total : (256 * i) / SEEK_POINTS),
    ),
    bigEndian(0, 4),
    // Players trim the delay and padding only if they recognize the encoder's name.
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
