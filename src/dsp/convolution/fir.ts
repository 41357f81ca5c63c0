import { allocatePlanes, precisionOf, type DType } from '../../base/dtype.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import { copyOf, joinBlocks, keepBlock } from '../planes/compute.js'
import { convolvePlanes } from './convolve.js'
import { convolutionPlan } from './plan.js'

/** The frames buffered before filtering. Each batch transforms the taps and the history again, so batches are large. */
export function firLatency(tapCount: number, dtype: DType): number {
  const { hop, history } = convolutionPlan(tapCount, precisionOf(dtype))
  return Math.max(hop, 4 * history)
}

/**
 * SciPy's `lfilter(taps, 1, x)` on every channel. Blocks lie at fixed frames and the plan depends on the taps alone,
 * which is why the bits do not depend on how the input is split.
 */
export function createFirProcessor(
  taps: Float64Array<ArrayBuffer>,
  dtype: DType,
  channelCount: number,
): BlockProcessor {
  const plan = convolutionPlan(taps.length, precisionOf(dtype))
  const latency = firLatency(taps.length, dtype)
  let backlog: Block[] = []
  let held = 0
  /** How many of the frames held have had their output. */
  let done = 0

  function push(input: Block, last: boolean): Rendered {
    held += lengthOf(input)
    const waiting = held - done
    if (!last && waiting < latency) {
      backlog.push(keepBlock(input, dtype))
      return { planes: allocatePlanes(dtype, channelCount, 0), saturated: 0 }
    }
    const count = last ? waiting : waiting - (waiting % plan.hop)
    const all = joinBlocks([...backlog, input], dtype)
    const signals = all.map((plane) => ({ plane, dtype }))
    const rendered = convolvePlanes(signals, [{ plane: taps, dtype: 'f64' }], dtype, { start: done, count }, plan)
    const spent = last ? held : Math.max(0, done + count - plan.history)
    backlog = [sliceBlock(all, spent).map((plane) => copyOf(plane, dtype))]
    held -= spent
    done += count - spent
    return rendered
  }
  return { push }
}
