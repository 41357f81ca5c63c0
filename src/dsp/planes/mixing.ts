import { DTYPES, type DType } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { LONG_BLOCK_FRAMES } from '../../kernels/blocks.js'
import { render, type BlockSetup, type Rendered } from '../../kernels/driver.js'
import type { LazyPlane } from '../../kernels/pending.js'

/**
 * One output channel: the sum of `planes`, each times its weight, or their mean where there are no weights. A plane
 * shorter than the output goes on as silence.
 */
export interface Blend {
  readonly planes: readonly LazyPlane[]
  readonly weights?: ArrayLike<number> | undefined
}

/** A plane per blend, rounded once. */
export function blend(blends: readonly Blend[], dtype: DType, frameCount: number, allocate?: Allocate): Rendered {
  const setup: BlockSetup = (io) => {
    const { scale, blendPair, remap } = io.kernels
    const term = io.allocate(LONG_BLOCK_FRAMES)
    return (levels, count, start, channel) => {
      const { planes, weights } = blends[channel]
      // Integers sum exactly, so dividing last keeps a mean of full-scale samples within full scale.
      const dividesLast = weights === undefined && !DTYPES[dtype].isFloat
      const factorOf = (i: number): number => weights?.[i] ?? (dividesLast ? 1 : 1 / planes.length)
      io.load(planes[0], dtype, start, count, levels)
      let knownFinite = planes.length === 1 && scale(levels, count, factorOf(0)) === 1
      for (let i = 1; i < planes.length; i++) {
        io.load(planes[i], dtype, start, count, term)
        knownFinite = blendPair(levels, term, count, i === 1 ? factorOf(0) : 1, factorOf(i)) === 1
      }
      if (dividesLast) remap(levels, count, 0, planes.length, 1, 0)
      return knownFinite
    }
  }
  return render({ dtype, channelCount: blends.length, frameCount, blockFrames: LONG_BLOCK_FRAMES }, setup, allocate)
}
