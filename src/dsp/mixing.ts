import { DTYPES, type DType, type Plane } from '../base/dtype.js'
import { render, type Rendered } from '../kernels/driver.js'

/**
 * One output channel: the sum of `planes`, each times its weight, or their mean where there are no weights. A plane
 * shorter than the output goes on as silence.
 */
export interface Blend {
  readonly planes: readonly Plane[]
  readonly weights?: ArrayLike<number> | undefined
}

/** A plane per blend, rounded once. */
export function blend(blends: readonly Blend[], dtype: DType, frameCount: number): Rendered {
  return render({ dtype, frameCount, channelCount: blends.length }, (io) => {
    const term = io.allocate()
    return (levels, count, start, channel) => {
      const { planes, weights } = blends[channel]
      // Integers sum exactly, so dividing last keeps a mean of full-scale samples within full scale.
      const dividesLast = weights === undefined && !DTYPES[dtype].isFloat
      planes.forEach((plane, i) => {
        const weight = weights?.[i] ?? (dividesLast ? 1 : 1 / planes.length)
        io.load(plane, dtype, start, count, i === 0 ? levels : term)
        if (i > 0) io.kernels.addScaled(levels, term, count, weight)
        else if (weight !== 1) io.kernels.scale(levels, count, weight)
      })
      if (dividesLast) io.kernels.remap(levels, count, 0, planes.length, 1, 0)
    }
  })
}
