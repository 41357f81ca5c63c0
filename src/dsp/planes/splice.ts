import { allocatePlane, DTYPES, precisionOf, type DType, type Plane } from '../../base/dtype.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { Rendered } from '../../kernels/driver.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import { computeInto } from './compute.js'

/**
 * Frames `start` up to `end` of each plane, where frames outside it hold the raw value `fill`, silence by default. A
 * stretch that lies inside shares storage.
 */
export function stretchOf(
  planes: Block,
  dtype: DType,
  start: number,
  end: number,
  fill: number = DTYPES[dtype].center,
): Block {
  if (start >= 0 && end <= lengthOf(planes)) return sliceBlock(planes, start, end)
  return sliceBlock(planes, Math.max(0, start), Math.max(0, end)).map((inside) => {
    const stretch = allocatePlane(dtype, end - start)
    const offset = Math.min(stretch.length, Math.max(0, -start))
    computeInto(inside, dtype, stretch, offset)
    return fill === 0 ? stretch : stretch.fill(fill, 0, offset).fill(fill, offset + inside.length)
  })
}

/** Adds `added` times `factor` from frame `at` on, as far as it fits, in place: the planes must not be shared yet. */
export function addInto(planes: readonly Plane[], added: Block, dtype: DType, at: number, factor: number): Rendered {
  const length = Math.min(added[0].length, planes[0].length - at)
  return withBlockIo(precisionOf(dtype), 0, (io) => {
    const [levels, term] = [io.allocate(), io.allocate()]
    planes.forEach((plane, channel) => {
      forEachBlock(length, (offset, count) => {
        io.load(plane, dtype, at + offset, count, levels)
        io.load(added[channel], dtype, offset, count, term)
        io.kernels.addScaled(levels, term, count, factor)
        io.store(levels, plane, dtype, at + offset, count)
      })
    })
    return { planes, saturated: io.saturated }
  })
}

/** The plane `count` times over. */
export function repeatPlane(plane: Plane, dtype: DType, count: number): Plane {
  const repeated = new DTYPES[dtype].Array(plane.length * count)
  repeated.set(plane)
  for (let done = plane.length; done < repeated.length; done *= 2) repeated.copyWithin(done, 0, done)
  return repeated
}
