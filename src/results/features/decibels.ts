import { allocatePlane } from '../../base/dtype.js'
import { checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { amplitudeOfDb, powerOfDb } from '../../dsp/levels/decibels.js'
import { toDecibels } from '../../dsp/spectral/decibel-scale.js'
import { precisionOfValues } from '../../dsp/spectral/numeric.js'
import type { ResultData } from '../data.js'
import { exponentOf } from './spectra.js'

/**
 * How values become decibels.
 *
 * @category Analysis
 * @api type
 */
export interface ToDbOptions {
  /** The value that reads 0 dB, in the result's own unit, or `'max'` for its largest. Default 1. */
  readonly ref?: number | 'max'
  /** The floor, in dB under the largest value; `null` or Infinity for none. Default 80, but none for a `Spectrum`. */
  readonly topDb?: number | null
  /** An absolute floor in dB relative to 1, so that zero has a finite level. Default -100, but -300 for a `Spectrum`. */
  readonly minDb?: number
}

export function inDecibels<Data extends ResultData>(
  data: Data,
  options: ToDbOptions | undefined,
  defaults: { readonly topDb: number; readonly minDb: number },
): Data {
  const exponent = exponentOf(data)
  const { ref = 1, topDb = defaults.topDb, minDb = defaults.minDb } = checkOptions(options, ['ref', 'topDb', 'minDb'])
  if (ref !== 'max' && !(Number.isFinite(ref) && ref > 0)) reject('ref', ref, "'max' or a finite number above 0")
  const scale = {
    ref,
    topDb: topDb === null || topDb === Infinity ? Infinity : checkNumber('topDb', topDb, { min: 0 }),
    least: (exponent === 1 ? amplitudeOfDb : powerOfDb)(checkNumber('minDb', minDb, { min: -3000, max: 3000 })),
  }
  const values = allocatePlane(precisionOfValues(data.values), data.values.length)
  toDecibels(data.values, exponent, scale, values)
  return { ...data, unit: data.unit === 'power/Hz' ? 'dB/Hz' : 'dB', values }
}
