// A result as JSON, and back. Fields may be added, but what any release wrote must keep opening.
import { describe, kindOf } from '../base/describe.js'
import { allocatePlane } from '../base/dtype.js'
import { AudioError, fail } from '../base/errors.js'
import { checkChoice, checkInteger, checkNumber, checkString, ifGiven, reject } from '../checks/arguments.js'
import { precisionOfValues } from '../dsp/spectral/numeric.js'
import { windowLength, type Floats, type ResultData, type RowAxis, type TimeAxis } from './data.js'
import { toRowMajor } from './export.js'
import { checkFrequencies, checkTimes, plainRows } from './own/axes.js'

/**
 * A result as plain data, ready for `JSON.stringify`.
 *
 * @category Analysis
 * @api type
 */
export interface AnalysisJson {
  /** What the result is, such as `'mel spectrogram'`. */
  readonly name: string
  /** The unit of the values; empty for pure numbers. */
  readonly unit: string
  /** The length of each axis. */
  readonly shape: readonly number[]
  /** The centre of each window in seconds, if the result has windows. */
  readonly times?: readonly number[]
  /** The centre of each row in Hz, if the rows are frequencies. */
  readonly frequencies?: readonly number[]
  /** The values in the order of `toArray()`, with `null` for NaN. */
  readonly values: readonly (number | null)[]
  /** The width of the values. Read as `'f64'` if it is missing. */
  readonly dtype?: 'f32' | 'f64'
  /** The seconds that a lone window covers, which its time does not show. */
  readonly step?: number
  /** How the rows are headed and drawn, if the result has rows. */
  readonly rows?: {
    /** The scale on which they are evenly spaced, or `'index'` for none. */
    readonly scale: 'linear' | 'mel' | 'log' | 'index'
    /** What they are, such as `'pitch class'`. */
    readonly title: string
    /** The name of each, if they have names. */
    readonly labels?: readonly string[]
    /** How many make an octave, if they are fractional-octave bands. */
    readonly bandsPerOctave?: number
  }
  /** Where `values` is infinite, if anywhere, since `JSON.stringify` writes `null` there too. */
  readonly infinities?: {
    /** The indices of Infinity. */
    readonly positive: readonly number[]
    /** The indices of -Infinity. */
    readonly negative: readonly number[]
  }
}

/** JSON lives on the JavaScript heap, and a full heap ends the process. */
const MAX_JSON_VALUES = 1 << 25

function rowsJson({ count, scale, title, labelAt, bandsPerOctave }: RowAxis): AnalysisJson['rows'] {
  const labels = labelAt && Object.freeze(Array.from({ length: count }, (_, row) => labelAt(row)))
  return Object.freeze({ scale, title, ...(labels && { labels }), ...(bandsPerOctave && { bandsPerOctave }) })
}

function infinitiesJson(values: Floats): AnalysisJson['infinities'] {
  const indicesOf = (value: number): readonly number[] => {
    const indices = []
    for (let i = values.indexOf(value); i >= 0; i = values.indexOf(value, i + 1)) indices.push(i)
    return Object.freeze(indices)
  }
  const found = { positive: indicesOf(Infinity), negative: indicesOf(-Infinity) }
  return found.positive.length + found.negative.length > 0 ? Object.freeze(found) : undefined
}

/** The fields that follow a result's name, unit, shape and axes. */
export function valuesJson(data: ResultData): Omit<AnalysisJson, 'name' | 'unit' | 'shape'> {
  const { time, rows } = data
  const count = windowLength(data) * (time?.count ?? 1)
  if (count > MAX_JSON_VALUES)
    fail('LimitError', `${count} values is past the limit of 2^25 in JSON; use toNpy(), or a shorter stretch`)
  const values = toRowMajor(data)
  const infinities = infinitiesJson(values)
  return {
    values: Object.freeze(Array.from(values, (value) => (Number.isNaN(value) ? null : value))),
    dtype: precisionOfValues(values),
    ...(time?.count === 1 && time.hop > 0 && { step: time.hop / time.sampleRate }),
    ...(rows && { rows: rowsJson(rows) }),
    ...(infinities && { infinities }),
  }
}

function checkList(name: string, value: unknown, length?: number): readonly unknown[] {
  if (Array.isArray(value) && (length ?? value.length) === value.length) return value
  return reject(name, value, length === undefined ? 'an array' : `an array of ${length}, to suit the shape`)
}

