// Numeric helpers that match NumPy and librosa.
import type { Precision, SampleArray } from '../../base/dtype.js'

export type Floats = SampleArray<Precision>

/** The smallest normal numbers. */
export const TINY: Readonly<Record<Precision, number>> = { f32: 1.1754943508222875e-38, f64: 2.2250738585072014e-308 }

export function precisionOfValues(values: Floats): Precision {
  return values instanceof Float32Array ? 'f32' : 'f64'
}

export function roundHalfEven(value: number): number {
  const nearest = Math.round(value)
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest
}

/** A remainder that is never negative. */
export function modulo(value: number, period: number): number {
  const remainder = value % period
  return remainder < 0 ? remainder + period : remainder
}

/** How far the vertex of the parabola through a value and its neighbours is from it; 0 at the ends, or past them. */
export function vertexShift(values: Floats, index: number): number {
  if (index === 0 || index === values.length - 1) return 0
  const curvature = values[index + 1] + values[index - 1] - 2 * values[index]
  const slope = (values[index + 1] - values[index - 1]) / 2
  return Math.abs(slope) < Math.abs(curvature) ? -slope / curvature : 0
}

/** The index of the first of the largest values. */
export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index
  return best
}
