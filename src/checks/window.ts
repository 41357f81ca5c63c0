// The `window` argument that analysis, editing and filter design share.
import { kindOf, listChoices } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { windowWeights, type WindowShape, type WindowSymmetry } from '../dsp/windows/windows.js'
import { checkChoice, checkNumber, checkNumbers, checkOptions, isTypedArray, reject } from './arguments.js'

/**
 * A window function by name. Alone, `'kaiser'` has a `beta` of 8.6 and `'tukey'` an `alpha` of 0.5.
 *
 * @category Analysis
 * @api type
 */
export type WindowName =
  'hann' | 'hamming' | 'blackman' | 'blackmanHarris' | 'kaiser' | 'tukey' | 'flatTop' | 'rectangular'

/**
 * A window function: its name, its name with a parameter, or your own weights, one per frame of the window. The named
 * ones have the values of `scipy.signal.get_window`.
 *
 * @category Analysis
 * @api type
 */
export type WindowFunction =
  | WindowName
  | {
      /** The Kaiser window. */
      readonly name: 'kaiser'
      /** From 0 (rectangular) to 700. Higher gives lower side lobes and a wider main lobe. Default 8.6. */
      readonly beta?: number
    }
  | {
      /** The tapered cosine window. */
      readonly name: 'tukey'
      /** The share of the window that tapers, from 0 (rectangular) to 1 (Hann). Default 0.5. */
      readonly alpha?: number
    }
  | readonly number[]
  | Float32Array
  | Float64Array

/** A shape with its parameter filled in, or a copy of the caller's weights. */
export type CheckedWindow = WindowShape | Float64Array<ArrayBuffer>

const WINDOW_NAMES: readonly WindowName[] = [
  'hann',
  'hamming',
  'blackman',
  'blackmanHarris',
  'kaiser',
  'tukey',
  'flatTop',
  'rectangular',
]
// The Bessel function overflows a little above this.
const MAX_BETA = 700

export function checkWindow(value: unknown, name = 'window'): CheckedWindow {
  if (Array.isArray(value) || isTypedArray(value)) return checkNumbers(name, value)
  if (typeof value === 'string') return checkShape({ name: checkChoice(name, value, WINDOW_NAMES) }, name)
  if (kindOf(value) === 'Object') return checkShape(value as Record<string, unknown>, name)
  return reject(name, value, `an array of weights, { name: 'kaiser', beta }, or ${listChoices(WINDOW_NAMES)}`)
}

function checkShape(given: Record<string, unknown>, name: string): WindowShape {
  const shape = checkChoice(`${name}.name`, given.name, WINDOW_NAMES)
  if (shape === 'kaiser') {
    const { beta = 8.6 } = checkOptions(given, ['name', 'beta'], name)
    return { name: shape, beta: checkNumber(`${name}.beta`, beta, { min: 0, max: MAX_BETA }) }
  }
  if (shape === 'tukey') {
    const { alpha = 0.5 } = checkOptions(given, ['name', 'alpha'], name)
    return { name: shape, alpha: checkNumber(`${name}.alpha`, alpha, { min: 0, max: 1 }) }
  }
  checkOptions(given, ['name'], name)
  return { name: shape }
}

/** The `length` weights of a checked window. The array may be shared, so never write to it. */
export function weightsOf(window: CheckedWindow, length: number, symmetry: WindowSymmetry): Float64Array<ArrayBuffer> {
  if (!(window instanceof Float64Array)) return windowWeights(window, length, symmetry)
  if (window.length === length) return window
  const fix = "pass one weight per frame, or a name such as 'hann'"
  return fail('MismatchError', `window has ${window.length} weights but must cover ${length} frames; ${fix}`)
}
