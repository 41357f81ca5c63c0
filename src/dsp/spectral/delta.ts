import { allocatePlane } from '../../base/dtype.js'
import { precisionOfValues, type Floats } from './numeric.js'

/** Savitzky-Golay weights for the derivative of a fitted polynomial of the same order. */
function derivativeWeights(width: number, order: 1 | 2): number[] {
  const reach = (width - 1) / 2
  const meanSquare = (reach * (reach + 1)) / 3
  const basis = Array.from({ length: width }, (_, i) =>
    order === 1 ? i - reach : (i - reach) * (i - reach) - meanSquare,
  )
  const energy = basis.reduce((total, value) => total + value * value, 0)
  return basis.map((value) => (order * value) / energy)
}

/** The derivative along time of each of `rowCount` rows. Windows near an end take that of the nearest whole fit. */
export function deltaOf(values: Floats, rowCount: number, width: number, order: 1 | 2): Floats {
  const weights = derivativeWeights(width, order)
  const windowCount = values.length / rowCount
  const result = allocatePlane(precisionOfValues(values), values.length)
  for (let window = 0; window < windowCount; window++) {
    const first = Math.min(windowCount - width, Math.max(0, window - (width - 1) / 2))
    for (let row = 0; row < rowCount; row++) {
      let sum = 0
      for (let i = 0; i < width; i++) sum += weights[i] * values[(first + i) * rowCount + row]
      result[window * rowCount + row] = sum
    }
  }
  return result
}
