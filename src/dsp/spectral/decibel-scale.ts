// librosa's power_to_db and amplitude_to_db.
import { scan } from '../../kernels/driver.js'
import { precisionOfValues, type Floats } from './numeric.js'
import type { Exponent } from './stft.js'

export interface DecibelScale {
  /** The value that reads 0 dB. */
  readonly ref: number | 'max'
  /** How far the floor is under the largest value; may be Infinity. */
  readonly topDb: number
  /** Smaller values, and a smaller `ref`, count as this. */
  readonly least: number
}

/** -100 dB as a magnitude and as a power. */
export const MIN_VALUE: Readonly<Record<Exponent, number>> = { 1: 1e-5, 2: 1e-10 }
export const DEFAULT_TOP_DB = 80
const POWER_SCALE: DecibelScale = { ref: 1, topDb: DEFAULT_TOP_DB, least: 1e-10 }

/** Writes the values in decibels to `target`, which may be the same array, and returns it. */
export function toDecibels(values: Floats, exponent: Exponent, scale: DecibelScale, target: Floats): Floats {
  const precision = precisionOfValues(values)
  let peak = 0
  scan([values], precision, (io) => (block, count) => (peak = Math.max(peak, io.extremes(block, count)[1])))
  const ref = scale.ref === 'max' ? peak : scale.ref
  scan([values], precision, (io) => (block, count, start) => {
    io.kernels.toDecibels(block, count, scale.least, 20 / exponent, ref, peak, scale.topDb)
    target.set(io.view(block, count), start)
  })
  return target
}

/** With librosa's defaults, in place. */
export function powersToDecibels(powers: Floats): Floats {
  return toDecibels(powers, 2, POWER_SCALE, powers)
}
