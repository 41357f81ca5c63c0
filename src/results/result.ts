import { guardMethods } from '../base/boundary.js'
import { markAsOwn } from '../base/copies.js'
import type { SampleArray } from '../base/dtype.js'
import { AudioError } from '../base/errors.js'
import { loadDisplays } from '../base/notebook.js'
import { printable } from '../base/printable.js'
import { reject } from '../checks/arguments.js'
import { precisionOfValues } from '../dsp/spectral/numeric.js'
import { encodeNpy } from '../interchange/npy/writer.js'
import { addFingerprint, type Content } from '../value/fingerprint.js'
import { timeAt, type ResultData, type ResultPrecision } from './data.js'
import { checkOrder, inOrder, toCsvText, type ResultOrderOptions } from './export.js'
import { valuesJson, type AnalysisJson } from './json.js'
import { describeSpan } from './slicing.js'

const PERMIT = Symbol('permit')
declare const PRECISION: unique symbol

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
 * and `f32` audio, and f64 otherwise. `P` is `'f32'` where the compiler knows that.
 *
 * @category Analysis
 * @api result
 */
export class AnalysisResult<U extends string = string, P extends ResultPrecision = ResultPrecision> {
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

  /**
   * Only for the compiler. As a method's parameter, `P` lets a `Series<'Hz'>` go where an f32 one was inferred, so
   * code that never names the precision is not bound by it.
   *
   * @hidden
   */
  [PRECISION]?(precision: P): void

  /**
   * A flat copy: row after row, as librosa's arrays are, or with `order: 'time'` window after window. A complex value
   * takes two places: real, then imaginary.
   *
   * @throws `ParameterError` for an unknown order.
   * @example
   * ```ts
   * FeatureMatrix.from([[1, 2], [3, 4]], { step: 1 }).toArray({ order: 'time' }) // => [1, 3, 2, 4]
   * ```
   */
  toArray<Q extends ResultPrecision = ResultPrecision>(
    this: Partial<AnalysisResult<string, Q>>,
    options?: ResultOrderOptions,
  ): SampleArray<Q> {
    return inOrder(stateOf(this).data, checkOrder(options)) as SampleArray<Q>
  }

  /**
   * The bytes of a file for `numpy.load`, with this shape, or with `order: 'time'` windows × rows.
   *
   * @throws `ParameterError` for an unknown order.
   */
  toNpy(options?: ResultOrderOptions): Uint8Array<ArrayBuffer> {
    const data = dataOf(this)
    const order = checkOrder(options)
    const shape = order === 'time' ? this.shape.toReversed() : this.shape
    return encodeNpy(inOrder(data, order), shape, { complex: data.complex })
  }

  /**
   * A header, then a line per window that starts with its `time_s`. The lines of a spectrum start with their
   * `frequency_hz`.
   *
   * A heading that a spreadsheet would run as a formula gets an apostrophe first.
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
    const contents = valuesJson(dataOf(this))
    const times = timesOf(this)
    const frequencies = frequenciesOf(this)
    const axes = { ...(times && { times }), ...(frequencies && { frequencies }) }
    return Object.freeze({ name: this.name, unit: this.unit, shape: this.shape, ...axes, ...contents })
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
    return `${this[Symbol.toStringTag]}(${printable(parts.filter(Boolean).join(', '))})`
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
    markAsOwn(this)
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

/** The receiver of a data-last function. */
export function checkResult<Result>(
  result: Result,
  Class: abstract new (...args: never) => object,
  name: string,
): Result {
  return isResult(result) && result instanceof Class ? result : reject('the result', result, `an instance of ${name}`)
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
