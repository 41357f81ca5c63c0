import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { scan } from '../../kernels/driver.js'

function allFinite(plane: Plane, dtype: DType): boolean {
  let finite = true
  scan([plane], dtype, (io) => (levels, count) => void (finite &&= io.kernels.allFinite(levels, count) === 1))
  return finite
}

/** The index of the first sample that is not finite or is outside the dtype, or -1. */
export function firstInvalidSample(plane: Plane, dtype: DType): number {
  const { isFloat, min, max } = DTYPES[dtype]
  // Every other integer dtype fills its typed array, which can then hold nothing invalid.
  if (isFloat ? allFinite(plane, dtype) : dtype !== 'i24') return -1
  for (let i = 0; i < plane.length; i++) if (!(plane[i] >= min && plane[i] <= max)) return i
  return -1
}
