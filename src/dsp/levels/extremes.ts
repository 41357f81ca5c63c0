import type { DType } from '../../base/dtype.js'
import { LONG_BLOCK_FRAMES } from '../../kernels/blocks.js'
import { scan, type BlockSetup } from '../../kernels/driver.js'
import type { LazyPlane } from '../../kernels/pending.js'

export interface Extremes {
  readonly min: number
  readonly max: number
}

/** Planes never change, so each is measured once. */
const measured = /* @__PURE__ */ new WeakMap<LazyPlane, Extremes>()

export const knownExtremes = (plane: LazyPlane): Extremes | undefined => measured.get(plane)

/** The lowest and the highest level of a plane that is not empty. */
export function extremesOf(plane: LazyPlane, dtype: DType): Extremes {
  const known = measured.get(plane)
  if (known) return known
  const found = { min: Infinity, max: -Infinity }
  const widen: BlockSetup = (io) => (levels, count) => {
    const [min, max] = io.extremes(levels, count)
    found.min = Math.min(found.min, min)
    found.max = Math.max(found.max, max)
  }
  scan([plane], dtype, widen, { blockFrames: LONG_BLOCK_FRAMES })
  measured.set(plane, found)
  return found
}
