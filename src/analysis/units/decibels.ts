import { checkNumber } from '../../checks/arguments.js'
import { amplitudeOfDb, dbOfAmplitude, dbOfPower, powerOfDb } from '../../dsp/levels/decibels.js'
import { fromLogarithmic } from './logarithm.js'

/**
 * 20 log10 |amplitude|, so full scale is 0 dB. There is no floor: zero gives -Infinity.
 *
 * @throws `ParameterError` if the amplitude is not finite.
 * @example
 * ```ts
 * amplitudeToDb(0.5) // ≈ -6.02
 * ```
 * @category Units
 * @api function
 */
export function amplitudeToDb(amplitude: number): number {
  return dbOfAmplitude(Math.abs(checkNumber('amplitude', amplitude)))
}

/**
 * 10^(db / 20), the inverse of {@link amplitudeToDb}. -Infinity gives zero.
 *
 * @throws `ParameterError` if the argument is NaN, or so large that the result would be infinite.
 * @example
 * ```ts
 * dbToAmplitude(-20) // ≈ 0.100
 * ```
 * @category Units
 * @api function
 */
export function dbToAmplitude(db: number): number {
  return fromLogarithmic('db', db, amplitudeOfDb)
}

/**
 * 10 log10(power). There is no floor: zero gives -Infinity.
 *
 * @throws `ParameterError` if the argument is negative or not finite.
 * @example
 * ```ts
 * powerToDb(0.5) // ≈ -3.01
 * ```
 * @category Units
 * @api function
 */
export function powerToDb(power: number): number {
  return dbOfPower(checkNumber('power', power, { min: 0 }))
}

/**
 * 10^(db / 10), the inverse of {@link powerToDb}. -Infinity gives zero.
 *
 * @throws `ParameterError` if the argument is NaN, or so large that the result would be infinite.
 * @example
 * ```ts
 * dbToPower(20) // => 100
 * ```
 * @category Units
 * @api function
 */
export function dbToPower(db: number): number {
  return fromLogarithmic('db', db, powerOfDb)
}
