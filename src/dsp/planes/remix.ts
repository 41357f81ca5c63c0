import { silentPlane, type DType, type Plane } from '../../base/dtype.js'
import type { Rendered } from '../../kernels/driver.js'
import { blend } from './mixing.js'

/** A plane per row: the sum of the input planes, each times its weight. A row that only picks one shares it. */
export function remixPlanes(input: readonly Plane[], matrix: readonly ArrayLike<number>[], dtype: DType): Rendered {
  const frameCount = input[0].length
  let silence: Plane | undefined
  let saturated = 0
  const planes = matrix.map((row) => {
    const used = input.filter((_, channel) => row[channel] !== 0)
    const weights = Array.from(row).filter((weight) => weight !== 0)
    if (used.length === 0) return (silence ??= silentPlane(dtype, frameCount))
    if (used.length === 1 && weights[0] === 1) return used[0]
    const mixed = blend([{ planes: used, weights }], dtype, frameCount)
    saturated += mixed.saturated
    return mixed.planes[0]
  })
  return { planes, saturated }
}
