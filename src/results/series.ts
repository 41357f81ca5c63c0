import { guardMethods } from '../base/boundary.js'
import { percentileInPlace } from '../dsp/levels/percentile.js'
import type { Floats, WindowedData } from './data.js'
import { deltaData, type DeltaOptions } from './features/delta.js'
import { AnalysisResult, createResult, dataOf, timesOf } from './result.js'
import { sliceWindows } from './slicing.js'

const definedValues = (series: Series): Floats => dataOf(series).values.filter((value) => !Number.isNaN(value))

/**
 * One value per window, in the unit `U`. Its shape is `[windows]`.
 *
 * @category Analysis
 * @api value
 */
export class Series<U extends string = string> extends AnalysisResult<U> {
  /** The centre of each window, in seconds from the start of the audio. */
  get times(): readonly number[] {
    return timesOf(this) as readonly number[]
  }

  /** The mean of the values that are not NaN, or NaN if there are none. */
  mean(): number {
    const values = definedValues(this)
    let mean = 0
    for (const value of values) mean += value
    return mean / values.length
  }

  /** The median of the values that are not NaN, or NaN if there are none. */
  median(): number {
    const values = definedValues(this)
    return values.length > 0 ? percentileInPlace(values, 50) : NaN
  }

  /**
   * The windows centred from `start` up to `end` seconds. They keep their times.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceTime(start: number, end?: number): Series<U> {
    return createSeries(sliceWindows(dataOf<WindowedData>(this), start, end))
  }

  /**
   * The rate of change per window, from a least-squares fit around each, as `librosa.feature.delta`.
   *
   * @throws `MismatchError` if there are fewer windows than `width`.
   */
  delta(options?: DeltaOptions): Series {
    return createSeries(deltaData(dataOf<WindowedData>(this), options))
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Series'
  }

  static {
    guardMethods(this)
  }
}

export function createSeries<U extends string>({ name, unit, values, time }: WindowedData): Series<U> {
  return createResult(Series<U>, { name, unit, values, time })
}
