// Per-channel energy normalization (Wang and others, 2017), with librosa's defaults.
import { allocatePlane } from '../../base/dtype.js'
import { pow } from '../../kernels/math.js'
import { precisionOfValues, type Floats } from './numeric.js'

const SMOOTHING_SECONDS = 0.4
const GAIN = 0.98
const BIAS = 2
const EPSILON = 1e-6

/** Divides each value by the recent level of its row, then compresses it with a square root. */
export function pcenOf(values: Floats, rowCount: number, windowsPerSecond: number): Floats {
  const windows = SMOOTHING_SECONDS * windowsPerSecond
  const share = 2 / (Math.sqrt(1 + 4 * windows * windows) + 1)
  const levels = new Float64Array(rowCount).fill(1)
  const result = allocatePlane(precisionOfValues(values), values.length)
  for (let at = 0; at < values.length;) {
    for (let row = 0; row < rowCount; row++, at++) {
      levels[row] = (1 - share) * levels[row] + share * values[at]
      const gained = values[at] / pow(EPSILON + levels[row], GAIN)
      // sqrt(gained + BIAS) - sqrt(BIAS), in a form that keeps the digits of small values.
      result[at] = gained / (Math.sqrt(gained + BIAS) + Math.sqrt(BIAS))
    }
  }
  return result
}
