// What a waveform is drawn from: the extremes of the audio, and where it clips.
import { DTYPES, toLevel } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES } from '../../kernels/blocks.js'
import { lengthOf, type LazyPlane } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { PooledColumns } from './pooled-columns.js'

/** The slots of one lane in a column. Columns keep their greatest values, so the low is held negated. */
export const SLOT = { negatedLow: 0, high: 1, clippedLow: 2, clippedHigh: 3 } as const
export const SLOTS_PER_LANE = 4
/** The values of the two slots for clipping. */
export const TOUCHES_FULL_SCALE = 1
export const CLIPS = 2

/** A clean tone may touch full scale, but does not stay there. */
const MIN_CLIPPED_RUN = 3
const MAX_COLUMNS = 16_384

/** `perLane` neighbouring channels share a lane. */
export function envelopeMeter({ dtype, channelCount }: Input, perLane: number): Meter<PooledColumns> {
  const { precision, isFloat, min, max } = DTYPES[dtype]
  const [bottom, top] = isFloat ? [-1, 1] : [toLevel(min, dtype), toLevel(max, dtype)]
  const columns = new PooledColumns(Math.ceil(channelCount / perLane) * SLOTS_PER_LANE, MAX_COLUMNS)
  /** Per channel, how many of the latest samples were at the bottom, and how many at the top. */
  const runs = new Float64Array(2 * channelCount)
  let frameCount = 0

  function addPlane(io: BlockIo, levels: number, plane: LazyPlane, channel: number): void {
    const lane = Math.floor(channel / perLane) * SLOTS_PER_LANE
    const samples = io.view(levels, BLOCK_FRAMES)

    function clippingAt(rail: number, extreme: number, run: number, count: number): number {
      if (extreme !== rail) {
        runs[run] = 0
        return extreme * rail > 1 ? CLIPS : 0
      }
      let longest = 0
      for (let i = 0; i < count; i++) {
        runs[run] = samples[i] === rail ? runs[run] + 1 : 0
        longest = Math.max(longest, runs[run])
      }
      return longest >= MIN_CLIPPED_RUN ? CLIPS : TOUCHES_FULL_SCALE
    }

    for (let start = 0; start < plane.length;) {
      const frame = frameCount + start
      const count = Math.min(BLOCK_FRAMES, plane.length - start, columns.columnEnd(frame) - frame)
      io.load(plane, dtype, start, count, levels)
      const [low, high] = io.extremes(levels, count)
      columns.keep(frame, lane + SLOT.negatedLow, -low)
      columns.keep(frame, lane + SLOT.high, high)
      columns.keep(frame, lane + SLOT.clippedLow, clippingAt(bottom, low, 2 * channel, count))
      columns.keep(frame, lane + SLOT.clippedHigh, clippingAt(top, high, 2 * channel + 1, count))
      start += count
    }
  }

  return {
    push(block) {
      columns.growTo(frameCount + lengthOf(block))
      withBlockIo(precision, 0, (io) => {
        const levels = io.allocate()
        block.forEach((plane, channel) => addPlane(io, levels, plane, channel))
      })
      frameCount += lengthOf(block)
    },
    finish: () => columns,
  }
}
