import { guardMethods } from '../base/boundary.js'
import { allocatePlane } from '../base/dtype.js'
import { checkInteger } from '../checks/arguments.js'
import { precisionOfValues } from '../dsp/spectral/numeric.js'
import type { MatrixData } from './data.js'
import { deltaData, type DeltaOptions } from './features/delta.js'
import { AnalysisResult, createResult, dataOf, frequenciesOf, timesOf } from './result.js'
import { createSeries, type Series } from './series.js'
import { sliceRows, sliceWindows } from './slicing.js'

/**
 * Several values per window, in the unit `U`. Its shape is `[rows, windows]`.
 *
 * @category Analysis
 * @api value
 */
export class FeatureMatrix<U extends string = string> extends AnalysisResult<U> {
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
  row(index: number): Series<U> {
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
  sliceTime(start: number, end?: number): FeatureMatrix<U> {
    return createMatrix(sliceWindows(dataOf<MatrixData>(this), start, end))
  }

  /**
   * The rows centred from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none. `MismatchError` if the rows are not frequencies.
   */
  sliceFrequency(low: number, high?: number): FeatureMatrix<U> {
    return createMatrix(sliceRows(dataOf<MatrixData>(this), low, high))
  }

  /**
   * The rate of change per window, from a least-squares fit around each, as `librosa.feature.delta`.
   *
   * @throws `MismatchError` if there are fewer windows than `width`.
   */
  delta(options?: DeltaOptions): FeatureMatrix {
    return createMatrix(deltaData(dataOf<MatrixData>(this), options))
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
