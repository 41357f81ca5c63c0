import { allocatePlanes, precisionOf, type DType } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Rendered } from '../../kernels/driver.js'
import type { LazyPlane } from '../../kernels/pending.js'
import { convolutionPlan, type ConvolutionPlan, type LevelSource } from './plan.js'

/** One channel, read as levels. */
export interface Operand {
  readonly plane: LazyPlane
  readonly dtype: DType
  /** Read from its end to its start, which turns convolution into correlation. */
  readonly reversed?: boolean
}

/** Indexes of the full result, which has one fewer than both operands together. Beyond it lies silence. */
export interface ResultRange {
  readonly start: number
  readonly count: number
}

/** Bounds the working memory of {@link convolveRange} at about 45 MB. */
const MAX_SEGMENT_TAPS = 1 << 20
const MIN_SEGMENT_TAPS = 6144

function sourceOf(io: BlockIo, { plane, dtype, reversed = false }: Operand): LevelSource {
  return {
    length: plane.length,
    load(start, count, target) {
      io.load(plane, dtype, reversed ? plane.length - start - count : start, count, target)
      if (reversed) io.view(target, count).reverse()
    },
  }
}

function segmentOf(operand: Operand, start: number, count: number): Operand {
  const { plane, reversed } = operand
  const end = Math.min(plane.length, start + count)
  return {
    ...operand,
    plane: reversed ? plane.subarray(plane.length - end, plane.length - start) : plane.subarray(start, end),
  }
}

/**
 * A range of the full convolution of two channels of any lengths, computed in f64 in bounded working memory. A short
 * range of two long channels takes linear time. With `b` reversed, index `b.length - 1 + lag` is SciPy's `correlate`.
 */
export function convolveRange(a: Operand, b: Operand, { start, count }: ResultRange): Float64Array<ArrayBuffer> {
  const [signal, kernel] = a.plane.length >= b.plane.length ? [a, b] : [b, a]
  const tapCount = Math.min(kernel.plane.length, MAX_SEGMENT_TAPS, Math.max(MIN_SEGMENT_TAPS, 3 * count))
  const plan = convolutionPlan(tapCount, 'f64', count)
  const result = new Float64Array(count)
  withBlockIo('f64', plan.workspaceBytes, (io) => {
    const convolver = plan.bind(io)
    for (let delay = 0; delay < kernel.plane.length; delay += tapCount) {
      const segment = segmentOf(kernel, delay, tapCount)
      const first = Math.max(0, start - delay)
      const end = Math.min(start + count - delay, signal.plane.length + segment.plane.length - 1)
      if (first >= end) continue
      convolver.setKernel(sourceOf(io, segment))
      convolver.run(sourceOf(io, signal), first, end, (levels, index, length) => {
        const terms = io.view(levels, length)
        for (let i = 0, at = index + delay - start; i < length; i++, at++) result[at] += terms[i]
      })
    }
  })
  return result
}

/**
 * A range of the full convolution of each signal with its kernel, as planes of `dtype`, computed in that dtype's
 * precision. Either list may hold a single operand, which then serves every channel. Kernels are of one length.
 */
export function convolvePlanes(
  signals: readonly Operand[],
  kernels: readonly Operand[],
  dtype: DType,
  { start, count }: ResultRange,
  plan: ConvolutionPlan = convolutionPlan(kernels[0].plane.length, precisionOf(dtype), count),
): Rendered {
  return withBlockIo(precisionOf(dtype), plan.workspaceBytes, (io) => {
    const planes = allocatePlanes(dtype, Math.max(signals.length, kernels.length), count)
    const convolver = plan.bind(io)
    planes.forEach((plane, channel) => {
      if (channel < kernels.length) convolver.setKernel(sourceOf(io, kernels[channel]))
      convolver.run(sourceOf(io, signals[channel % signals.length]), start, start + count, (levels, index, length) =>
        io.store(levels, plane, dtype, index - start, length),
      )
    })
    return { planes, saturated: io.saturated }
  })
}
