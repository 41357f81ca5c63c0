import type { DType } from '../../base/dtype.js'
import { checkAbortSignal } from '../../checks/abort.js'
import {
  checkBoolean,
  checkDType,
  checkInteger,
  checkNumber,
  checkOptions,
  checkSampleRate,
  reject,
} from '../../checks/arguments.js'
import { checkChannelCount } from '../../checks/limits.js'
import { checkOnWarning } from '../../checks/warnings.js'
import { checkRawPcm } from '../../formats/raw.js'
import type { FromBytesOptions } from '../../interchange/bytes.js'
import { checkNonFiniteRule, type NonFiniteRule } from '../../value/raw-samples.js'

/**
 * Options of `decodeWav`, which every way of reading shares. The range is taken first. Channels and rate then change in
 * the finer of the file's dtype and the one asked for, so nothing is rounded to a narrow integer on the way to a float.
 *
 * @category Files
 * @api type
 */
export interface DecodeWavOptions<D extends DType = DType, C extends number = number, R extends number = number> {
  /** As {@link AudioSamples.convert}. Default: the narrowest dtype that loses nothing. */
  readonly dtype?: D
  /** As {@link AudioSamples.toChannelCount}, so 1 is the average of all. Default: the file's. */
  readonly channels?: C
  /** In Hz, as {@link AudioSamples.resample}. Default: the file's. */
  readonly sampleRate?: R
  /** In seconds, as {@link AudioSamples.trim}. Default: 0. */
  readonly start?: number
  /** In seconds, and not past the end of the file unless `clamp` is set. Default: the end of the file. */
  readonly end?: number
  /** Holds a range that reaches outside the file to it, at both ends. One wholly outside still fails. Default: false. */
  readonly clamp?: boolean
  /**
   * A `LimitError` as soon as frames × channels pass this, as decoded or after conversion, whatever the header says. Set
   * it for files that you do not trust. Default: no limit.
   */
  readonly maxSamples?: number
  /** What to do with NaN or an infinity in a file of floats. Default: `'error'`. */
  readonly nonFinite?: NonFiniteRule
  /** Makes each repair of a damaged file a `FormatError` instead of a warning. Default: false. */
  readonly strict?: boolean
  /** Receives each warning. Default: the console. */
  readonly onWarning?: (message: string) => void
}

/**
 * Options of `info`.
 *
 * @category Files
 * @api type
 */
export interface InfoOptions {
  /**
   * Hands what is not built in, such as WMA or AC-3, to your own ffmpeg: `true` for the one on the PATH, or its path.
   * MP4, M4A, WebM, Matroska, ADTS, CAF, AU and SPHERE then go to it too, unless it cannot be run, and so does MP3 in
   * WAV. Default: false.
   */
  readonly ffmpeg?: boolean | string
  /** Stops the call with an `IoError`. Default: none. */
  readonly signal?: AbortSignal
}

/**
 * Options of `read` and `open`.
 *
 * @category Files
 * @api type
 */
export interface ReadOptions<D extends DType = DType, C extends number = number, R extends number = number>
  extends DecodeWavOptions<D, C, R>, InfoOptions {
  /** Reads the bytes as headerless, interleaved PCM. Pieces of a stream may split a sample. Default: find the format. */
  readonly raw?: RawPcm
}

/**
 * Options of `open`.
 *
 * @category Streams
 * @api type
 */
export interface OpenOptions<
  D extends DType = DType,
  C extends number = number,
  R extends number = number,
> extends ReadOptions<D, C, R> {
  /**
   * For bytes that arrive as they are made: stays at most 0.25 s and one codec frame or page behind them, and so does
   * not look for tags at the end. Raw PCM and blocks of audio are always live. Default: false.
   */
  readonly live?: boolean
}

/**
 * How headerless PCM is laid out, as for {@link AudioSamples.fromBytes}.
 *
 * @category Files
 * @api type
 */
export type RawPcm = Pick<FromBytesOptions, 'format' | 'channels' | 'sampleRate' | 'layout'>

export const DECODE_KEYS = [
  'dtype',
  'channels',
  'sampleRate',
  'start',
  'end',
  'clamp',
  'maxSamples',
  'nonFinite',
  'strict',
  'onWarning',
]
export const INFO_KEYS = ['ffmpeg', 'signal']
export const READ_KEYS = [...DECODE_KEYS, ...INFO_KEYS, 'raw']

/** A checked copy. */
export function checkReadOptions(options: OpenOptions | undefined, keys: readonly string[] = READ_KEYS): OpenOptions {
  const copy = checkOptions(options, keys)
  const { dtype, channels, sampleRate, start, end, maxSamples, raw, ffmpeg } = copy
  if (dtype !== undefined) checkDType(dtype)
  if (channels !== undefined) checkChannelCount(channels)
  if (sampleRate !== undefined) checkSampleRate(sampleRate)
  for (const key of ['clamp', 'strict', 'live'] as const) if (copy[key] !== undefined) checkBoolean(key, copy[key])
  if (start !== undefined) checkNumber('start', start, copy.clamp ? {} : { min: 0 })
  if (end !== undefined) checkNumber('end', end, { above: Math.max(0, start ?? 0) })
  if (maxSamples !== undefined && maxSamples !== Infinity) checkInteger('maxSamples', maxSamples, { min: 1 })
  if (raw !== undefined) checkRawPcm(raw)
  if (ffmpeg !== undefined && typeof ffmpeg !== 'boolean' && (typeof ffmpeg !== 'string' || ffmpeg === '')) {
    reject('ffmpeg', ffmpeg, 'true, false or the path of the program')
  }
  checkNonFiniteRule(copy.nonFinite)
  checkOnWarning(copy.onWarning)
  checkAbortSignal(copy.signal)
  return copy
}
