import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { transform, type BlockProcessor, type Rendered } from '../../kernels/driver.js'

/** The same levels in another dtype. Where the dtype is the same, so is the storage. */
export function convertPlanes(planes: readonly Plane[], from: DType, to: DType): Rendered {
  return from === to ? { planes, saturated: 0 } : transform(planes, from, () => () => {}, { dtype: to })
}

function rounds(from: DType, to: DType): boolean {
  return !DTYPES[to].isFloat && (DTYPES[from].isFloat || DTYPES[from].bits > DTYPES[to].bits)
}

/** Converts, with triangular dither if there is a seed and the conversion rounds to integers. */
export function createConverter(from: DType, to: DType, ditherSeed?: number): BlockProcessor {
  if (ditherSeed === undefined || !rounds(from, to)) return { push: (planes) => convertPlanes(planes, from, to) }
  const step = 1 / DTYPES[to].fullScale
  let position = 0
  return {
    push(planes) {
      const offset = position
      position += planes[0].length
      return transform(
        planes,
        from,
        // Negative stream numbers keep dither apart from generated noise of the same seed.
        (io) => (levels, count, start, channel) =>
          io.workspace.kernels.addDither(levels, count, step, ditherSeed, -1 - channel, offset + start),
        { dtype: to, precision: 'f64' },
      )
    },
  }
}
