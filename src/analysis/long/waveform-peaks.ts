import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { Series } from '../../results/series.js'
import { intervalMeter } from './interval-levels.js'
import type { IntervalOptions } from './intervals.js'

/**
 * The outline of a waveform, in full scale.
 *
 * @category Analysis
 * @api type
 */
export interface WaveformPeaks {
  /** The lowest level of each interval. */
  readonly min: Series<'amplitude'>
  /** The highest level of each interval. */
  readonly max: Series<'amplitude'>
}

/**
 * The lowest and the highest level in every `interval` seconds, for drawing a long recording. The last interval may be
 * short. Each time is an interval's middle.
 *
 * @throws `ParameterError` if the interval holds no frame. `MismatchError` for several channels and no `channel`.
 * @example
 * ```ts
 * const { min, max } = AudioSamples.fromMono([0.5, -0.25, 1], { sampleRate: 2 }).waveformPeaks({ interval: 1 })
 * min.toArray() // => [-0.25, 1]
 * max.toArray() // => [0.5, 1]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function waveformPeaks(input: Input, options: IntervalOptions): Meter<WaveformPeaks> {
  let low = Infinity
  let high = -Infinity
  const meter = intervalMeter(input, options, {
    names: ['lowest level', 'highest level'],
    add(io, levels, count) {
      const [min, max] = io.extremes(levels, count)
      low = Math.min(low, min)
      high = Math.max(high, max)
    },
    end() {
      // Adding zero makes -0 into 0, since which of the two is found depends on the blocks.
      const extremes = [low + 0, high + 0]
      low = Infinity
      high = -Infinity
      return extremes
    },
  })
  return mapMeter(meter, ([min, max]) => Object.freeze({ min, max }))
}