function checkRecord<A>(name: string, value: A): A {
  return kindOf(value) === 'Object' ? value : reject(name, value, 'an object')
}

function readRows({ frequencies, rows }: AnalysisJson, count: number): RowAxis {
  const axis = frequencies === undefined ? plainRows(count) : checkFrequencies(frequencies, count, 'row')
  if (rows === undefined) return axis
  const { scale, title, labels, bandsPerOctave } = checkRecord('rows', rows)
  const names = ifGiven(labels, (list) =>
    Array.from(checkList('rows.labels', list, count), (label) => checkString('a label', label)),
  )
  return {
    ...axis,
    scale: checkChoice('rows.scale', scale, ['linear', 'mel', 'log', 'index']),
    title: checkString('rows.title', title),
    labelAt: names && ((row) => names[row]),
    bandsPerOctave: ifGiven(bandsPerOctave, (bands) => checkNumber('rows.bandsPerOctave', bands, { above: 0 })),
  }
}

function readTimes({ times, step }: AnalysisJson, count: number): TimeAxis {
  const time = checkTimes({ times }, count, 'window')
  return count === 1 && step !== undefined ? checkTimes({ step, start: times?.[0] }, count, 'window') : time
}

function readValues(json: AnalysisJson, list: readonly unknown[], rowCount: number): Floats {
  const { dtype = 'f64', infinities = { positive: [], negative: [] } } = json
  const values = allocatePlane(checkChoice('dtype', dtype, ['f32', 'f64']), list.length)
  const windowCount = list.length / rowCount
  const placeOf = (index: number): number => (index % windowCount) * rowCount + Math.floor(index / windowCount)
  for (let index = 0; index < list.length; index++) {
    const value = list[index] === null ? NaN : list[index]
    values[placeOf(index)] = typeof value === 'number' ? value : reject(`values[${index}]`, value, 'a number or null')
  }
  checkRecord('infinities', infinities)
  for (const sign of ['positive', 'negative'] as const) {
    for (const index of checkList(`infinities.${sign}`, infinities[sign])) {
      const place = placeOf(checkInteger(`an index in infinities.${sign}`, index, { min: 0, max: list.length - 1 }))
      values[place] = sign === 'positive' ? Infinity : -Infinity
    }
  }
  return values
}

type Kind = 'Series' | 'Spectrum' | 'FeatureMatrix'

function readData(json: AnalysisJson, kind: Kind): ResultData {
  const name = checkString('name', json.name)
  const unit = checkString('unit', json.unit)
  const shape = Array.from(checkList('shape', json.shape), (length) =>
    checkInteger('a length in shape', length, { min: 1 }),
  )
  if (shape.length < 1 || shape.length > 2) reject('shape', json.shape, 'one or two lengths')
  const list = checkList('values', json.values)
  const count = shape[0] * (shape[1] ?? 1)
  if (unit === 'complex' && list.length === 2 * count) {
    const fix = 'pass its values to withValues() on an stft() of the same shape'
    fail('MismatchError', `this is the JSON of an Stft, and a ${kind} holds no complex values; ${fix}`)
  }
  checkList('values', list, count)
  const found =
    shape.length === 2 ? 'FeatureMatrix' : json.times === undefined && json.frequencies ? 'Spectrum' : 'Series'
  if (found !== kind) fail('MismatchError', `${describe(name)} is a ${found}; read it with ${found}.fromJSON()`)
  const rows = kind === 'Series' ? undefined : readRows(json, shape[0])
  const time = kind === 'Spectrum' ? undefined : readTimes(json, shape[shape.length - 1])
  return { name, unit, values: readValues(json, list, rows?.count ?? 1), time, rows, isEdited: true }
}

/** Unknown fields are passed over, as a later release may add some. */
export function dataOfJson(json: unknown, kind: Kind): ResultData {
  if (kindOf(json) !== 'Object') {
    reject('json', json, `what toJSON() gave${typeof json === 'string' ? '; call JSON.parse() first' : ''}`)
  }
  try {
    return readData(json as AnalysisJson, kind)
  } catch (error) {
    // The checks are those of arguments, but here the fault is in stored data.
    if (!(error instanceof AudioError) || error._tag !== 'ParameterError') throw error
    return fail('FormatError', `this is not the JSON of a result: ${error.message}`)
  }
}
