import { counted } from '../base/describe.js'
import { allocatePlanes, type DType, type Plane } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkChoice, checkOptions, checkSampleRate, reject } from '../checks/arguments.js'
import { printWarning } from '../checks/warnings.js'
import { checkLayout, SAMPLE_ORDERS, type LayoutInput, type SampleOrder } from '../value/layout.js'
import { checkChannelCount, checkSize } from '../checks/limits.js'
import { checkNonFiniteRule, type NonFiniteRule } from '../value/raw-samples.js'
import { createAudio, planesOf } from '../value/value.js'
import { asBytes } from '../base/bytes.js'
import { dtypeOfPcm, pcmOfDType, type PcmFormat } from '../dsp/pcm/format.js'
import { decodePcm, encodePcm, nonFiniteHandler } from '../dsp/pcm/transcode.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'

/**
 * How headerless samples are stored, spelled as in ffmpeg: signed, unsigned or float, the bits, then little- or
 * big-endian. `-low` and `-high` are 24 bits in that end of four bytes; `'s24le-low'` is ALSA's `S24_LE`.
 *
 * @category Value
 * @api type
 */
export type ByteFormat =
  | 's8'
  | 'u8'
  | `${'s' | 'u'}${16 | 24 | 32}${'le' | 'be'}`
  | `${'s' | 'u'}24${'le' | 'be'}-${'low' | 'high'}`
  | `f${32 | 64}${'le' | 'be'}`
  | 'alaw'
  | 'mulaw'

/**
 * The narrowest dtype that holds every sample of a {@link ByteFormat}.
 *
 * @category Value
 * @api type
 */
export type ByteFormatDType<F extends ByteFormat> = F extends 's8' | 'u8'
  ? 'u8'
  : F extends `f${infer Bits extends 32 | 64}${'le' | 'be'}`
    ? `f${Bits}`
    : F extends `${'s' | 'u'}24${string}`
      ? 'i24'
      : F extends `${'s' | 'u'}32${string}`
        ? 'i32'
        : 'i16'

/**
 * Options of `fromBytes`.
 *
 * @category Value
 * @api type
 */
export interface FromBytesOptions<F extends ByteFormat = ByteFormat, C extends number = number> {
  /** How each sample is stored. There is no default. */
  readonly format: F
  /** The number of channels. There is no default. */
  readonly channels: C
  /** In Hz. There is no default. */
  readonly sampleRate: number
  /** Default: `'interleaved'`. */
  readonly order?: SampleOrder
  /** Default: `'mono'` for one channel, `'stereo'` for two and `'discrete'` for more. */
  readonly layout?: LayoutInput
  /** Default: `'error'`. */
  readonly nonFinite?: NonFiniteRule
}

/**
 * Options of `toBytes`.
 *
 * @category Accessors
 * @api type
 */
export interface ToBytesOptions {
  /** Default: the dtype's own, little-endian, with three bytes for `i24`. */
  readonly format?: ByteFormat
  /** Default: `'interleaved'`. */
  readonly order?: SampleOrder
  /** What to do if an integer format clips a level beyond ±1. The warning goes to the console. Default: `'warn'`. */
  readonly onClip?: 'warn' | 'error' | 'ignore'
}

const KINDS = { s: 'signed', u: 'unsigned', f: 'float' } as const
const FORMAT_NAME = /^(?:[su]8|(?:[su](?:16|24|32)|f(?:32|64))[lb]e|[su]24[lb]e-(?:low|high))$/

export function checkByteFormat(name: unknown): PcmFormat {
  if (name === 'alaw' || name === 'mulaw') return { kind: name, width: 1, bigEndian: false }
  if (typeof name !== 'string' || !FORMAT_NAME.test(name)) {
    const grid = "s16, u16, s24, u24, s32, u32, f32 or f64 followed by le or be, as in 's16le'"
    return reject('format', name, `'s8', 'u8', 'alaw', 'mulaw', or ${grid}; 24 bits in four bytes end in -low or -high`)
  }
  const format = { kind: KINDS[name[0] as keyof typeof KINDS], bigEndian: name.includes('be') }
  if (name.endsWith('-low')) return { ...format, width: 4, highPadBits: 8 }
  if (name.endsWith('-high')) return { ...format, width: 4, lowPadBytes: 1 }
  return { ...format, width: parseInt(name.slice(1)) / 8 }
}

