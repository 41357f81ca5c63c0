// The `fmt ` chunk: WAVEFORMATEX and WAVEFORMATEXTENSIBLE.
import { defaultLayout, type Layout } from '../../value/layout.js'
import { checkChannelLimit } from '../../checks/limits.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { failDamaged } from '../chunks/container.js'
import { layoutOfMask } from '../speaker-mask.js'

export const FORMAT_TAGS = {
  pcm: 1,
  msAdpcm: 2,
  float: 3,
  alaw: 6,
  mulaw: 7,
  imaAdpcm: 0x11,
  mp2: 0x50,
  mp3: 0x55,
  extensible: 0xfffe,
}

export const isMpeg = (tag: number): boolean => tag === FORMAT_TAGS.mp2 || tag === FORMAT_TAGS.mp3

/** What follows the format tag in the GUID of an ordinary sub-format. */
export const GUID_END = '\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71'
const AMBISONIC_GUID_END = '\x21\x07\xd3\x11\x86\x44\xc8\xc1\xca\x00\x00\x00'

export interface WavFormat {
  /** The format tag. In an extensible header it is the sub-format's tag, or -1 for an unknown GUID. */
  readonly tag: number
  readonly isExtensible: boolean
  readonly bigEndian: boolean
  readonly channelCount: number
  readonly sampleRate: number
  readonly byteRate: number
  readonly blockAlign: number
  readonly bits: number
  /** At most `bits`. */
  readonly validBits: number
  readonly layout: Layout
  /** The codec's own fields. */
  readonly extension: Uint8Array
}

function subFormatOf(guid: Uint8Array, bigEndian: boolean): number {
  // Writers of RIFX disagree on which of the first three fields to swap, so only the last eight bytes are compared.
  const isKnown = [GUID_END, AMBISONIC_GUID_END].some((end) => asciiAt(guid, 8, 8) === end.slice(4))
  if (!isKnown) return -1
  const readings = bigEndian
    ? [uintAt(guid, 0, 4, true), uintAt(guid, 0, 4), uintAt(guid, 0, 2, true)]
    : [uintAt(guid, 0, 4)]
  return Math.min(...readings.filter((tag) => tag > 0), 0x10000)
}

export function parseFormatChunk(body: Uint8Array, bigEndian: boolean): WavFormat {
  const field = (at: number, width: number): number => uintAt(body, at, width, bigEndian)
  if (body.length < 14) failDamaged(`the 'fmt ' chunk has ${body.length} bytes and needs 16`)
  const isExtensible = field(0, 2) === FORMAT_TAGS.extensible
  if (isExtensible && body.length < 40) {
    failDamaged(`the extensible 'fmt ' chunk has ${body.length} bytes and needs 40, so the sample format is unknown`)
  }
  if (isExtensible && field(16, 2) < 22) {
    failDamaged(
      `the extension of the 'fmt ' chunk has ${field(16, 2)} bytes and needs 22, so the sample format is unknown`,
    )
  }
  const channelCount = field(2, 2)
  const sampleRate = field(4, 4)
  const bits = field(14, 2)
  if (channelCount === 0) failDamaged('the header gives 0 channels')
  if (sampleRate === 0) failDamaged('the header gives a sample rate of 0')
  checkChannelLimit(channelCount)
  return {
    tag: isExtensible ? subFormatOf(body.subarray(24), bigEndian) : field(0, 2),
    isExtensible,
    bigEndian,
    channelCount,
    sampleRate,
    byteRate: field(8, 4),
    blockAlign: field(12, 2),
    bits,
    validBits: Math.min(bits, (isExtensible && field(18, 2)) || bits),
    layout: isExtensible ? layoutOfMask(field(20, 4), channelCount) : defaultLayout(channelCount, 'interleaved'),
    extension: isExtensible ? body.subarray(18, 20) : body.subarray(18),
  }
}
