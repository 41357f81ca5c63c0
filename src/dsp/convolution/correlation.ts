// Sums of products of two signals, all in f64 and summed over channels.
import type { DType, Plane } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, nextFastSize, realFftPlan } from '../fft/index.js'
import { allocateSplit } from '../fft/scratch.js'

/** A signal read as (level - its channel's center) × zoom, and as zero outside its frames. */
export interface Term {
  readonly planes: readonly Plane[]
  readonly dtype: DType
  /** Default: zeros. */
  readonly centers?: readonly number[]
  /** A power of two that keeps the products of extreme f64 levels in range. */
  readonly zoom: number
}

/** From `first`, which is at most 0, to `last`, which is at least 0, both included. */
export interface Lags {
  readonly first: number
  readonly last: number
}

/** Below this, the cost of a call outweighs that of a transform. */
const MIN_FFT_SIZE = 2048
/** Transforms beyond this leave the cache, so a smaller share of overlap no longer pays. */
const ROOMY_FFT_SIZE = 1 << 17
/** At 56 bytes a point, the last power of two that fits in working memory. */
const MAX_FFT_SIZE = 1 << 25
/** Leaves a tenth of the largest transform for each block's own frames. */
export const MAX_LAGS = 30_000_000

function loadTerm(io: BlockIo, term: Term, channel: number, start: number, count: number, target: Pointer): void {
  const plane = term.planes[channel]
  const center = term.centers?.[channel] ?? 0
  io.load(plane, term.dtype, start, count, target)
  const [first, end] = [Math.max(0, -start), Math.min(count, plane.length - start)]
  if (term.zoom !== 1) io.kernels.scale(target, count, term.zoom)
  if (center !== 0) io.kernels.remap(target + first * io.levelBytes, end - first, center * term.zoom, 1, 1, 0)
}

function sumOverBlocks(
  a: Term,
  b: Term,
  sumOf: (io: BlockIo, a: Pointer, b: Pointer, count: number) => number,
): number {
  return withBlockIo('f64', 0, (io) => {
    const [first, second] = [io.allocate(), io.allocate()]
    let total = 0
    a.planes.forEach(({ length }, channel) => {
      forEachBlock(length, (start, count) => {
        loadTerm(io, a, channel, start, count, first)
        loadTerm(io, b, channel, start, count, second)
        total += sumOf(io, first, second, count)
      })
    })
    return total
  })
}

export function sumOfProducts(a: Term, b: Term): number {
  return sumOverBlocks(a, b, (io, first, second, count) => io.workspace.kernels.sumOfPairProducts(first, second, count))
}

export function sumOfSquaredErrors(a: Term, b: Term): number {
  return sumOverBlocks(a, b, ({ kernels }, first, second, count) => {
    kernels.addScaled(first, second, count, -1)
    return kernels.sumOfSquares(first, count, 0)
  })
}

/** The lags, no further than `most` either way, at which signals of these lengths overlap. */
export function overlappingLags(aLength: number, bLength: number, most: number): Lags {
  return { first: 0 - Math.min(most, bLength - 1), last: Math.min(most, aLength - 1) }
}

/** The size of the transforms, and how many frames of `b` each one takes. */
function planBlocks(aLength: number, bLength: number, { first, last }: Lags): { size: number; step: number } {
  const lagCount = last - first + 1
  const wanted = Math.max(MIN_FFT_SIZE, 2 * lagCount, Math.min(6 * lagCount, ROOMY_FFT_SIZE))
  const size = nextFastSize(Math.min(wanted, MAX_FFT_SIZE))
  // At this size one transform does it all: whatever wraps around meets the zeros in front of `a`.
  const whole = nextFastSize(Math.max(bLength + last, Math.min(aLength, bLength + last) - first))
  return whole <= size ? { size: whole, step: bLength } : { size, step: size - lagCount + 1 }
}

/** The scratch memory that {@link correlate} takes, which follows the number of lags and not the lengths. */
export function correlationBytes(aLength: number, bLength: number, lags: Lags): number {
  const { size, binCount, workspaceBytes } = realFftPlan(planBlocks(aLength, bLength, lags).size, 'f64')
  return workspaceBytes + bytesFor('f64', size) + 6 * bytesFor('f64', binCount)
}

/**
 * For each of some overlapping lags, the sum over n of a[n + lag] × b[n]. The cross-spectra of blocks are summed and
 * inverted once. The values are valid only during the call of `use`.
 */
export function correlate<A>(a: Term, b: Term, lags: Lags, use: (values: ArrayLike<number>) => A): A {
  const [aLength, bLength] = [a.planes[0].length, b.planes[0].length]
  const { size, step } = planBlocks(aLength, bLength, lags)
  const plan = realFftPlan(size, 'f64')
  return withBlockIo('f64', correlationBytes(aLength, bLength, lags), (io) => {
    const { workspace, kernels } = io
    const fft = plan.bind(workspace)
    const block = io.allocate(size)
    const [x, y, sum] = [0, 1, 2].map(() => allocateSplit(workspace, 'f64', plan.binCount))
    for (const part of [sum.re, sum.im]) io.view(part, plan.binCount).fill(0)
    for (let channel = 0; channel < a.planes.length; channel++) {
      for (let start = 0; start < Math.min(bLength, aLength - lags.first); start += step) {
        loadTerm(io, a, channel, start + lags.first, size, block)
        fft.forward(block, x.re, x.im)
        loadTerm(io, b, channel, start, step, block)
        io.view(block, size).fill(0, step)
        fft.forward(block, y.re, y.im)
        kernels.scale(y.im, plan.binCount, -1)
        kernels.complexMultiplyAdd(x.re, x.im, y.re, y.im, sum.re, sum.im, plan.binCount)
      }
    }
    fft.inverse(sum.re, sum.im, block)
    return use(io.view(block, lags.last - lags.first + 1))
  })
}
