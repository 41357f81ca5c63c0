// Block decoders for the ADPCM codecs. Each sample depends on the one before, so there is nothing for SIMD to do.
import type { Plane } from '../../base/dtype.js'

/** Decodes the first `count` frames of one block into 16-bit planes at `start`. False if its header is impossible. */
export type DecodeBlock = (block: Uint8Array, planes: readonly Plane[], start: number, count: number) => boolean

/** From the IMA's "Recommended Practices for Enhancing Digital Audio Compatibility" (1992). */
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
]
const IMA_MOVES = [-1, -1, -1, -1, 2, 4, 6, 8]
const LAST_STEP = 88

const MS_ADAPTATION = [230, 230, 230, 230, 307, 409, 512, 614, 768, 614, 512, 409, 307, 230, 230, 230]
/** The seven standard predictors, as pairs of weights in 256ths. */
export const MS_COEFFICIENTS = [256, 0, 512, -256, 0, 0, 192, 64, 240, 0, 460, -208, 392, -232]
/** Keeps a damaged block's step within 32 bits. */
const MS_LARGEST_DELTA = 1 << 21

export const IMA4_PACKET_BYTES = 34
export const IMA4_PACKET_FRAMES = 64

const clamp16 = (value: number): number => Math.max(-32768, Math.min(32767, value))
/** All ones if that bit is set, and otherwise zero. */
const maskOf = (value: number, bit: number): number => (value << (31 - bit)) >> 31
const int16At = (bytes: Uint8Array, at: number): number => ((bytes[at] | (bytes[at + 1] << 8)) << 16) >> 16

class ImaChannel {
  sample = 0
  index = 0

  next(nibble: number): number {
    const step = IMA_STEPS[this.index]
    // Masks replace branches, which the CPU would mispredict half of the time.
    const size =
      (step >> 3) + (step & maskOf(nibble, 2)) + ((step >> 1) & maskOf(nibble, 1)) + ((step >> 2) & maskOf(nibble, 0))
    const sign = maskOf(nibble, 3)
    this.index = Math.max(0, Math.min(LAST_STEP, this.index + IMA_MOVES[nibble & 7]))
    return (this.sample = clamp16(this.sample + ((size ^ sign) - sign)))
  }
}

/** IMA ADPCM as in WAV: four header bytes per channel, then the channels in turn, eight samples at a time. */
export const decodeImaBlock: DecodeBlock = (block, planes, start, count) => {
  const state = new ImaChannel()
  const groupBytes = 4 * planes.length
  let isValid = true
  planes.forEach((plane, channel) => {
    isValid &&= block[4 * channel + 2] <= LAST_STEP
    state.index = Math.min(LAST_STEP, block[4 * channel + 2])
    plane[start] = state.sample = int16At(block, 4 * channel)
    for (let i = 0; i < count - 1; i++) {
      const byte = block[(1 + (i >> 3)) * groupBytes + 4 * channel + ((i & 7) >> 1)]
      plane[start + 1 + i] = state.next(i & 1 ? byte >> 4 : byte & 15)
    }
  })
  return isValid
}

export function imaFramesIn(byteCount: number, channelCount: number): number {
  if (byteCount < 4 * channelCount) return 0
  return 1 + (channelCount === 1 ? 2 * (byteCount - 4) : 8 * (Math.floor(byteCount / (4 * channelCount)) - 1))
}

/** QuickTime's IMA4: a packet per channel in turn. Blocks must come in order. */
export function createIma4Decoder(channelCount: number): DecodeBlock {
  const states = Array.from({ length: channelCount }, () => new ImaChannel())
  return (block, planes, start, count) => {
    let isValid = true
    states.forEach((state, channel) => {
      const at = channel * IMA4_PACKET_BYTES
      const sample = (((block[at] << 8) | (block[at + 1] & 0x80)) << 16) >> 16
      const index = block[at + 1] & 0x7f
      isValid &&= index <= LAST_STEP
      // A header keeps only the top nine bits of the sample, so the running state is better wherever it agrees.
      if (index !== state.index || Math.abs(sample - state.sample) > 0x7f) {
        state.sample = sample
        state.index = Math.min(LAST_STEP, index)
      }
      for (let i = 0; i < count; i++) {
        const byte = block[at + 2 + (i >> 1)]
        planes[channel][start + i] = state.next(i & 1 ? byte >> 4 : byte & 15)
      }
    })
    return isValid
  }
}

/** Microsoft ADPCM: seven header bytes per channel, then one nibble from each channel in turn. */
export function createMsDecoder(coefficients: readonly number[]): DecodeBlock {
  return (block, planes, start, count) => {
    const channelCount = planes.length
    let isValid = true
    planes.forEach((plane, channel) => {
      const isKnown = 2 * block[channel] < coefficients.length
      isValid &&= isKnown
      const [near, far] = coefficients.slice(isKnown ? 2 * block[channel] : 0)
      let delta = int16At(block, channelCount + 2 * channel)
      let last = int16At(block, 3 * channelCount + 2 * channel)
      let beforeLast = int16At(block, 5 * channelCount + 2 * channel)
      plane[start] = beforeLast
      if (count > 1) plane[start + 1] = last
      for (let i = 2, place = 14 * channelCount + channel; i < count; i++, place += channelCount) {
        const nibble = place & 1 ? block[place >> 1] & 15 : block[place >> 1] >> 4
        const predicted = (last * near + beforeLast * far) >> 8
        beforeLast = last
        plane[start + i] = last = clamp16(predicted + ((nibble << 28) >> 28) * delta)
        delta = Math.max(16, Math.min(MS_LARGEST_DELTA, (MS_ADAPTATION[nibble] * delta) >> 8))
      }
    })
    return isValid
  }
}

export function msFramesIn(byteCount: number, channelCount: number): number {
  return byteCount < 7 * channelCount ? 0 : 2 + Math.floor((2 * (byteCount - 7 * channelCount)) / channelCount)
}
