import { DTYPES, precisionOf, type DType } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { transform, type BlockProcessor, type Rendered } from '../../kernels/driver.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import { computeBlock } from './compute.js'
import { createChanger } from './defer.js'

/** The same levels in another dtype. Where the dtype is the same, so is the storage. */
export function convertPlanes(planes: Block, from: DType, to: DType, allocate?: Allocate): Rendered {
  if (from === to) return { planes: computeBlock(planes, from, allocate), saturated: 0 }
  return transform(planes, from, () => () => {}, { dtype: to, allocate })
}

function rounds(from: DType, to: DType): boolean {
  return !DTYPES[to].isFloat && (DTYPES[from].isFloat || DTYPES[from].bits > DTYPES[to].bits)
}

/** Converts, with triangular dither if there is a seed and the conversion rounds to integers. */
export function createConverter(from: DType, to: DType, ditherSeed?: number, allocate?: Allocate): BlockProcessor {
  if (ditherSeed === undefined || !rounds(from, to)) {
    const change = { precision: precisionOf(from, to), dtype: to, bound: (peak: number) => peak, apply() {} }
    return createChanger(from, [change], allocate)
  }
  const step = 1 / DTYPES[to].fullScale
  let position = 0
  return {
    push(planes) {
      const offset = position
      position += lengthOf(planes)
      return transform(
        planes,
        from,
        // Negative stream numbers keep dither apart from generated noise of the same seed.
        (io) => (levels, count, start, channel) =>
          io.workspace.kernels.addDither(levels, count, step, ditherSeed, -1 - channel, offset + start),
        { dtype: to, precision: 'f64', allocate },
      )
    },
  }
}
