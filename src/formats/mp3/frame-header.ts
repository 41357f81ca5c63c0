// The four bytes that begin an MPEG audio frame of layer I, II or III.

export interface MpegHeader {
  readonly layer: number
  /** MPEG-2 and 2.5, which have the lower rates. */
  readonly isLowRate: boolean
  readonly sampleRate: number
  readonly channelCount: number
  readonly frameCount: number
  /** In kbit/s, or 0 for the free format. */
  readonly bitrate: number
  readonly paddingBytes: number
  /** The length of the whole frame, or 0 for the free format. */
  readonly byteLength: number
  readonly hasCrc: boolean
  /** The bytes of layer III side information, after the header and any CRC. */
  readonly sideBytes: number
}

/** The longest frame that mpg123 takes. */
export const MAX_FRAME_BYTES = 3456
/** Random bytes look like a header about once in 8 KiB, so it takes this many frames in a row to trust a position. */
export const FRAMES_TO_TRUST = 3
/** Sample rates, indexed by the header's two version bits. */
export const SAMPLE_RATES = [[11_025, 12_000, 8000], [], [22_050, 24_000, 16_000], [44_100, 48_000, 32_000]]

/** In kbit/s: layers I, II and III of MPEG-1, then layer I and layers II and III of MPEG-2 and 2.5. */
const BITRATES = [
  [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
]

export function bitratesOf(layer: number, isLowRate: boolean): readonly number[] {
  return BITRATES[isLowRate ? Math.min(4, layer + 2) : layer - 1]
}

export function parseMpegHeader(bytes: Uint8Array, at: number): MpegHeader | undefined {
  if (bytes[at] !== 0xff || bytes[at + 1] < 0xe0 || at + 4 > bytes.length) return undefined
  const version = (bytes[at + 1] >> 3) & 3
  const layer = 4 - ((bytes[at + 1] >> 1) & 3)
  const isLowRate = version < 3
  const sampleRate = SAMPLE_RATES[version].at((bytes[at + 2] >> 2) & 3)
  const bitrate = bitratesOf(layer, isLowRate).at(bytes[at + 2] >> 4)
  if (layer === 4 || sampleRate === undefined || bitrate === undefined) return undefined
  const channelCount = bytes[at + 3] >> 6 === 3 ? 1 : 2
  const frameCount = layer === 1 ? 384 : layer === 3 && isLowRate ? 576 : 1152
  const slotBytes = layer === 1 ? 4 : 1
  const paddingBytes = bytes[at + 2] & 2 ? slotBytes : 0
  const byteLength =
    bitrate && Math.floor((frameCount * bitrate * 125) / (sampleRate * slotBytes)) * slotBytes + paddingBytes
  const sideBytes = layer < 3 ? 0 : isLowRate ? 1 + 8 * channelCount : 2 + 15 * channelCount
  const hasCrc = (bytes[at + 1] & 1) === 0
  return {
    layer,
    isLowRate,
    sampleRate,
    channelCount,
    frameCount,
    bitrate,
    paddingBytes,
    byteLength,
    hasCrc,
    sideBytes,
  }
}

export function isSameStream(a: MpegHeader, b: MpegHeader | undefined): boolean {
  return a.sampleRate === b?.sampleRate && a.layer === b.layer && (a.bitrate === 0) === (b.bitrate === 0)
}

export function isSameFormat(a: MpegHeader, b: MpegHeader | undefined): boolean {
  return isSameStream(a, b) && a.channelCount === b?.channelCount
}

/** The length of a free-format frame without its padding, or 0. It can only be found by locating the next header. */
export function measureFreeFormat(bytes: Uint8Array, at: number, header: MpegHeader): number {
  // Quiet 16-bit PCM is full of -1 followed by 0, which looks like a free-format header of layer I.
  if (header.layer === 1) return 0
  const near = bytes.subarray(at, at + MAX_FRAME_BYTES + 4)
  for (let next = near.indexOf(0xff, 16 + header.sideBytes); next > 0; next = near.indexOf(0xff, next + 1)) {
    if (near[next + 1] === near[1] && (near[next + 2] ^ near[2]) < 4 && (near[next + 3] ^ near[3]) < 0x40) {
      return next - header.paddingBytes
    }
  }
  return 0
}

/** Counts the consecutive frames of one stream from `at`, up to `maxCount`, and returns where the last one ends. */
export function followFrames(bytes: Uint8Array, at: number, maxCount: number): { count: number; end: number } {
  const first = parseMpegHeader(bytes, at)
  const freeBytes = first?.bitrate === 0 ? measureFreeFormat(bytes, at, first) : 0
  let count = 0
  for (
    let header = first;
    header && count < maxCount && isSameStream(header, first);
    header = parseMpegHeader(bytes, at)
  ) {
    if (header.byteLength + freeBytes === 0) break
    at += header.byteLength || freeBytes + header.paddingBytes
    count++
  }
  return { count, end: at }
}
