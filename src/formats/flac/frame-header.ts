// The header of a FLAC frame (RFC 9639, section 9.1).
import { bigEndian, uintAt } from '../bytes/binary.js'
import { crc8 } from '../codecs/crc.js'

export interface FlacFormat {
  readonly sampleRate: number
  readonly channelCount: number
  readonly bits: number
}

export function isSameFormat(a: FlacFormat, b: FlacFormat): boolean {
  return a.sampleRate === b.sampleRate && a.channelCount === b.channelCount && a.bits === b.bits
}

/** A `sampleRate` or `bits` of 0 means the value in STREAMINFO. */
export interface FlacFrameHeader extends FlacFormat {
  readonly byteLength: number
  readonly frameCount: number
  /** The channel assignment: 0 to 7 is the channel count minus one; 8 to 10 are left/side, side/right and mid/side. */
  readonly assignment: number
  /** The number of the first sample if `isVariable`, and otherwise the number of the FLAC frame. */
  readonly number: number
  readonly isVariable: boolean
}

export const MAX_HEADER_BYTES = 16
const RATES = [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000]
/** The field for rate codes 12 to 14, which store the sample rate later in the header. */
const RATE_FIELDS = [
  { width: 1, unit: 1000 },
  { width: 2, unit: 1 },
  { width: 2, unit: 10 },
]
const DEPTHS = [0, 8, 12, -1, 16, 20, 24, 32]

export function parseFrameHeader(bytes: Uint8Array, start: number): FlacFrameHeader | undefined {
  if (bytes[start] !== 0xff || bytes[start + 1] >> 1 !== 0x7c) return undefined
  const [sizeCode, rateCode] = [bytes[start + 2] >> 4, bytes[start + 2] & 15]
  const assignment = bytes[start + 3] >> 4
  const bits = DEPTHS[(bytes[start + 3] >> 1) & 7]
  const ones = Math.clz32(~(bytes[start + 4] << 24))
  if (sizeCode === 0 || rateCode === 15 || assignment > 10 || bits < 0 || ones === 1 || ones > 7) return undefined
  let at = start + 5
  const take = (width: number): number => uintAt(bytes, (at += width) - width, width, true)
  let number = bytes[start + 4] & (0x7f >> ones)
  for (let i = 1; i < ones; i++) number = number * 64 + (take(1) & 0x3f)
  let frameCount = sizeCode === 1 ? 192 : (sizeCode < 6 ? 144 : 1) << sizeCode
  if (sizeCode === 6 || sizeCode === 7) frameCount = take(sizeCode - 5) + 1
  const sampleRate = RATES[rateCode] ?? take(RATE_FIELDS[rateCode - 12].width) * RATE_FIELDS[rateCode - 12].unit
  if (crc8(bytes.subarray(start, at)) !== bytes[at]) return undefined
  const channelCount = assignment < 8 ? assignment + 1 : 2
  const isVariable = (bytes[start + 1] & 1) === 1
  return { byteLength: at + 1 - start, frameCount, sampleRate, channelCount, bits, assignment, number, isVariable }
}

/** Encodes a frame number in the variable-length scheme of UTF-8. */
function codedNumber(number: number): number[] {
  const rest: number[] = []
  for (; number >= (rest.length === 0 ? 0x80 : 0x40 >> rest.length); number >>= 6) rest.unshift(0x80 | (number & 0x3f))
  return [rest.length === 0 ? number : (0xff80 >> rest.length) | number, ...rest]
}

export function writeFrameHeader(format: FlacFormat, number: number, frameCount: number, assignment: number): number[] {
  const { sampleRate, bits } = format
  const power = 31 - Math.clz32(frameCount)
  const sizeCode = power >= 8 && frameCount === 1 << power ? power : 7
  const field = RATES.includes(sampleRate)
    ? undefined
    : RATE_FIELDS.find(({ width, unit }) => sampleRate % unit === 0 && sampleRate / unit < 1 << (8 * width))
  const rateCode = field ? 12 + RATE_FIELDS.indexOf(field) : Math.max(0, RATES.indexOf(sampleRate))
  const bytes = [
    ...[0xff, 0xf8, (sizeCode << 4) | rateCode, (assignment << 4) | (DEPTHS.indexOf(bits) << 1)],
    ...codedNumber(number),
    ...(sizeCode === 7 ? bigEndian(frameCount - 1, 2) : []),
    ...(field ? bigEndian(sampleRate / field.unit, field.width) : []),
  ]
  return [...bytes, crc8(Uint8Array.from(bytes))]
}
