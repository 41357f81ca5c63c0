import { DTYPES, precisionOf, type DType, type Plane } from '../../base/dtype.js'
import { planeToFill } from '../../base/uncleared.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Rendered } from '../../kernels/driver.js'
import { SWEEP_FRAMES } from '../levels/level-map.js'

/**
 * One output channel: the sum of `planes`, each times its weight, or their mean where there are no weights. A plane
 * shorter than the output goes on as silence.
 */
export interface Blend {
  readonly planes: readonly Plane[]
  readonly weights?: ArrayLike<number> | undefined
}

function blendPlane(io: BlockIo, { planes, weights }: Blend, dtype: DType, frameCount: number): Plane {
  // Integers sum exactly, so dividing last keeps a mean of full-scale samples within full scale.
  const dividesLast = weights === undefined && !DTYPES[dtype].isFloat
  const factors = Float64Array.from(planes, (_, i) => weights?.[i] ?? (dividesLast ? 1 : 1 / planes.length))
  const { scale, blendPair, remap } = io.kernels
  const [levels, term] = [io.allocate(SWEEP_FRAMES), io.allocate(SWEEP_FRAMES)]
  const result = planeToFill(dtype, frameCount)
  for (let start = 0; start < frameCount; start += SWEEP_FRAMES) {
    const count = Math.min(SWEEP_FRAMES, frameCount - start)
    io.load(planes[0], dtype, start, count, levels)
    let knownFinite = planes.length === 1 && scale(levels, count, factors[0]) === 1
    for (let i = 1; i < planes.length; i++) {
      io.load(planes[i], dtype, start, count, term)
      knownFinite = blendPair(levels, term, count, i === 1 ? factors[0] : 1, factors[i]) === 1
    }
    if (dividesLast) remap(levels, count, 0, planes.length, 1, 0)
    io.store(levels, result, dtype, start, count, knownFinite)
  }
  return result
}

/** A plane per blend, rounded once. */
export function blend(blends: readonly Blend[], dtype: DType, frameCount: number): Rendered {
  return withBlockIo(precisionOf(dtype), DTYPES.f64.bytes * SWEEP_FRAMES, (io) => ({
    planes: blends.map((item) => io.workspace.scoped(() => blendPlane(io, item, dtype, frameCount))),
    saturated: io.saturated,
  }))
}
