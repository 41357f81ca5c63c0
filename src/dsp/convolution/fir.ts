import { allocatePlanes, precisionOf, type DType } from '../../base/dtype.js'
import type { BlockProcessor, Rendered } from '../../kernels/driver.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import { copyOf, joinBlocks, keepBlock } from '../planes/compute.js'
import { convolvePlanes, type Operand } from './convolve.js'
import { convolutionPlan } from './plan.js'

/** The frames buffered before filtering. Each batch transforms the taps and the history again, so batches are large. */
export function firLatency(tapCount: number, dtype: DType): number {
  const { hop, history } = convolutionPlan(tapCount, precisionOf(dtype))
  return Math.max(hop, 4 * history)
}

/** Which part of the full convolution is wanted: from index `start` up to the one that `endFor` gives for the length. */
export interface ConvolutionSpan {
  readonly start: number
  readonly endFor: (frameCount: number) => number
}

/**
 * Convolves every channel with its kernel, or all with one. By default it is SciPy's `lfilter(taps, 1, x)`. Blocks lie
 * at fixed frames and the plan depends on the kernels alone, which is why the bits do not depend on the pushes.
 */
export function createFirProcessor(
  kernels: readonly Operand[],
  dtype: DType,
  channelCount: number,
  { start, endFor }: ConvolutionSpan = { start: 0, endFor: (frameCount) => frameCount },
): BlockProcessor {
  const tapCount = kernels[0].plane.length
  const plan = convolutionPlan(tapCount, precisionOf(dtype))
  const latency = firLatency(tapCount, dtype)
  let backlog: Block[] = []
  let frameCount = 0
  let firstHeld = 0
  /** The index of the next output. */
  let next = start

  function push(input: Block, last: boolean): Rendered {
    frameCount += lengthOf(input)
    const waiting = frameCount - next
    if (!last && waiting < latency) {
      backlog.push(keepBlock(input, dtype))
      return { planes: allocatePlanes(dtype, channelCount, 0), saturated: 0 }
    }
    const count = last ? endFor(frameCount) - next : waiting - (waiting % plan.hop)
    const all = joinBlocks([...backlog, input], dtype)
    const signals = all.map((plane) => ({ plane, dtype }))
    const rendered = convolvePlanes(signals, kernels, dtype, { start: next - firstHeld, count }, plan)
    next += count
    const spent = last ? Infinity : Math.max(0, next - plan.history - firstHeld)
    backlog = [sliceBlock(all, Math.min(spent, lengthOf(all))).map((plane) => copyOf(plane, dtype))]
    firstHeld += spent
    return rendered
  }
  return { push }
}
