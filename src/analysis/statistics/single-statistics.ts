import { checkNumber } from '../../checks/arguments.js'
import { planesOf } from '../../value/value.js'
import { measure, type Measure } from '../../dsp/levels/level-meter.js'
import { meanOf, peakOf, pooled, rmsOf, stdDevOf, varianceOf, type Moments } from '../../dsp/levels/moments.js'
import { percentileOfLevels } from '../../dsp/levels/percentile.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { crossingRateOf } from './stats.js'

export function pooledMoments(audio: AudioSamples, wanted: Measure): Moments {
  return pooled(measure(planesOf(audio), audio.dtype, [wanted]))
}

/**
 * The largest absolute level of any channel, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).peak() // => 0.5
 * ```
 * @category Statistics
 * @api method plain
 */
export function peak(audio: AudioSamples): number {
  return peakOf(pooledMoments(audio, 'extremes'))
}

/**
 * The lowest level of any channel, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).min() // => -0.5
 * ```
 * @category Statistics
 * @api method plain
 */
export function min(audio: AudioSamples): number {
  return pooledMoments(audio, 'extremes').min
}

/**
 * The highest level of any channel, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).max() // => 0.25
 * ```
 * @category Statistics
 * @api method plain
 */
export function max(audio: AudioSamples): number {
  return pooledMoments(audio, 'extremes').max
}

/**
 * The mean level of all channels, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).mean() // => -0.125
 * ```
 * @category Statistics
 * @api method plain
 */
export function mean(audio: AudioSamples): number {
  return meanOf(pooledMoments(audio, 'sum'))
}

/**
 * The root of the mean square of all channels, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0, 0, 0], { sampleRate: 8000 }).rms() // => 0.5
 * ```
 * @category Statistics
 * @api method plain
 */
export function rms(audio: AudioSamples): number {
  return rmsOf(pooledMoments(audio, 'squares'))
}

/**
 * The population variance of the levels of all channels, in full scale squared.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 1], { sampleRate: 8000 }).variance() // => 0.25
 * ```
 * @category Statistics
 * @api method plain
 */
export function variance(audio: AudioSamples): number {
  return varianceOf(pooledMoments(audio, 'spread'))
}

/**
 * The population standard deviation of the levels of all channels, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 1], { sampleRate: 8000 }).stdDev() // => 0.5
 * ```
 * @category Statistics
 * @api method plain
 */
export function stdDev(audio: AudioSamples): number {
  return stdDevOf(pooledMoments(audio, 'spread'))
}

/**
 * How often neighbouring samples differ in sign, summed over channels. Zero counts as positive.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([1, -1, 0, 1], { sampleRate: 8000 }).zeroCrossings() // => 2
 * ```
 * @category Statistics
 * @api method plain
 */
export function zeroCrossings(audio: AudioSamples): number {
  return pooledMoments(audio, 'crossings').crossings
}

/**
 * Zero crossings per second and per channel.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([1, -1, 0, 1], { sampleRate: 8000 }).zeroCrossingRate() // => 4000
 * ```
 * @category Statistics
 * @api method plain
 */
export function zeroCrossingRate(audio: AudioSamples): number {
  return crossingRateOf(pooledMoments(audio, 'crossings'), audio.sampleRate)
}

/**
 * The median level of all channels, in full scale. It works on a temporary copy of the samples.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 1, 0.25, 0.5], { sampleRate: 8000 }).median() // => 0.375
 * ```
 * @category Statistics
 * @api method plain
 */
export function median(audio: AudioSamples): number {
  return percentile(audio, 50)
}

/**
 * The signed level, in full scale, that `percent` of all samples lie below: linear between neighbours, as in NumPy. It
 * works on a temporary copy of the samples.
 *
 * @throws `ParameterError` unless `percent` is from 0 to 100.
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 1], { sampleRate: 8000 }).percentile(25) // => 0.25
 * ```
 * @category Statistics
 * @api method
 */
export function percentile(audio: AudioSamples, percent: number): number {
  return percentileOfLevels(planesOf(audio), audio.dtype, checkNumber('percent', percent, { min: 0, max: 100 }))
}
