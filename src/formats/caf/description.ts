// The `desc` chunk, which says how the samples are stored.
import type { PcmFormat } from '../../dsp/pcm/format.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { pcmCoding, type Coding, type ForeignCoding } from '../chunks/coding.js'
import { failDamaged } from '../chunks/container.js'
import { checkStatedChannels, checkStatedRate } from '../chunks/header-checks.js'
import type { ParseContext, Parser } from '../chunks/parser.js'
import { withValidBits, type Probe } from '../wav/codings.js'
import { floatAt } from './numbers.js'

const DESCRIPTION_BYTES = 32
const IS_FLOAT = 1
const IS_LITTLE_ENDIAN = 2
const MAX_WIDTH = 8

const FOREIGN_NAMES = new Map([
  ['ima4', 'ima4-adpcm'],
  ['ms\0\x11', 'ima-adpcm'],
  ['ms\0\x02', 'ms-adpcm'],
  ['aach', 'aac'],
  ['aacp', 'aac'],
  ['.mp1', 'mp1'],
  ['.mp2', 'mp2'],
  ['.mp3', 'mp3'],
])

export interface Description {
  readonly sampleRate: number
  readonly formatId: string
  readonly flags: number
  /** 0 where packets differ in size. */
  readonly packetBytes: number
  readonly packetFrames: number
  readonly channelCount: number
  readonly bits: number
}

export function parseDescription(body: Uint8Array, { warn }: ParseContext): Description {
  if (body.length < DESCRIPTION_BYTES)
    failDamaged(`the 'desc' chunk has ${body.length} bytes and needs ${DESCRIPTION_BYTES}`)
  const [flags, packetBytes, packetFrames, channels, bits] = [12, 16, 20, 24, 28].map((at) => uintAt(body, at, 4, true))
  return {
    sampleRate: checkStatedRate(floatAt(body, 0, 8), warn),
    formatId: asciiAt(body, 8, 4),
    flags,
    packetBytes,
    packetFrames,
    channelCount: checkStatedChannels(channels),
    bits,
  }
}

/** The bytes of one sample, which are from `least` to `most`. An unpacked sample has more than its bits need. */
function widthOf(description: Description, [least, most]: readonly [number, number], { warn }: ParseContext): number {
  const { packetBytes, packetFrames, channelCount } = description
  const width = packetBytes / (packetFrames * channelCount)
  if (Number.isInteger(width) && width >= least && width <= most) return width
  const stated = `the header gives ${packetBytes} bytes for ${packetFrames} frames`
  warn(`${stated}, but its channels and bits make ${least * channelCount} per frame; that was used`)
  return least
}

export function* cafCoding(
  description: Description,
  probe: Probe,
  context: ParseContext,
): Parser<Coding | ForeignCoding> {
  const { formatId, flags, channelCount, bits } = description
  const bigEndian = !(flags & IS_LITTLE_ENDIAN)
  const fixed = (kind: PcmFormat['kind'], width: number): Coding =>
    pcmCoding(
      { kind, width: widthOf(description, [width, width], context), bigEndian },
      8 * width,
      channelCount,
      context,
    )
  if (formatId === 'alaw' || formatId === 'ulaw') return fixed(formatId === 'alaw' ? 'alaw' : 'mulaw', 1)
  if (formatId !== 'lpcm') {
    const encoding = FOREIGN_NAMES.get(formatId) ?? (formatId.replace(/[^ -~]/g, '?').trim() || 'unknown')
    return { encoding, isForeign: true }
  }
  if (bits === 0) failDamaged('the header gives 0 bits per sample')
  if (flags & IS_FLOAT)
    return bits === 32 || bits === 64 ? fixed('float', bits / 8) : { encoding: `${bits}-bit float`, isForeign: true }
  if (bits > 8 * MAX_WIDTH) return { encoding: `${bits}-bit pcm`, isForeign: true }
  const least = Math.ceil(bits / 8)
  const whole: PcmFormat = { kind: 'signed', width: widthOf(description, [least, MAX_WIDTH], context), bigEndian }
  const pcm = whole.width > least ? withValidBits(whole, bits, yield* probe(), context) : whole
  return pcmCoding(pcm, bits, channelCount, context)
}
