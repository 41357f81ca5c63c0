// Meters that reduce the levels of every interval to a number or two.
import { allocatePlane, precisionOf } from '../../base/dtype.js'
import { checkOptions } from '../../checks/arguments.js'
import { GrowingList } from '../../dsp/music/growing-list.js'
import { trackOf } from '../../dsp/spectral/track.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import { failOverflow } from '../../dsp/spectral/columns.js'
import { lengthOf } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { createSeries, type Series } from '../../results/series.js'
import { checkChannel } from '../options.js'
import { checkInterval, intervalAxis, Intervals, type IntervalOptions } from './intervals.js'

export interface IntervalReducer {
  /** One for each series. */
  readonly names: readonly string[]
  /** Takes some more levels of the current interval. */
  add(io: BlockIo, levels: Pointer, count: number): void
  /** Gives a value for each series, and starts the next interval. */
  end(frameCount: number): readonly number[]
}

export function intervalMeter(
  input: Input,
  options: IntervalOptions,
  reducer: IntervalReducer,
): Meter<Series<'amplitude'>[]> {
  const { dtype, sampleRate } = input
  const { interval, channel } = checkOptions(options, ['interval', 'channel'])
  const frames = checkInterval(input, interval)
  const pick = checkChannel(input, channel)
  const precision = precisionOf(dtype)
  const lists = reducer.names.map(() => new GrowingList())
  const intervals = new Intervals(frames, (frameCount) =>
    reducer.end(frameCount).forEach((value, i) => lists[i].push(value)),
  )
  return {
    push: (block) =>
      withBlockIo(precision, 0, (io) => {
        const load = trackOf(pick(block), dtype, sampleRate).bind(io)
        const levels = io.allocate()
        forEachBlock(lengthOf(block), (first, length) => {
          load(first, length, levels)
          intervals.advance(length, (start, count) => reducer.add(io, levels + start * io.levelBytes, count))
        })
      }),
    finish() {
      intervals.finish()
      return lists.map((list, i) => {
        const values = allocatePlane(precision, list.length)
        values.set(list.values)
        return createSeries({
          name: reducer.names[i],
          unit: 'amplitude',
          values,
          time: intervalAxis(list.length, frames, sampleRate),
        })
      })
    },
  }
}

export function intervalRms(input: Input, options: IntervalOptions): Meter<Series<'amplitude'>> {
  let sum = 0
  const meter = intervalMeter(input, options, {
    names: ['RMS'],
    add(io, pointer, count) {
      // One at a time, so that the sum's bits do not depend on where blocks end.
      const levels = io.view(pointer, count)
      let total = sum
      for (let i = 0; i < count; i++) total += levels[i] * levels[i]
      sum = total
    },
    end(frameCount) {
      const rms = Math.sqrt(sum / frameCount)
      sum = 0
      return Number.isFinite(rms) ? [rms] : failOverflow('f64')
    },
  })
  return mapMeter(meter, ([series]) => series)
}
