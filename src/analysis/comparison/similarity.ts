import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { sumOfProducts, sumOfSquaredErrors, type Term } from '../../dsp/convolution/correlation.js'
import { dbOfAmplitude, dbOfPower } from '../../dsp/levels/decibels.js'
import { momentsOf } from '../../dsp/levels/level-meter.js'
import { meanOf, peakOf, pooled, rmsOf, zoomFor } from '../../dsp/levels/moments.js'
import { checkSameLength } from '../../operations/editing/parts.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching } from '../../value/requirements.js'
import { checkAudio, planesOf } from '../../value/value.js'
import { pooledMoments } from '../statistics/single-statistics.js'

export function termOf(audio: AudioSamples, zoom: number, centers?: readonly number[]): Term {
  return { planes: planesOf(audio), dtype: audio.dtype, zoom, centers }
}

/** The audio less each channel's mean, or `undefined` if that leaves nothing. */
export function centeredTerm(audio: AudioSamples): Term | undefined {
  const channels = momentsOf(planesOf(audio), audio.dtype, ['extremes', 'sum'])
  if (channels.every(({ min, max }) => min === max)) return undefined
  return termOf(audio, pooled(channels).zoom, channels.map(meanOf))
}

function checkPair(audio: AudioSamples, other: AudioSamples, name: string): void {
  checkMatching(audio, checkAudio(other, name))
  checkSameLength(audio, other, 'the other audio')
}

/** The mean of (a - b)², with both multiplied by `zoom` first. */
function zoomedError(a: AudioSamples, b: AudioSamples): { error: number; zoom: number } {
  const peak = (audio: AudioSamples): number => peakOf(pooledMoments(audio, 'extremes'))
  const zoom = a.dtype === 'f64' ? zoomFor(Math.max(peak(a), peak(b))) : 1
  return { error: sumOfSquaredErrors(termOf(a, zoom), termOf(b, zoom)) / (a.frameCount * a.channelCount), zoom }
}

/**
 * Pearson's correlation coefficient, from -1 to 1, over the samples of all channels pooled.
 *
 * @throws `MismatchError` if dtypes, sample rates, channel counts or lengths differ. `InvariantError` if either is
 * constant, as silence is, and so has no correlation.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0, 0.5, -0.5], { sampleRate: 8000 })
 * audio.correlation(audio.scale(-2)) // => -1
 * ```
 * @category Comparison
 * @api method
 */
export function correlation<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other, R>,
  other: Other,
): number {
  checkPair(audio, other, 'other')
  const [a, b] = [audio, other].map((value: AudioSamples, i) => {
    const moments = pooledMoments(value, 'spread')
    if (moments.min === moments.max) {
      const constant = `every level of ${i === 0 ? 'this' : 'the other'} audio is ${moments.min}`
      fail('InvariantError', `${constant}, and a constant has no correlation; compare with mse() instead`)
    }
    const centers = new Array<number>(value.channelCount).fill(meanOf(moments))
    return { term: termOf(value, moments.zoom, centers), size: Math.sqrt(moments.deviations) }
  })
  return Math.max(-1, Math.min(1, sumOfProducts(a.term, b.term) / a.size / b.size))
}

/**
 * The mean of the squared differences, in full scale, over the samples of all channels.
 *
 * @throws `MismatchError` if dtypes, sample rates, channel counts or lengths differ.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, 0], { sampleRate: 8000 })
 * audio.mse(audio.scale(0.5)) // => 0.125
 * ```
 * @category Comparison
 * @api method
 */
export function mse<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other, R>,
  other: Other,
): number {
  checkPair(audio, other, 'other')
  const { error, zoom } = zoomedError(audio, other)
  return error / zoom / zoom
}

/**
 * The power of `reference` over that of the difference between this audio and it, in dB, over all channels. It is
 * Infinity where the two are the same, and otherwise -Infinity for a silent reference.
 *
 * @throws `MismatchError` if dtypes, sample rates, channel counts or lengths differ.
 * @example
 * ```ts
 * const clean = AudioSamples.fromMono([1, -1], { sampleRate: 8000 })
 * clean.add(0.01).snrDb(clean) // ≈ 40.0
 * ```
 * @category Comparison
 * @api method
 */
export function snrDb<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other, R>,
  reference: Other,
): number {
  checkPair(audio, reference, 'reference')
  const { error, zoom } = zoomedError(audio, reference)
  return error === 0 ? Infinity : dbOfAmplitude(rmsOf(pooledMoments(reference, 'squares')) * zoom) - dbOfPower(error)
}