/** Pairs each part of `bytes` with the planes interleaved in it: one part in all, or one per channel if planar. */
function partsOf(bytes: Uint8Array, planes: readonly Plane[], order: SampleOrder): [Uint8Array, readonly Plane[]][] {
  if (order === 'interleaved') return [[bytes, planes]]
  return planes.map((plane, channel) => [bytes.subarray((channel * bytes.length) / planes.length), [plane]])
}

/**
 * Audio from headerless samples, at any byte offset, in the narrowest dtype that loses nothing. The spare byte of 24
 * bits in four is ignored. For a file with a header, use `read` or `decodeWav`.
 *
 * @throws `FormatError` unless the bytes are a whole number of frames. `InvariantError` if there are none, or a float
 * is not finite.
 * @example
 * ```ts
 * const bytes = Uint8Array.of(0x40, 0x00, 0xff, 0xff)
 * AudioSamples.fromBytes(bytes, { format: 's16be', channels: 1, sampleRate: 8000 }).channelData(0) // => [16384, -1]
 * ```
 * @category Constructors
 * @api static
 */
export function fromBytes<F extends ByteFormat, C extends number>(
  bytes: Uint8Array | DataView | ArrayBuffer,
  options: FromBytesOptions<F, C>,
): AudioSamples<ByteFormatDType<F>, C> {
  const data =
    asBytes(bytes) ?? reject('bytes', bytes, 'a Uint8Array or an ArrayBuffer; fromInterleaved() takes samples')
  const given = checkOptions(options, ['format', 'channels', 'sampleRate', 'order', 'layout', 'nonFinite'])
  const format = checkByteFormat(given.format)
  const channelCount = checkChannelCount(given.channels)
  const sampleRate = checkSampleRate(given.sampleRate)
  const { order = 'interleaved' } = given
  const layout = checkLayout(given.layout, channelCount, checkChoice('order', order, SAMPLE_ORDERS))
  const nonFinite = checkNonFiniteRule(given.nonFinite)
  const count = data.length / (channelCount * format.width)
  if (!Number.isInteger(count)) {
    const frame = `a frame of ${counted(channelCount, 'channel')} of ${given.format} has ${channelCount * format.width}`
    const fix = 'check format and channels, or drop the last part'
    fail('FormatError', `got ${counted(data.length, 'byte')}, and ${frame}; ${fix}`)
  }
  checkSize(channelCount, count)
  const dtype = dtypeOfPcm(format) as ByteFormatDType<F>
  const planes = allocatePlanes<DType>(dtype, channelCount, count)
  partsOf(data, planes, order).forEach(([part, rows], firstChannel) =>
    decodePcm(part, format, { planes: rows, dtype, start: 0, count }, nonFiniteHandler(nonFinite, 0, firstChannel)),
  )
  return createAudio({ dtype, sampleRate, layout, planes })
}

/**
 * Headerless samples. A format of another depth keeps the level, as {@link AudioSamples.convert} does.
 *
 * @throws `InvariantError` if an integer format clips a level beyond ±1 and `onClip` is `'error'`.
 * @example
 * ```ts
 * AudioSamples.fromMono([0.5, -1], { sampleRate: 8000 }).toBytes({ format: 's16le' }) // => [0, 64, 0, 128]
 * ```
 * @category Accessors
 * @api method
 */
export function toBytes(audio: AudioSamples, options?: ToBytesOptions): Uint8Array<ArrayBuffer> {
  const { format: name, order = 'interleaved', onClip = 'warn' } = checkOptions(options, ['format', 'order', 'onClip'])
  const { dtype, frameCount: count, channelCount } = audio
  const format = name === undefined ? pcmOfDType(dtype) : checkByteFormat(name)
  checkChoice('order', order, SAMPLE_ORDERS)
  checkChoice('onClip', onClip, ['warn', 'error', 'ignore'])
  const bytes = new Uint8Array(count * channelCount * format.width)
  let saturated = 0
  for (const [part, planes] of partsOf(bytes, planesOf(audio), order)) {
    saturated += encodePcm({ planes, dtype, start: 0, count }, format, part)
  }
  if (saturated === 0 || onClip === 'ignore') return bytes
  const message = `clipped ${counted(saturated, 'sample')} at full scale (saturated); call normalize() first`
  if (onClip === 'error') fail('InvariantError', message)
  printWarning(`toBytes: ${message}`)
  return bytes
}
