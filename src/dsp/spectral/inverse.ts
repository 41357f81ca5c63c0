// The inverse short-time Fourier transform, by weighted overlap-add (Griffin and Lim, 1984).
import { allocatePlane, type DType, type Plane, type Precision } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import type { Rendered } from '../../kernels/driver.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bytesFor, realFftPlan } from '../fft/index.js'
import { scanColumns, type Columns } from './columns.js'
import { TINY } from './numeric.js'

/** Where windows go in the audio that is to be made. The first starts at frame `start`, which may be negative. */
export interface Synthesis {
  readonly weights: Float64Array
  readonly hop: number
  readonly start: number
  readonly count: number
  readonly dtype: DType
  readonly frameCount: number
  /** Frames whose squared weights add up to less are divided by this instead, and so fade out. */
  readonly minTotal?: number
}

const SPARE_FRAMES = 8192

/** Whether some window gives weight to every frame between two windows' starts, without which they have no inverse. */
export function coversEveryFrame(weights: Float64Array, hop: number): boolean {
  if (hop > weights.length) return false
  const totals = new Float64Array(hop)
  for (let i = 0; i < weights.length; i++) totals[i % hop] += weights[i] * weights[i]
  const least = 1e-10 * totals.reduce((most, total) => Math.max(most, total))
  return totals.every((total) => total > least)
}

/** What {@link bindOverlapAdd} allocates. */
export function overlapAddBytes(precision: Precision, size: number): number {
  const capacity = 2 * size + SPARE_FRAMES
  return (
    realFftPlan(size, precision).workspaceBytes + bytesFor(precision, size, size, size, capacity, capacity, capacity)
  )
}

/** The function takes every complex column in order, and the plane is complete after the last. */
export function bindOverlapAdd(
  io: BlockIo,
  synthesis: Synthesis,
  plane: Plane,
): (column: Pointer, index: number) => void {
  const { weights, hop, start, count, dtype, frameCount, minTotal } = synthesis
  const { workspace, precision, levelBytes, kernels } = io
  const size = weights.length
  const plan = realFftPlan(size, precision)
  const capacity = 2 * size + SPARE_FRAMES
  const fft = plan.bind(workspace)
  const taper = workspace.upload(precision, weights)
  const [levels, squares, finished] = [size, size, capacity].map((length) => io.allocate(length))
  const [sums, totals] = [0, 1].map(() => workspace.allocateZeros(precision, capacity))
  kernels.binProducts(taper, taper, squares, size)
  let base = start

  /** Stores the frames before `end`, to which no later window adds, and moves the rest down. */
  const release = (end: number): void => {
    const length = Math.min(capacity, end - base)
    kernels.scaleInto(sums, finished, length, 1)
    if (minTotal !== undefined) {
      const weighted = io.view(totals, length)
      for (let i = 0; i < length; i++) if (weighted[i] < minTotal) weighted[i] = minTotal
    }
    kernels.binQuotients(finished, totals, length, TINY[precision])
    const [from, to] = [Math.max(0, base), Math.min(frameCount, base + length)]
    io.store(finished + (from - base) * levelBytes, plane, dtype, from, to - from)
    for (const buffer of [sums, totals])
      io.view(buffer, capacity)
        .copyWithin(0, length)
        .fill(0, capacity - length)
    base = end
  }

  return (column, index) => {
    const position = start + index * hop
    if (position + size > base + capacity) release(position)
    fft.inverse(column, column + plan.binCount * levelBytes, levels)
    kernels.binProducts(levels, taper, levels, size)
    kernels.addScaled(sums + (position - base) * levelBytes, levels, size, 1)
    kernels.addScaled(totals + (position - base) * levelBytes, squares, size, 1)
    if (index === count - 1) while (base < frameCount) release(base + capacity)
  }
}

/** One rectangular window from the first frame on needs no adding up, which would take several times the memory. */
function inverseOfWhole(complex: Columns, { weights, dtype, frameCount }: Synthesis): Rendered {
  const plane = allocatePlane(dtype, frameCount)
  const plan = realFftPlan(weights.length, complex.precision)
  let saturated = 0
  scanColumns(complex, plan.workspaceBytes + bytesFor(complex.precision, plan.size), (io, column) => () => {
    const levels = io.allocate(plan.size)
    plan.bind(io.workspace).inverse(column, column + plan.binCount * io.levelBytes, levels)
    io.store(levels, plane, dtype, 0, frameCount)
    saturated = io.saturated
  })
  return { planes: [plane], saturated }
}

/** Frames that no window reaches are silent. */
export function inverseStft(complex: Columns, synthesis: Synthesis): Rendered {
  const { count, start, weights, frameCount } = synthesis
  const isWhole = count === 1 && start === 0 && frameCount <= weights.length && weights.every((weight) => weight === 1)
  if (isWhole) return inverseOfWhole(complex, synthesis)
  const plane = allocatePlane(synthesis.dtype, synthesis.frameCount)
  let saturated = 0
  scanColumns(complex, overlapAddBytes(complex.precision, synthesis.weights.length), (io, column) => {
    const add = bindOverlapAdd(io, synthesis, plane)
    return (index) => {
      add(column, index)
      saturated = io.saturated
    }
  })
  return { planes: [plane], saturated }
}
