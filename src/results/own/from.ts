// The data of a result that is made from the user's own numbers.
import { counted, kindOf } from '../../base/describe.js'
import { allocatePlane, type Precision } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkOptions, checkString, isTypedArray, reject } from '../../checks/arguments.js'
import { allocateMatrix } from '../../dsp/spectral/columns.js'
import type { Floats, MatrixData, ResultData, SpectrumData, WindowedData } from '../data.js'
import { checkFrequencies, checkTimes, plainRows } from './axes.js'

/**
 * What a result's values are called, in figures and exports.
 *
 * @category Analysis
 * @api type
 */
export interface ResultNaming<U extends string = string> {
  /** Any text. `toDb` knows `'amplitude'`, `'magnitude'`, `'power'` and `'power/Hz'`. Default: none, or unchanged by `map`. */
  readonly unit?: U
  /** Default: `'series'`, `'spectrum'` or `'matrix'`, or unchanged by `map`. */
  readonly name?: string
}

/**
 * When each value of a result lies: at even steps, or at the times listed.
 *
 * @category Analysis
 * @api type
 */
export type ResultTiming =
  | {
      /** Seconds from one value to the next. */
      readonly step: number
      /** The time of the first value, in seconds. Default 0. */
      readonly start?: number
      /** Not with `step`. */
      readonly times?: undefined
    }
  | {
      /** The time of each value, in seconds and rising. They may be uneven. */
      readonly times: ArrayLike<number>
      /** Not with `times`. */
      readonly step?: undefined
      /** Not with `times`. */
      readonly start?: undefined
    }

/**
 * Where each row or bin of a result lies.
 *
 * @category Analysis
 * @api type
 */
export interface ResultFrequencies {
  /** The centre of each, in Hz and rising. They may be uneven. */
  readonly frequencies: ArrayLike<number>
}

export const NAMING_KEYS = ['unit', 'name']
const TIMING_KEYS = ['step', 'start', 'times']

type Names = Pick<ResultData, 'name' | 'unit'>

export function checkNaming(options: ResultNaming, defaults: Names): Names {
  const { name = defaults.name, unit = defaults.unit } = options
  return { name: checkString('name', name), unit: checkString('unit', unit) }
}

export function checkList(name: string, list: unknown): ArrayLike<unknown> {
  if (!Array.isArray(list) && !isTypedArray(list)) reject(name, list, 'an array of numbers')
  return list.length > 0 ? list : fail('ParameterError', `${name} is empty; a result needs at least one value`)
}

const precisionOfLists = (lists: readonly unknown[]): Precision =>
  lists.every((list) => kindOf(list) === 'Float32Array') ? 'f32' : 'f64'

/** Copies `count` numbers to every `stride`-th place of `target`. */
function copyNumbers(name: string, list: ArrayLike<unknown>, target: Floats, stride = 1): Floats {
  for (let i = 0; i * stride < target.length; i++) {
    const value = list[i]
    target[i * stride] = typeof value === 'number' ? value : reject(`${name}[${i}]`, value, 'a number, or NaN for none')
  }
  return target
}

function checkValues(values: unknown): Floats {
  const list = checkList('values', values)
  return copyNumbers('values', list, allocatePlane(precisionOfLists([list]), list.length))
}

export function seriesFrom(list: unknown, options: ResultTiming & ResultNaming): WindowedData {
  const values = checkValues(list)
  const checked = checkOptions(options, [...TIMING_KEYS, ...NAMING_KEYS])
  const time = checkTimes(checked, values.length, 'value')
  return { ...checkNaming(checked, { name: 'series', unit: '' }), values, time }
}

export function spectrumFrom(list: unknown, options: ResultFrequencies & ResultNaming): SpectrumData {
  const values = checkValues(list)
  const checked = checkOptions(options, ['frequencies', ...NAMING_KEYS])
  const rows = checkFrequencies(checked.frequencies, values.length, 'value')
  return { ...checkNaming(checked, { name: 'spectrum', unit: '' }), values, rows }
}

export function matrixFrom(
  given: unknown,
  options: ResultTiming & Partial<ResultFrequencies> & ResultNaming,
): MatrixData {
  if (!Array.isArray(given) || given.length === 0) reject('rows', given, 'a list of arrays, with at least one')
  const lists = Array.from(given, (row, index) => checkList(`rows[${index}]`, row))
  const { length } = lists[0]
  const odd = lists.findIndex((list) => list.length !== length)
  if (odd >= 0) {
    const lengths = `rows[${odd}] has ${counted(lists[odd].length, 'value')} and rows[0] has ${length}`
    fail('ParameterError', `${lengths}; make them the same length, with NaN where there is no value`)
  }
  const checked = checkOptions(options, [...TIMING_KEYS, 'frequencies', ...NAMING_KEYS])
  const time = checkTimes(checked, length, 'column')
  const { frequencies } = checked
  const rows = frequencies === undefined ? plainRows(lists.length) : checkFrequencies(frequencies, lists.length, 'row')
  const values = allocateMatrix(precisionOfLists(lists), rows.count, length)
  lists.forEach((list, row) => copyNumbers(`rows[${row}]`, list, values.subarray(row), rows.count))
  return { ...checkNaming(checked, { name: 'matrix', unit: '' }), values, time, rows, isEdited: true }
}
