import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkOptions } from '../../checks/arguments.js'
import { toFrames } from '../../checks/time.js'
import { correlate, MAX_LAGS, overlappingLags, type Term } from '../../dsp/convolution/correlation.js'
import { stretchOf } from '../../dsp/planes/splice.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching } from '../../value/requirements.js'
import { checkAudio, derive, planesOf } from '../../value/value.js'
import { centeredTerm } from './similarity.js'

/**
 * Options of `delayTo` and `alignTo`.
 *
 * @category Comparison
 * @api type
 */
export interface DelayOptions {
  /** How far to look either way, in seconds. It bounds the memory too. Default: every delay at which the two overlap. */
  readonly maxDelay?: number
}

/** A steady tone matches its inverse half a period away, so an inverted match must be clearly the better one. */
const INVERTED_WEIGHT = 0.98
/** Peaks closer than this differ only by rounding. */
const TIE = 1 + 1e-12

/** The audio with its DC offset removed, since an offset would favour the delay with the most overlap. */
function checkVarying(audio: AudioSamples, name: string): Term {
  const fix = 'use a stretch with sound in it'
  return (
    centeredTerm(audio) ?? fail('InvariantError', `${name} is constant, as silence is, so no delay fits best; ${fix}`)
  )
}

/** Of equal peaks, the one nearest to lag 0. */
function bestLag(values: ArrayLike<number>, firstLag: number): number {
  const score = (i: number): number => Math.max(values[i], -INVERTED_WEIGHT * values[i])
  let highest = 0
  for (let i = 0; i < values.length; i++) highest = Math.max(highest, score(i))
  let best = Infinity
  for (let i = 0; i < values.length; i++) {
    if (score(i) * TIE >= highest && Math.abs(i + firstLag) <= Math.abs(best)) best = i + firstLag
  }
  return best
}

function delayInFrames(audio: AudioSamples, reference: AudioSamples, options: DelayOptions | undefined): number {
  checkMatching(audio, checkAudio(reference, 'reference'))
  const { maxDelay } = checkOptions(options, ['maxDelay'])
  const most = maxDelay === undefined ? Infinity : toFrames('maxDelay', maxDelay, audio.sampleRate)
  const lags = overlappingLags(audio.frameCount, reference.frameCount, most)
  const lagCount = lags.last - lags.first + 1
  if (lagCount > MAX_LAGS) {
    const longest = Math.floor((MAX_LAGS - 1) / 2 / audio.sampleRate)
    const fix = `pass a maxDelay of at most ${longest} s`
    fail('LimitError', `${lagCount} delays to try is past the limit of ${MAX_LAGS}; ${fix}`)
  }
  const [a, b] = [checkVarying(audio, 'this audio'), checkVarying(reference, 'the reference')]
  return correlate(a, b, lags, (values) => bestLag(values, lags.first))
}

/**
 * By how many seconds this audio comes after `reference`, to the nearest frame; negative if it comes before. It is the
 * peak of their cross-correlation, summed over channels, so lengths, gains, offsets and polarity may differ. Unrelated
 * sounds have a peak too: {@link AudioSamples.correlation} after `alignTo` tells how good the match is.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `InvariantError` if either is constant.
 * `LimitError` past 30 million delays to try: pass `maxDelay`.
 * @example
 * ```ts
 * const click = AudioSamples.fromMono([0, 1, -1, 0], { sampleRate: 4 })
 * click.pad({ start: 0.5 }).delayTo(click) // => 0.5
 * ```
 * @category Comparison
 * @api method
 */
export function delayTo<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other, R>,
  reference: Other,
  options?: DelayOptions,
): number {
  return delayInFrames(audio, reference, options) / audio.sampleRate
}

/**
 * This audio moved by its {@link AudioSamples.delayTo}, then sliced or padded with silence to the length of `reference`,
 * so that the two can be compared frame by frame. Its samples do not change.
 *
 * @throws As `delayTo`.
 * @example
 * ```ts
 * const click = AudioSamples.fromMono([0, 1, -1, 0], { sampleRate: 4 })
 * click.pad({ start: 0.5 }).alignTo(click).equals(click) // => true
 * ```
 * @category Comparison
 * @api method
 */
export function alignTo<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other, R>,
  reference: Other,
  options?: DelayOptions,
): AudioSamples<D, C, R> {
  const delay = delayInFrames(audio, reference, options)
  return derive(audio, { planes: stretchOf(planesOf<DType>(audio), audio.dtype, delay, delay + reference.frameCount) })
}
