import type { DType } from '../../base/dtype.js'
import { checkBoolean, checkDType, checkNumber, checkOptions, checkSampleRate, reject } from '../../checks/arguments.js'
import { checkChannelCount } from '../../checks/limits.js'
import { checkNonFiniteRule, type NonFiniteRule } from '../../value/raw-samples.js'
import { checkAbortSignal } from '../../checks/abort.js'
import { checkOnWarning } from '../../formats/warnings.js'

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
  /** In seconds, and not past the end of the file. Default: the end of the file. */
  readonly end?: number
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
   * Hands what is not built in, such as M4A, WebM or video, to your own ffmpeg: `true` for the one on the PATH, or its
   * path. Default: false.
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
  extends DecodeWavOptions<D, C, R>, InfoOptions {}

export const DECODE_KEYS = ['dtype', 'channels', 'sampleRate', 'start', 'end', 'nonFinite', 'strict', 'onWarning']
export const INFO_KEYS = ['ffmpeg', 'signal']

/** A checked copy. */
export function checkReadOptions(
  options: ReadOptions | undefined,
  keys: readonly string[] = [...DECODE_KEYS, ...INFO_KEYS],
): ReadOptions {
  const copy = { ...checkOptions(options, keys) }
  const { dtype, channels, sampleRate, start, end, strict, ffmpeg } = copy
  if (dtype !== undefined) checkDType(dtype)
  if (channels !== undefined) checkChannelCount(channels)
  if (sampleRate !== undefined) checkSampleRate(sampleRate)
  if (start !== undefined) checkNumber('start', start, { min: 0 })
  if (end !== undefined) checkNumber('end', end, { above: start ?? 0 })
  if (strict !== undefined) checkBoolean('strict', strict)
  if (ffmpeg !== undefined && typeof ffmpeg !== 'boolean' && (typeof ffmpeg !== 'string' || ffmpeg === '')) {
    reject('ffmpeg', ffmpeg, 'true, false or the path of the program')
  }
  checkNonFiniteRule(copy.nonFinite)
  checkOnWarning(copy.onWarning)
  checkAbortSignal(copy.signal)
  return copy
}
