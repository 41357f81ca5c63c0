import { guardMethods, run } from '../base/boundary.js'
import { allocatePlane } from '../base/dtype.js'
import { checkInteger } from '../checks/arguments.js'
import type { ByOption, Inferring } from '../checks/option-types.js'
import { precisionOfValues } from '../dsp/spectral/numeric.js'
import type { MatrixData, ResultPrecision } from './data.js'
import { deltaData, type DeltaOptions } from './features/delta.js'
import {
  overRowsData,
  overTimeData,
  standardizedData,
  type MatrixStatistic,
  type StandardizeOptions,
} from './features/statistics.js'
import { dataOfJson } from './json.js'
import { mapData, shiftTimeAxis } from './own/edits.js'
import { matrixFrom, type ResultFrequencies, type ResultNaming, type ResultTiming } from './own/from.js'
import { AnalysisResult, createResult, dataOf, frequenciesOf, timesOf } from './result.js'
import { createSeries, type Series } from './series.js'
import { sliceRows, sliceWindows } from './slicing.js'
import { createSpectrum, type Spectrum } from './spectrum.js'

/**
 * Several values per window, in the unit `U`. Its shape is `[rows, windows]`.
 *
 * @category Analysis
 * @api result
 */
export class FeatureMatrix<
  U extends string = string,
  P extends ResultPrecision = ResultPrecision,
