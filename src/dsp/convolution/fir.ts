import { allocatePlanes, precisionOf, type DType, type Plane } from '../../base/dtype.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import { joinPlanes } from '../planes/interleave.js'
import { convolvePlanes } from './convolve.js'
import { convolutionPlan } from './plan.js'

/**
 * SciPy's `lfilter(taps, 1, x)` on every channel. Blocks lie at fixed frames and the plan depends on the taps alone,
 * which is why the bits do not depend on the pushes.
 */
export function createFirProcessor(
  taps: Float64Array<ArrayBuffer>,
  dtype: DType,
  channelCount: number,
): BlockProcessor {
  const plan = convolutionPlan(taps.length, precisionOf(dtype))
  // Each run transforms the taps and the history anew, so it waits for enough frames to outweigh that.
  const minRun = Math.max(plan.hop, 4 * plan.history)
  let backlog: Plane[][] = Array.from({ length: channelCount }, () => [])
  let held = 0
  /** How many of the frames held have had their output. */
  let done = 0

  function push(input: readonly Plane[], last: boolean): Rendered {
    backlog.forEach((pieces, channel) => pieces.push(input[channel]))
    held += input[0].length
    const waiting = held - done
    if (!last && waiting < minRun) return { planes: allocatePlanes(dtype, channelCount, 0), saturated: 0 }
    const count = last ? waiting : waiting - (waiting % plan.hop)
    const signals = backlog.map((pieces) => ({
      plane: pieces.length > 1 ? joinPlanes(pieces, dtype) : pieces[0],
      dtype,
    }))
    const rendered = convolvePlanes(signals, [{ plane: taps, dtype: 'f64' }], dtype, { start: done, count }, plan)
    const spent = last ? held : Math.max(0, done + count - plan.history)
    backlog = signals.map(({ plane }) => [plane.slice(spent)])
    held -= spent
    done += count - spent
    return rendered
  }
  return { push }
}
