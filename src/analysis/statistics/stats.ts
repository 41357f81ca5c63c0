import { dbOfAmplitude } from '../../dsp/levels/decibels.js'
import { ALL_MEASURES, LevelMeter } from '../../dsp/levels/level-meter.js'
import { meanOf, peakOf, pooled, rmsOf, stdDevOf, varianceOf, type Moments } from '../../dsp/levels/moments.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'

/**
 * Statistics of some levels, in full scale whatever the dtype, computed in f64.
 *
 * @category Statistics
 * @api type
 */
export interface LevelStats {
  /** The largest absolute level. */
  readonly peak: number
  /** The peak in dBFS; -Infinity for silence. */
  readonly peakDb: number
  /** The lowest level. */
  readonly min: number
  /** The highest level. */
  readonly max: number
  /** The mean level: the DC offset. */
  readonly mean: number
  /** The root of the mean square. */
  readonly rms: number
  /** The RMS in dBFS, where a full-scale sine reads -3.01; -Infinity for silence. */
  readonly rmsDb: number
  /** The population variance. */
  readonly variance: number
  /** The population standard deviation. */
  readonly stdDev: number
  /** Peak over RMS, as a plain ratio; 0 for silence. */
  readonly crestFactor: number
  /** How often neighbouring samples differ in sign, summed over channels. Zero counts as positive. */
  readonly zeroCrossings: number
  /** Crossings per second and per channel. */
  readonly zeroCrossingRate: number
}

/**
 * Statistics pooled over all channels, with each channel's own.
 *
 * @category Statistics
 * @api type
 */
export interface Stats extends LevelStats {
  /** The same statistics for each channel alone. */
  readonly channels: readonly LevelStats[]
}

export function crossingRateOf({ crossings, count }: Moments, sampleRate: number): number {
  return (crossings * sampleRate) / count
}

function levelStats(moments: Moments, sampleRate: number): LevelStats {
  const [peak, rms] = [peakOf(moments), rmsOf(moments)]
  return Object.freeze({
    peak,
    peakDb: dbOfAmplitude(peak),
    min: moments.min,
    max: moments.max,
    mean: meanOf(moments),
    rms,
    rmsDb: dbOfAmplitude(rms),
    variance: varianceOf(moments),
    stdDev: stdDevOf(moments),
    crestFactor: rms === 0 ? 0 : peak / rms,
    zeroCrossings: moments.crossings,
    zeroCrossingRate: crossingRateOf(moments, sampleRate),
  })
}

/**
 * Every statistic in one pass, pooled over channels and for each channel.
 *
 * @example
 * ```ts
 * const { peak, channels } = AudioSamples.fromChannels([[0.5, -0.5], [0, 1]], { sampleRate: 8000 }).stats()
 * peak // => 1
 * channels[0].rms // => 0.5
 * ```
 * @category Statistics
 * @api meter plain
 */
export function stats(input: Input): Meter<Stats> {
  return mapMeter(new LevelMeter(input.dtype, input.channelCount, ALL_MEASURES), (moments) => {
    const channels = Object.freeze(moments.map((channel) => levelStats(channel, input.sampleRate)))
    return Object.freeze({ ...levelStats(pooled(moments), input.sampleRate), channels })
  })
}
