import { guardMethods } from '../base/boundary.js'
import { AudioError, fail } from '../base/errors.js'
import { loadDisplays } from '../base/notebook.js'
import { reject } from '../checks/arguments.js'
import { precisionOfValues } from '../dsp/spectral/numeric.js'
import { encodeNpy } from '../interchange/npy/writer.js'
import { addFingerprint, type Content } from '../value/fingerprint.js'
import { timeAt, windowLength, type ResultData } from './data.js'
import { toCsvText, toRowMajor } from './export.js'
import { describeSpan } from './slicing.js'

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
}

const PERMIT = Symbol('permit')
/** JSON lives on the JavaScript heap, and a full heap ends the process. */
const MAX_JSON_VALUES = 1 << 25

interface State {
  readonly data: ResultData
  // Kept once made, since callers index them in loops.
  times?: readonly number[]
  frequencies?: readonly number[]
}

let readState: (value: object) => State | undefined

/** What tells two results of one name, unit and shape apart: their values and their axes. */
function contentsOf({ values, time, rows }: ResultData): Content[] {
  const axis = (length: number, at: (index: number) => number): Content => ({
    plane: Float64Array.from({ length }, (_, index) => at(index)),
    dtype: 'f64',
  })
  return [
    { plane: values, dtype: precisionOfValues(values) },
    ...(time ? [axis(time.count, (window) => timeAt(time, window))] : []),
    ...(rows?.frequencyAt ? [axis(rows.count, rows.frequencyAt)] : []),
  ]
}

/**
 * What every analysis gives: immutable numbers that know their axes and their unit `U`. They are f32 for `u8`, `i16`
 * and `f32` audio, and f64 otherwise.
 *
 * @category Analysis
 * @api value
 */
export class AnalysisResult<U extends string = string> {
  /** What this is, such as `'mel spectrogram'`. */
  readonly name: string
  /** The unit of the values, such as `'Hz'`, `'power'` or `'dB'`; empty for pure numbers. */
  readonly unit: U
  /** `[rows, windows]`, or the length of the only axis. */
  readonly shape: readonly number[]
  readonly #state: State

  /** @hidden */
  constructor(permit: typeof PERMIT, data: ResultData) {
    if (permit !== PERMIT) {
      const message = 'the constructor is private; results come from calls such as audio.spectrogram()'
      throw new AudioError('ParameterError', message, { operation: `new ${this[Symbol.toStringTag]}` })
    }
    this.name = data.name
    this.unit = data.unit as U
    this.shape = Object.freeze([data.rows, data.time].flatMap((axis) => (axis ? [axis.count] : [])))
    this.#state = { data }
    addFingerprint(this, () => contentsOf(data))
    Object.freeze(this)
  }

  /** A flat copy, row after row, as librosa's arrays are. A complex value takes two places: real, then imaginary. */
  toArray(): Float32Array<ArrayBuffer> | Float64Array<ArrayBuffer> {
    return toRowMajor(dataOf(this))
  }

  /** The bytes of a file for `numpy.load`, with this shape. */
  toNpy(): Uint8Array<ArrayBuffer> {
    return encodeNpy(toRowMajor(dataOf(this)), this.shape, { complex: dataOf(this).complex })
  }

  /**
   * A header, then a line per window that starts with its `time_s`. The lines of a spectrum start with their
   * `frequency_hz`.
   *
   * @throws `LimitError` if the text would pass 512 MiB.
   */
  toCsv(): string {
    return toCsvText(dataOf(this))
  }

  /**
   * The values with their name, unit, shape and axes.
   *
   * @throws `LimitError` past 2^25 values, whose text would not fit in a string.
   */
  toJSON(): AnalysisJson {
    const data = dataOf(this)
    const count = windowLength(data) * (data.time?.count ?? 1)
    if (count > MAX_JSON_VALUES)
      fail('LimitError', `${count} values is past the limit of 2^25 in JSON; use toNpy(), or a shorter stretch`)
    const values = Object.freeze(Array.from(toRowMajor(data), (value) => (Number.isNaN(value) ? null : value)))
    const [times, frequencies] = [timesOf(this), frequenciesOf(this)]
    const axes = { ...(times && { times }), ...(frequencies && { frequencies }) }
    return Object.freeze({ name: this.name, unit: this.unit, shape: this.shape, ...axes, values })
  }

  /** One line with the name, unit, shape and axes: what `console.log` shows. */
  toString(): string {
    const { name, unit, time, rows } = dataOf(this)
    const parts = [
      name,
      unit,
      this.shape.join(' × '),
      rows?.frequencyAt && describeSpan(rows.count, rows.frequencyAt, 'Hz'),
      time && describeSpan(time.count, (window) => timeAt(time, window), 's'),
    ]
    return `${this[Symbol.toStringTag]}(${parts.filter(Boolean).join(', ')})`
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'AnalysisResult'
  }

  /** @hidden */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString()
  }

  /** @hidden */
  [Symbol.for('Deno.customInspect')](): string {
    return this.toString()
  }

  /** @hidden */
  async [Symbol.for('Jupyter.display')](): Promise<Record<string, string>> {
    return (await loadDisplays()).displayResult(this)
  }

  static {
    readState = (value) => (#state in value ? value.#state : undefined)
    guardMethods(this)
  }
}

export function isResult(value: unknown): value is AnalysisResult {
  return typeof value === 'object' && value !== null && readState(value) !== undefined
}

function stateOf(result: unknown): State {
  return (isResult(result) && readState(result)) || reject('the result', result, 'what an analysis of audio gives')
}

/** The storage itself: never write to it, and never let it reach a caller. */
export function dataOf<Data extends ResultData = ResultData>(result: AnalysisResult): Data {
  return stateOf(result).data as Data
}

/** Wraps data that has the axes and the unit which the class promises. */
export function createResult<Result extends AnalysisResult>(
  Class: new (permit: typeof PERMIT, data: ResultData) => Result,
  data: ResultData,
): Result {
  return new Class(PERMIT, data)
}

const listed = (length: number, at: (index: number) => number): readonly number[] =>
  Object.freeze(Array.from({ length }, (_, index) => at(index)))

export function timesOf(result: AnalysisResult): readonly number[] | undefined {
  const state = stateOf(result)
  const { time } = state.data
  return time && (state.times ??= listed(time.count, (window) => timeAt(time, window)))
}

export function frequenciesOf(result: AnalysisResult): readonly number[] | undefined {
  const state = stateOf(result)
  const { rows } = state.data
  return rows?.frequencyAt && (state.frequencies ??= listed(rows.count, rows.frequencyAt))
}
