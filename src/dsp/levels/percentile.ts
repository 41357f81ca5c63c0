import { toLevel, type DType, type Plane } from '../../base/dtype.js'
import type { Block } from '../../kernels/pending.js'
import { joinPlanes } from '../planes/compute.js'

/** Hoare's selection: afterwards `values[rank]` is in its sorted place, with nothing smaller after it. */
function select(values: Plane, rank: number): void {
  let [low, high] = [0, values.length - 1]
  // Scattered pivots keep the time linear on the ramps and periodic signals that defeat a fixed choice.
  for (let scatter = 1; low < high; scatter = (scatter * 48_271) % 0x7fff_ffff) {
    const pivot = values[low + (scatter % (high - low + 1))]
    let [left, right] = [low, high]
    while (left <= right) {
      while (values[left] < pivot) left++
      while (values[right] > pivot) right--
      if (left > right) break
      const moved = values[left]
      values[left++] = values[right]
      values[right--] = moved
    }
    if (rank <= right) high = right
    else if (rank >= left) low = left
    else return
  }
}

/** NumPy's default percentile, linear between neighbours, of finite values. It reorders them. */
export function percentileInPlace(values: Plane, percent: number): number {
  const position = (percent / 100) * (values.length - 1)
  const rank = Math.floor(position)
  select(values, rank)
  if (position === rank) return values[rank]
  let next = Infinity
  for (let i = rank + 1; i < values.length; i++) if (values[i] < next) next = values[i]
  const share = position - rank
  return next === values[rank] ? next : values[rank] * (1 - share) + next * share
}

/** The percentile of all the planes' levels together. */
export function percentileOfLevels(planes: Block, dtype: DType, percent: number): number {
  return toLevel(percentileInPlace(joinPlanes(planes, dtype), percent), dtype)
}
