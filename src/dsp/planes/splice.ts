import { allocatePlane, DTYPES, type DType, type Plane } from '../../base/dtype.js'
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

/** The plane `count` times over. */
export function repeatPlane(plane: Plane, dtype: DType, count: number): Plane {
  const repeated = new DTYPES[dtype].Array(plane.length * count)
  repeated.set(plane)
  for (let done = plane.length; done < repeated.length; done *= 2) repeated.copyWithin(done, 0, done)
  return repeated
}