> extends AnalysisResult<U, P> {
  /** `[rows, windows]` */
  declare readonly shape: readonly [rows: number, windows: number]

  /**
   * A copy of your own numbers, an array for each row. They may be NaN or infinite, and are f32 if every row is a
   * `Float32Array`, and otherwise f64.
   *
   * @throws `ParameterError` if the rows are empty or differ in length, or the times or frequencies do not suit them.
   * @example
   * ```ts
   * FeatureMatrix.from([[1, 2, 3], [4, 5, 6]], { step: 60, frequencies: [125, 250], unit: 'dB' }).shape // => [2, 3]
   * ```
   */
  static from<U extends string = '', Row extends ArrayLike<number> = ArrayLike<number>, Given = never>(
    rows: readonly Row[],
    options: Inferring<ResultTiming & Partial<ResultFrequencies> & ResultNaming<U>, Given>,
  ): FeatureMatrix<ByOption<Given, 'unit', U, ''>, Row extends Float32Array ? 'f32' : ResultPrecision> {
    return run('FeatureMatrix.from', () => createMatrix(matrixFrom(rows, options)))
  }

  /**
   * Reads what `toJSON` gave, in this release or an earlier one. `null` is NaN. A spectrogram comes back as a
   * plain matrix.
   *
   * @throws `FormatError` if it is not the JSON of a result. `MismatchError` if it is that of another kind.
   * @example
   * ```ts
   * const text = JSON.stringify(FeatureMatrix.from([[1, -Infinity]], { step: 1 }))
   * FeatureMatrix.fromJSON(JSON.parse(text)).toArray() // => [1, -Infinity]
   * ```
   */
  static fromJSON(json: unknown): FeatureMatrix {
    return run('FeatureMatrix.fromJSON', () => createMatrix(dataOfJson(json, 'FeatureMatrix') as MatrixData))
  }

  /** The centre of each window, in seconds from the start of the audio. */
  get times(): readonly number[] {
    return timesOf(this) as readonly number[]
  }

  /** The centre of each row in Hz, or `undefined` where the rows are coefficients or pitch classes. */
  get frequencies(): readonly number[] | undefined {
    return frequenciesOf(this)
  }

  /**
   * One row over time.
   *
   * @throws `ParameterError` if there is no such row.
   */
  row(index: number): Series<U, P> {
    const { name, unit, values, time, rows } = dataOf<MatrixData>(this)
    checkInteger('index', index, { min: 0, max: rows.count - 1 })
    const row = allocatePlane(precisionOfValues(values), time.count)
    for (let window = 0; window < time.count; window++) row[window] = values[window * rows.count + index]
    return createSeries({ name: `${name} row ${rows.labelAt?.(index) ?? index}`, unit, values: row, time })
  }

  /**
   * The windows centred from `start` up to `end` seconds. They keep their times.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceTime(start: number, end?: number): FeatureMatrix<U, P> {
    return createMatrix(sliceWindows(dataOf<MatrixData>(this), start, end))
  }

  /**
   * The rows centred from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none. `MismatchError` if the rows are not frequencies.
   */
  sliceFrequency(low: number, high?: number): FeatureMatrix<U, P> {
    return createMatrix(sliceRows(dataOf<MatrixData>(this), low, high))
  }

  /**
   * The rate of change per window, from a least-squares fit around each, as `librosa.feature.delta`.
   *
   * @throws `MismatchError` if there are fewer windows than `width`, or the times are uneven.
   */
  delta(options?: DeltaOptions): FeatureMatrix<string, P> {
    return createMatrix(deltaData(dataOf<MatrixData>(this), options))
  }

  /**
   * Each value replaced by what the callback gives for it, its time in seconds and its row's index. It may give NaN or an infinity.
   *
   * @throws `ParameterError` if the callback throws or gives no number. `InvariantError` if a number overflows f32.
   * @example
   * ```ts
   * FeatureMatrix.from([[1], [1]], { step: 1 }).map((value, _, row) => value + row).toArray() // => [1, 2]
   * ```
   */
  map<V extends string = never, Given = never>(
    callback: (value: number, time: number, row: number) => number,
    options?: Inferring<ResultNaming<V>, Given>,
  ): FeatureMatrix<[V] extends [never] ? U : ByOption<Given, 'unit', V, U>, P> {
    return createMatrix(mapData(dataOf<MatrixData>(this), callback, options))
  }

  /**
   * The same values, `seconds` later, or earlier if that is negative.
   *
   * @throws `ParameterError` unless `seconds` is finite.
   * @example
   * ```ts
   * FeatureMatrix.from([[1, 2]], { step: 1 }).shiftTime(60).times[0] // => 60
   * ```
   */
  shiftTime(seconds: number): FeatureMatrix<U, P> {
    const data = dataOf<MatrixData>(this)
    return createMatrix({ ...data, time: shiftTimeAxis(data.time, seconds) })
  }

  /**
   * One number for each row. It passes over NaN, and is NaN if that leaves nothing. Decibels are taken as plain numbers:
   * for the level of the mean power, call this before `toDb`.
   *
   * @throws `MismatchError` if the rows are not frequencies.
   * @example
   * ```ts
   * sine({ frequency: 1000, duration: 1, sampleRate: 8000 }).spectrogram().overTime('mean').peakFrequency() // => 1000
   * ```
   */
  overTime(statistic: MatrixStatistic): Spectrum<U, P> {
    return createSpectrum(overTimeData(dataOf<MatrixData>(this), statistic))
  }

  /**
   * One number for each window. It passes over NaN, and is NaN if that leaves nothing. Decibels are taken as plain
   * numbers: for the level of a band, sum its powers and then call `toDb`.
   *
   * @throws `ParameterError` for an unknown statistic.
   * @example
   * ```ts
   * FeatureMatrix.from([[1, 2], [3, NaN]], { step: 1 }).overRows('sum').toArray() // => [4, 2]
   * ```
   */
  overRows(statistic: MatrixStatistic): Series<U, P> {
    return createSeries(overRowsData(dataOf<MatrixData>(this), statistic))
  }

  /**
   * Each row less its mean and, unless `variance` is off, over the population's standard deviation. A constant row
   * becomes 0. NaN is passed over, and stays.
   *
   * @throws `MismatchError` if a value is infinite.
   * @example
   * ```ts
   * FeatureMatrix.from([[10, 30]], { step: 1 }).standardize().toArray() // => [-1, 1]
   * ```
   */
  standardize<V extends boolean = true, Given = never>(
    options?: Inferring<StandardizeOptions<V>, Given>,
  ): FeatureMatrix<ByOption<Given, 'variance', V extends false ? U : '', ''>, P> {
    return createMatrix(standardizedData(dataOf<MatrixData>(this), options))
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'FeatureMatrix'
  }

  static {
    guardMethods(this)
  }
}

export function createMatrix<U extends string>(data: MatrixData): FeatureMatrix<U> {
  return createResult(FeatureMatrix<U>, data)
}
