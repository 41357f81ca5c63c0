import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { checkNumber } from '../../checks/arguments.js'
import { LevelMeter, momentsOf, type Measure } from '../../dsp/levels/level-meter.js'
import { meanOf, peakOf, pooled, rmsOf, stdDevOf, varianceOf, type Moments } from '../../dsp/levels/moments.js'
import { percentileOfLevels } from '../../dsp/levels/percentile.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { Signal } from '../../value/signal.js'
import { blockOf } from '../../value/value.js'
import { crossingRateOf } from './stats.js'

function pooledMeter<Result>(input: Signal, wanted: Measure, read: (moments: Moments) => Result): Meter<Result> {
  return mapMeter(new LevelMeter(input.dtype, input.channelCount, [wanted]), (channels) => read(pooled(channels)))
}

export function pooledMoments(audio: AudioSamples, wanted: Measure): Moments {
  return pooled(momentsOf(blockOf(audio), audio.dtype, [wanted]))
}

/**
 * The largest absolute level of any channel, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).peak() // => 0.5
 * ```
 * @category Statistics
 * @api meter plain
 */
export function peak(input: Input): Meter<number> {
  return pooledMeter(input, 'extremes', peakOf)
}

/**
 * The lowest level of any channel, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).min() // => -0.5
 * ```
 * @category Statistics
 * @api meter plain
 */
export function min(input: Input): Meter<number> {
  return pooledMeter(input, 'extremes', (moments) => moments.min)
}

/**
 * The highest level of any channel, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).max() // => 0.25
 * ```
 * @category Statistics
 * @api meter plain
 */
export function max(input: Input): Meter<number> {
  return pooledMeter(input, 'extremes', (moments) => moments.max)
}

/**
 * The mean level of all channels, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0.25, -0.5], { sampleRate: 8000 }).mean() // => -0.125
 * ```
 * @category Statistics
 * @api meter plain
 */
export function mean(input: Input): Meter<number> {
  return pooledMeter(input, 'sum', meanOf)
}

/**
 * The root of the mean square of all channels, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0, 0, 0], { sampleRate: 8000 }).rms() // => 0.5
 * ```
 * @category Statistics
 * @api meter plain
 */
export function rms(input: Input): Meter<number> {
  return pooledMeter(input, 'squares', rmsOf)
}

/**
 * The population variance of the levels of all channels, in full scale squared.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 1], { sampleRate: 8000 }).variance() // => 0.25
 * ```
 * @category Statistics
 * @api meter plain
 */
export function variance(input: Input): Meter<number> {
  return pooledMeter(input, 'spread', varianceOf)
}

/**
 * The population standard deviation of the levels of all channels, in full scale.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 1], { sampleRate: 8000 }).stdDev() // => 0.5
 * ```
 * @category Statistics
 * @api meter plain
 */
export function stdDev(input: Input): Meter<number> {
  return pooledMeter(input, 'spread', stdDevOf)
}

/**
 * How often neighbouring samples differ in sign, summed over channels. Zero counts as positive.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([1, -1, 0, 1], { sampleRate: 8000 }).zeroCrossings() // => 2
 * ```
 * @category Statistics
 * @api meter plain
 */
export function zeroCrossings(input: Input): Meter<number> {
  return pooledMeter(input, 'crossings', (moments) => moments.crossings)
}

/**
 * Zero crossings per second and per channel.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([1, -1, 0, 1], { sampleRate: 8000 }).zeroCrossingRate() // => 4000
 * ```
 * @category Statistics
 * @api meter plain
 */
export function zeroCrossingRate(input: Input): Meter<number> {
  return pooledMeter(input, 'crossings', (moments) => crossingRateOf(moments, input.sampleRate))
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
  return percentileOfLevels(blockOf(audio), audio.dtype, checkNumber('percent', percent, { min: 0, max: 100 }))
}
