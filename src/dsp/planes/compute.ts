// From planes that may be pending, or in reused memory, to plain typed arrays.
import type { DType, Plane, SampleArray } from '../../base/dtype.js'
import { isReused, planesToFill, planeToFill, type Allocate } from '../../base/uncleared.js'
import { LONG_BLOCK_FRAMES } from '../../kernels/blocks.js'
import { scan } from '../../kernels/driver.js'
import { lengthOf, PendingPlane, type Block, type LazyPlane } from '../../kernels/pending.js'

/** Writes all of `plane` into `target`, from index `offset` on. */
export function computeInto(plane: LazyPlane, dtype: DType, target: Plane, offset = 0): void {
  if (!(plane instanceof PendingPlane)) return target.set(plane, offset)
  scan([plane], dtype, (io) => (levels, count, start) => io.store(levels, target, dtype, offset + start, count, true), {
    blockFrames: LONG_BLOCK_FRAMES,
  })
}

/** The planes end to end, in new memory. */
export function joinPlanes<D extends DType>(planes: readonly LazyPlane[], dtype: D): SampleArray<D> {
  const length = planes.reduce((total, plane) => total + plane.length, 0)
  const joined = planeToFill(dtype, length)
  let offset = 0
  for (const plane of planes) {
    computeInto(plane, dtype, joined, offset)
    offset += plane.length
  }
  return joined
}

export const copyOf = <D extends DType>(plane: LazyPlane, dtype: D): SampleArray<D> => joinPlanes([plane], dtype)

/** One or more blocks end to end. A single one is given back as it is. */
export function joinBlocks(blocks: readonly Block[], dtype: DType): Block {
  if (blocks.length === 1) return blocks[0]
  const partsOf = (channel: number): LazyPlane[] => blocks.map((block) => block[channel])
  return blocks[0].map((_, channel) => joinPlanes(partsOf(channel), dtype))
}

const isComputed = (block: Block): block is readonly Plane[] => !block.some((plane) => plane instanceof PendingPlane)

/** The block as typed arrays. Those that are typed arrays already are shared. */
export function computeBlock(block: Block, dtype: DType, allocate: Allocate = planesToFill): readonly Plane[] {
  if (isComputed(block)) return block
  const pending = [...new Set(block)].filter((plane) => plane instanceof PendingPlane)
  const targets = allocate(dtype, pending.length, lengthOf(block))
  pending.forEach((plane, i) => computeInto(plane, dtype, targets[i]))
  return block.map((plane) => (plane instanceof PendingPlane ? targets[pending.indexOf(plane)] : plane))
}

/** The block in a form that stays valid. A stream overwrites its blocks, so whatever holds on to one calls this. */
export function keepBlock(block: Block, dtype: DType): Block {
  return block.map((plane) =>
    isReused(plane instanceof PendingPlane ? plane.stored : plane) ? copyOf(plane, dtype) : plane,
  )
}
