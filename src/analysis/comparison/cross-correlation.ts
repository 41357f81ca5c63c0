import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkBoolean, checkInteger, checkOptions } from '../../checks/arguments.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching } from '../../value/requirements.js'
import { checkAudio } from '../../value/value.js'
import { correlate, overlappingLags } from '../../dsp/convolution/correlation.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { pooledMoments } from '../statistics/single-statistics.js'
import { termOf } from './similarity.js'

/**
 * Options of `crossCorrelation` and `autocorrelation`.
 *
 * @category Comparison
 * @api type
 */
export interface LagCorrelationOptions {
  /** Divides by the root of the product of the two energies, so that values lie from -1 to 1. Default: `false`. */
  readonly normalize?: boolean
}

/**
 * A correlation at each lag. Both arrays are frozen, and of one length.
 *
 * @category Comparison
 * @api type
 */
export interface LagCorrelation {
  /** In frames, from `-maxLagFrames` to `maxLagFrames`. */
  readonly lags: readonly number[]
  /** Sums of products of levels in full scale, or from -1 to 1 if normalised. */
  readonly values: readonly number[]
}

/** The result lives on the JavaScript heap, and a full heap ends the process. */
const MAX_LAG_FRAMES = 1 << 23

function checkMaxLag(maxLagFrames: number): void {
  if (checkInteger('maxLagFrames', maxLagFrames, { min: 0 }) <= MAX_LAG_FRAMES) return
  fail('LimitError', `maxLagFrames is ${maxLagFrames}, past the limit of 2^23; ask for fewer, or use delayTo()`)
}

function correlationOver(
  audio: AudioSamples,
  other: AudioSamples,
  maxLagFrames: number = Math.max(audio.frameCount, other.frameCount) - 1,
  options: LagCorrelationOptions | undefined,
): LagCorrelation {
  checkMaxLag(maxLagFrames)
  const { normalize = false } = checkOptions(options, ['normalize'])
  const isSymmetric = audio === other
  const a = pooledMoments(audio, 'squares')
  const b = isSymmetric ? a : pooledMoments(other, 'squares')
  const size = Math.sqrt(a.squares) * Math.sqrt(b.squares)
  if (checkBoolean('normalize', normalize) && size === 0) {
    fail('InvariantError', 'normalize would divide by the energy of silence, which is zero; leave it out')
  }
  const finish = (sum: number): number =>
    (normalize ? Math.max(-1, Math.min(1, sum / size)) : sum / a.zoom / b.zoom) + 0
  const overlapping = overlappingLags(audio.frameCount, other.frameCount, maxLagFrames)
  const { first, last } = isSymmetric ? { ...overlapping, first: 0 } : overlapping
  const lags = new Array<number>(2 * maxLagFrames + 1).fill(0).map((_, i) => i - maxLagFrames)
  const values = correlate(termOf(audio, a.zoom), termOf(other, b.zoom), { first, last }, (sums) =>
    lags.map((signed) => {
      const lag = isSymmetric ? Math.abs(signed) : signed
      return lag < first || lag > last ? 0 : finish(sums[lag - first])
    }),
  )
  return Object.freeze({ lags: Object.freeze(lags), values: Object.freeze(values) })
}

/**
 * For each lag up to `maxLagFrames` either way, the sum over n of this[n + lag] × other[n], as
 * `scipy.signal.correlate(this, other)`: the peak is at a positive lag when this one is late. Channels are summed, and
 * lengths may differ; lags at which nothing overlaps give 0. It runs by FFT in f64, in memory that follows the number of
 * lags and not the length.
 *
 * @param maxLagFrames Default: the longer length less one, which takes in every lag with an overlap.
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `InvariantError` for `normalize` on silence.
 * `LimitError` if `maxLagFrames` is past 2^23.
 * @example
 * ```ts
 * const late = AudioSamples.fromMono([0, 1, 0], { sampleRate: 8000 })
 * const { lags, values } = late.crossCorrelation(late.withSamples([[1, 0, 0]]), 1)
 * lags // => [-1, 0, 1]
 * values // ≈ [0, 0, 1.000]
 * ```
 * @category Comparison
 * @api method
 */
export function crossCorrelation<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other, R>,
  other: Other,
  maxLagFrames?: number,
  options?: LagCorrelationOptions,
): LagCorrelation {
  checkMatching(audio, checkAudio(other, 'other'))
  return correlationOver(audio, other, maxLagFrames, options)
}

/**
 * The {@link AudioSamples.crossCorrelation} of the audio with itself, which is symmetric about lag 0.
 *
 * @param maxLagFrames Default: the length less one.
 * @throws `InvariantError` for `normalize` on silence. `LimitError` if `maxLagFrames` is past 2^23.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3], { sampleRate: 8000 }).autocorrelation(2).values // ≈ [3, 8, 14.000, 8, 3]
 * ```
 * @category Comparison
 * @api method
 */
export function autocorrelation(
  audio: AudioSamples,
  maxLagFrames?: number,
  options?: LagCorrelationOptions,
): LagCorrelation {
  return correlationOver(audio, audio, maxLagFrames, options)
}
