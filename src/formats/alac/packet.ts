// The outline of an ALAC packet. The package trusts each element's count of frames, and a false one would keep it busy
// for minutes, so all of them are checked first.
import { BitReader } from '../media/bits.js'

/** The ALACSpecificConfig, or magic cookie. */
export interface AlacConfig {
  readonly maxFrames: number
  readonly bitDepth: number
  /** How the Rice code adapts: its speed, its first mean and its largest parameter. */
  readonly speed: number
  readonly firstMean: number
  readonly maxParameter: number
  readonly channelCount: number
  readonly sampleRate: number
}

interface Element {
  readonly channelCount: number
  readonly frameCount: number
  /** The low bits of each sample, which are stored as they are. */
  readonly plainBits: number
  readonly isUncompressed: boolean
}

/** By the kind of element: one channel, a pair, none that ALAC uses, and the low-frequency channel. */
const ELEMENT_CHANNELS = [1, 2, 0, 1]
const MAX_PREFIX = 9
const MAX_RUN = 0xffff

function readElement(bits: BitReader, { maxFrames }: AlacConfig): Element | undefined {
  const channelCount = ELEMENT_CHANNELS.at(bits.read(3))
  const [, unused, hasCount, plainBytes, isUncompressed] = [4, 12, 1, 2, 1].map((width) => bits.read(width))
  const frameCount = hasCount ? bits.read(32) : maxFrames
  if (!channelCount || unused !== 0 || plainBytes === 3 || frameCount === 0 || frameCount > maxFrames) return undefined
  return bits.left < 0
    ? undefined
    : { channelCount, frameCount, plainBits: 8 * plainBytes, isUncompressed: isUncompressed === 1 }
}

/** How many frames the packet holds, going by its first element. */
export function framesOf(packet: Uint8Array, config: AlacConfig): number | undefined {
  return readElement(new BitReader(packet), config)?.frameCount
}

function readRice(bits: BitReader, parameter: number, multiplier: number, escapeBits: number): number {
  let prefix = 0
  while (prefix < MAX_PREFIX && bits.read(1) === 1) prefix++
  if (prefix === MAX_PREFIX) return bits.read(escapeBits)
  const high = bits.read(parameter - 1)
  return prefix * multiplier + (high === 0 ? 0 : 2 * high + bits.read(1) - 1)
}

/** Passes over one channel's residuals. How long each code is depends on the running mean of those before it. */
function skipResiduals(
  bits: BitReader,
  config: AlacConfig,
  speed: number,
  frameCount: number,
  sampleBits: number,
): void {
  let mean = config.firstMean
  let afterRun = 0
  for (let done = 0; done < frameCount && bits.left > 0;) {
    const parameter = Math.min(31 - Math.clz32((mean >>> 9) + 3), config.maxParameter)
    const value = readRice(bits, parameter, (1 << parameter) - 1, sampleBits)
    mean = value > MAX_RUN ? MAX_RUN : mean + speed * (value + afterRun) - ((speed * mean) >> 9)
    afterRun = 0
    if (++done === frameCount || mean >= 128) continue
    const runParameter = Math.clz32(mean) - 24 + ((mean + 16) >> 6)
    const zeros = readRice(bits, runParameter, (1 << Math.min(runParameter, config.maxParameter)) - 1, 16)
    afterRun = zeros < MAX_RUN ? 1 : 0
    done += zeros
    mean = 0
  }
}

function skipSamples(bits: BitReader, config: AlacConfig, element: Element): void {
  const { channelCount, frameCount, plainBits } = element
  if (element.isUncompressed)
    return bits.skip(channelCount * frameCount * (config.bitDepth - (channelCount === 1 ? plainBits : 0)))
  bits.skip(16)
  const speeds = Array.from({ length: channelCount }, () => {
    const [, factor, order] = [8, 3, 5].map((width) => bits.read(width))
    bits.skip(16 * order)
    return (config.speed * factor) >> 2
  })
  bits.skip(channelCount * frameCount * plainBits)
  for (const speed of speeds)
    skipResiduals(bits, config, speed, frameCount, config.bitDepth - plainBits + channelCount - 1)
}

/** Whether its elements hold just the track's channels, all with this many frames. */
export function isWellFormed(packet: Uint8Array, config: AlacConfig, frameCount: number): boolean {
  const bits = new BitReader(packet)
  for (let left = config.channelCount; ;) {
    const element = readElement(bits, config)
    if (element?.frameCount !== frameCount || element.plainBits >= config.bitDepth) return false
    left -= element.channelCount
    if (left <= 0) return left === 0
    skipSamples(bits, config, element)
  }
}
