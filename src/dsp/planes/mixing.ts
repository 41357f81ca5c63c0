import { DTYPES, silentPlane, type DType, type Plane } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { LONG_BLOCK_FRAMES } from '../../kernels/blocks.js'
import { render, type BlockSetup, type Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block, type LazyPlane } from '../../kernels/pending.js'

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
