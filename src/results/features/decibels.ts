import { allocatePlane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { amplitudeOfDb, powerOfDb } from '../../dsp/levels/decibels.js'
import { DEFAULT_TOP_DB, toDecibels } from '../../dsp/spectral/decibel-scale.js'
import { precisionOfValues } from '../../dsp/spectral/numeric.js'
import type { Floats, ResultData } from '../data.js'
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

/**
 * The units that have a level in decibels. Where `U` is any string, as after `fromJSON`, the check is left to run time.
 *
 * @category Analysis
 * @api type
 */
export type LinearUnit<U extends string = never> =
  'amplitude' | 'magnitude' | 'power' | 'power/Hz' | (string extends U ? string : never)

/**
 * What `toDb` makes of the unit `U`.
 *
 * @category Analysis
 * @api type
 */
export type DecibelUnit<U extends string> = U extends 'power/Hz' ? 'dB/Hz' : string extends U ? 'dB' | 'dB/Hz' : 'dB'

/** librosa's floors. */
export const LIBROSA_FLOORS = { topDb: DEFAULT_TOP_DB, minDb: -100 }
/** Only what gives zero a finite level. */
export const LOWEST_FLOORS = { topDb: Infinity, minDb: -300 }

/** The values with 0 for each NaN or Infinity, so that those do not set the reference or the floor. */
function finiteStrengths({ name, values }: ResultData): Floats {
  let finite = values
  for (let i = 0; i < values.length; i++) {
    if (values[i] < 0) {
      const fix = 'take absolute values first, with map(Math.abs)'
      fail('MismatchError', `this ${name} holds ${values[i]}, and a negative value has no level; ${fix}`)
    }
    if (values[i] < Infinity) continue
    if (finite === values) finite = values.slice()
    finite[i] = 0
  }
  return finite
}

/** NaN and Infinity stay as they are. */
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
  // The spectrograms that we compute are large, and need no check.
  const finite = data.time && data.rows && !data.isEdited ? data.values : finiteStrengths(data)
  toDecibels(finite, exponent, scale, values)
  if (finite !== data.values) {
    for (let i = 0; i < values.length; i++) if (finite[i] !== data.values[i]) values[i] = data.values[i]
  }
  return { ...data, unit: data.unit === 'power/Hz' ? 'dB/Hz' : 'dB', values }
}
