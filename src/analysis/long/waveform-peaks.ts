import { allocatePlane, precisionOf } from '../../base/dtype.js'
import { checkOptions } from '../../checks/arguments.js'
import { GrowingList } from '../../dsp/music/growing-list.js'
import { trackOf } from '../../dsp/spectral/track.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { createSeries, type Series } from '../../results/series.js'
import { checkChannel } from '../options.js'
import { checkInterval, intervalAxis, Intervals, type IntervalOptions } from './intervals.js'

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
  const { dtype, sampleRate } = input
  const { interval, channel } = checkOptions(options, ['interval', 'channel'])
  const frames = checkInterval(input, interval)
  const pick = checkChannel(input, channel)
  const precision = precisionOf(dtype)
  const [lows, highs] = [new GrowingList(), new GrowingList()]
  let [low, high] = [Infinity, -Infinity]
  const intervals = new Intervals(frames, () => {
    // Adding zero makes -0 into 0, since which of the two is found depends on the blocks.
    lows.push(low + 0)
    highs.push(high + 0)
    low = Infinity
    high = -Infinity
  })

  function push(block: Block): void {
    withBlockIo(precision, 0, (io) => {
      const load = trackOf(pick(block), dtype, sampleRate).bind(io)
      const levels = io.allocate()
      forEachBlock(lengthOf(block), (first, length) => {
        load(first, length, levels)
        intervals.advance(length, (start, count) => {
          const [min, max] = io.extremes(levels + start * io.levelBytes, count)
          low = Math.min(low, min)
          high = Math.max(high, max)
        })
      })
    })
  }

  function seriesOf(name: string, list: GrowingList): Series<'amplitude'> {
    const values = allocatePlane(precision, list.length)
    values.set(list.values)
    return createSeries({ name, unit: 'amplitude', values, time: intervalAxis(list.length, frames, sampleRate) })
  }

  return {
    push,
    finish() {
      intervals.finish()
      return Object.freeze({ min: seriesOf('lowest level', lows), max: seriesOf('highest level', highs) })
    },
  }
}
