// New values or times for a result that there already is.
import { allocatePlane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkFunction, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { storedColumns, type Columns } from '../../dsp/spectral/columns.js'
import { precisionOfValues } from '../../dsp/spectral/numeric.js'
import { timeAt, type ResultData, type StftData, type TimeAxis } from '../data.js'
import { checkDistinct } from './axes.js'
import { checkList, checkNaming, NAMING_KEYS, type ResultNaming } from './from.js'

function failTooLarge(what: string, value: number): never {
  const fix = "scale it down, or start from f64 values, as convert('f64') gives"
  return fail('InvariantError', `${what} ${value}, which is too large for f32; ${fix}`)
}

/** The callback gets `(value, time)`, `(value, hz)` or `(value, time, row)`, as the axes allow. */
export function mapData<Data extends ResultData>(
  data: Data,
  callback: (value: number, position: number, row: number) => number,
  options: ResultNaming | undefined,
): Data {
  const call = checkFunction('callback', callback) as (value: number, position: number, row?: number) => unknown
  const names = checkNaming(checkOptions(options, NAMING_KEYS), data)
  const { values: source, time, rows } = data
  const values = allocatePlane(precisionOfValues(source), source.length)
  const perPosition = time && rows ? rows.count : 1
  for (let index = 0, at = 0; at < values.length; index++) {
    const position = time ? timeAt(time, index) : (rows?.frequencyAt?.(index) ?? index)
    for (let row = 0; row < perPosition; row++, at++) {
      const value = time && rows ? call(source[at], position, row) : call(source[at], position)
      if (typeof value !== 'number') reject("the callback's result", value, 'a number, or NaN for none')
      values[at] = value
      if (!Number.isFinite(values[at]) && Number.isFinite(value)) failTooLarge('the callback gave', value)
    }
  }
  return { ...data, ...names, values, isEdited: true }
}

export function shiftTimeAxis(time: TimeAxis, seconds: unknown): TimeAxis {
  const shift = checkNumber('seconds', seconds)
  const frames = shift * time.sampleRate
  // Whole frames keep the times exact, but the product may miss them by a rounding.
  const firstCenter = time.firstCenter + (Math.round(frames) / time.sampleRate === shift ? Math.round(frames) : frames)
  return checkDistinct({ ...time, firstCenter, times: time.times?.map((at) => at + shift) })
}

/** Complex columns for a transform of this shape, from a flat array in which each real part is followed by its imaginary. */
export function checkComplexValues({ rows, time, columns }: StftData, given: unknown, order: 'row' | 'time'): Columns {
  const list = checkList('values', given)
  const length = 2 * rows.count * time.count
  if (list.length !== length) {
    const needed = `${rows.count} bins × ${time.count} windows take ${length}`
    const fix = 'give each real part and then its imaginary part, as toArray() does'
    fail('MismatchError', `values has ${list.length} numbers and ${needed}; ${fix}`)
  }
  const values = allocatePlane(columns.precision, length)
  for (let window = 0, at = 0; window < time.count; window++) {
    for (let part = 0; part < 2; part++) {
      for (let bin = 0; bin < rows.count; bin++, at++) {
        const index = 2 * (order === 'row' ? bin * time.count + window : window * rows.count + bin) + part
        const value = list[index]
        values[at] = Number.isFinite(value) ? (value as number) : checkNumber(`values[${index}]`, value)
        if (!Number.isFinite(values[at])) failTooLarge(`values[${index}] is`, value as number)
      }
    }
  }
  return storedColumns(values, 2 * rows.count)
}
