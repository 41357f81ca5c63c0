// The bit reservoir: a layer III frame may store data in earlier frames. If that data is lost or invalid, the frame
// would decode to noise, so it is silenced.
import { uintAt } from '../bytes/binary.js'
import { crc16 } from '../codecs/crc.js'
import type { MpegHeader } from './frame-header.js'
import type { MpegFrame } from './frames.js'

const MAX_BIG_VALUES = 288

function sideStart({ hasCrc }: MpegHeader): number {
  return hasCrc ? 6 : 4
}

type FrameData = Pick<MpegFrame, 'bytes' | 'header'>

/** The bytes that a layer III frame adds to the reservoir. */
export function ownBytesOf({ bytes, header }: FrameData): number {
  return bytes.length - sideStart(header) - header.sideBytes
}

/** The most bytes that a frame can take from earlier ones. */
export function maxBorrowed({ layer, isLowRate }: MpegHeader): number {
  return layer < 3 ? 0 : isLowRate ? 255 : 511
}

/** Up to 17 bits, from bit `start` on. */
function bitsAt(bytes: Uint8Array, start: number, width: number): number {
  const at = start >> 3
  return (((bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]) >> (24 - (start & 7) - width)) & ((1 << width) - 1)
}

/** The bytes taken from earlier frames, and the bits of data used; Infinity if the side information is impossible. */
function needsOf({ bytes, header }: MpegFrame): { borrowed: number; bits: number } {
  const { isLowRate, channelCount } = header
  const first = 8 * sideStart(header)
  const start = isLowRate ? 8 + channelCount : 16 + 2 * channelCount
  const step = isLowRate ? 63 : 59
  let bits = 0
  for (let at = start; at + step <= 8 * header.sideBytes; at += step) {
    bits += bitsAt(bytes, first + at + 12, 9) > MAX_BIG_VALUES ? Infinity : bitsAt(bytes, first + at, 12)
  }
  return { borrowed: bitsAt(bytes, first, isLowRate ? 8 : 9), bits }
}

function passesCrc({ bytes, header }: MpegFrame): boolean {
  return (
    crc16(bytes.subarray(6, 6 + header.sideBytes), crc16(bytes.subarray(2, 4), 0xffff)) === uintAt(bytes, 4, 2, true)
  )
}

/** A copy that decodes to silence, but keeps `borrowed` bytes and its own data in the reservoir for later frames. */
export function silenced({ bytes, header }: FrameData, borrowed = 0): Uint8Array {
  const start = sideStart(header)
  if (header.layer < 3) return new Uint8Array(bytes).fill(0, start)
  const copy = new Uint8Array(bytes).fill(0, start, start + header.sideBytes)
  copy.set(header.isLowRate ? [borrowed] : [borrowed >> 1, (borrowed & 1) << 7], start)
  return copy
}

export class Reservoir {
  #available = 0
  #isRefilling = true
  #trustsCrc = false

  /** Returns the bytes to decode for this frame, and its fault unless that has already been reported as a loss. */
  admit(frame: MpegFrame): { readonly bytes: Uint8Array; readonly fault?: string } {
    const { header, isAfterLoss, isBeforeLoss } = frame
    if (header.layer < 3) return { bytes: isBeforeLoss ? silenced(frame) : frame.bytes }
    if (isAfterLoss) {
      this.#available = 0
      this.#isRefilling = true
    }
    const { borrowed, bits } = needsOf(frame)
    const ownBytes = ownBytesOf(frame)
    const lacksData = borrowed > this.#available
    const failsCrc = header.hasCrc && !passesCrc(frame)
    // Some encoders get every CRC wrong, so a failed CRC counts only after one has passed.
    const isInvalid =
      (failsCrc && this.#trustsCrc) || bits > 8 * (borrowed + ownBytes) || (lacksData && !this.#isRefilling)
    this.#trustsCrc ||= header.hasCrc && !failsCrc
    this.#isRefilling &&= lacksData
    const isSound = !isInvalid && !lacksData && !isBeforeLoss
    const kept = isSound ? borrowed : Math.min(this.#available, maxBorrowed(header))
    this.#available = kept + ownBytes
    if (isSound) return { bytes: frame.bytes }
    const fault = isBeforeLoss ? undefined : isInvalid ? 'is damaged' : 'needs data from frames that are missing'
    return { bytes: silenced(frame, kept), fault }
  }
}
