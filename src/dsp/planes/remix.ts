import { silentPlane, type DType, type Plane } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import type { Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block, type LazyPlane } from '../../kernels/pending.js'
import { blend, type Blend } from './mixing.js'

/** A plane per row: the sum of the input planes, each times its weight. A row that only picks one shares it. */
export function remixPlanes(
  input: Block,
  matrix: readonly ArrayLike<number>[],
  dtype: DType,
  allocate?: Allocate,
): Rendered<Block> {
  const rows = matrix.map((row) => ({
    planes: input.filter((_, channel) => row[channel] !== 0),
    weights: Array.from(row).filter((weight) => weight !== 0),
  }))
  const sums = rows.filter(({ weights }) => weights.length > 1 || (weights.length === 1 && weights[0] !== 1))
  const { planes, saturated } = blend(sums, dtype, lengthOf(input), allocate)
  let silence: Plane | undefined
  const planeFor = (row: Blend): LazyPlane =>
    planes[sums.findIndex((sum) => sum === row)] ?? row.planes[0] ?? (silence ??= silentPlane(dtype, lengthOf(input)))
  return { planes: rows.map(planeFor), saturated }
}
