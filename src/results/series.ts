import { guardMethods, run } from '../base/boundary.js'
import { checkNumber } from '../checks/arguments.js'
import type { ByOption, Inferring } from '../checks/option-types.js'
import { percentileInPlace } from '../dsp/levels/percentile.js'
import type { ResultPrecision, WindowedData } from './data.js'
import {
  inDecibels,
  LIBROSA_FLOORS,
  LOWEST_FLOORS,
  type DecibelUnit,
  type LinearUnit,
  type ToDbOptions,
} from './features/decibels.js'
import { deltaData, type DeltaOptions } from './features/delta.js'
import {
  peaksOf,
  regionsOf,
  type SeriesPeak,
  type SeriesPeakOptions,
  type SeriesRegion,
  type SeriesRegionOptions,
} from './features/events.js'
import { statisticOf, STATISTICS } from './features/statistics.js'
import { dataOfJson } from './json.js'
import { mapData, shiftTimeAxis } from './own/edits.js'
import { seriesFrom, type ResultNaming, type ResultTiming } from './own/from.js'
import { AnalysisResult, createResult, dataOf, timesOf } from './result.js'
import { sliceWindows } from './slicing.js'

/**
 * One value per window, in the unit `U`. Its shape is `[windows]`.
 *
 * @category Analysis
 * @api result
 */
export class Series<U extends string = string, P extends ResultPrecision = ResultPrecision> extends AnalysisResult<
  U,
  P
> {
  /** `[windows]` */
  declare readonly shape: readonly [windows: number]

  /**
   * A copy of your own numbers, which may be NaN or infinite. They are f32 from a `Float32Array`, and otherwise f64.
   *
   * @throws `ParameterError` if there are none, or unless there is either a `step` or a rising time for each.
   * @example
   * ```ts
   * Series.from([3, 5, 4], { step: 0.1, unit: 'calls' }).times // => [0, 0.1, 0.2]
   * ```
   */
  static from<U extends string = '', Values extends ArrayLike<number> = ArrayLike<number>, Given = never>(
    values: Values,
    options: Inferring<ResultTiming & ResultNaming<U>, Given>,
  ): Series<ByOption<Given, 'unit', U, ''>, Values extends Float32Array ? 'f32' : ResultPrecision> {
    return run('Series.from', () => createSeries(seriesFrom(values, options)))
  }

  /**
   * Reads what `toJSON` gave, in this release or an earlier one. `null` is NaN.
   *
   * @throws `FormatError` if it is not the JSON of a result. `MismatchError` if it is that of another kind.
   * @example
   * ```ts
   * const text = JSON.stringify(Series.from([1, -Infinity], { step: 1 }))
   * Series.fromJSON(JSON.parse(text)).toArray() // => [1, -Infinity]
   * ```
   */
  static fromJSON(json: unknown): Series {
    return run('Series.fromJSON', () => createSeries(dataOfJson(json, 'Series') as WindowedData))
  }

  /** The centre of each window, in seconds from the start of the audio. */
  get times(): readonly number[] {
    return timesOf(this) as readonly number[]
  }

  /** The mean of the values that are not NaN, or NaN if there are none. */
  mean(): number {
    return statisticOf(dataOf(this).values, STATISTICS.mean)
  }

  /** The median of the values that are not NaN, or NaN if there are none. */
  median(): number {
    return statisticOf(dataOf(this).values, STATISTICS.median)
  }

  /** The least of the values that are not NaN, or NaN if there are none. */
  min(): number {
    return statisticOf(dataOf(this).values, STATISTICS.min)
  }

  /** The greatest of the values that are not NaN, or NaN if there are none. */
  max(): number {
    return statisticOf(dataOf(this).values, STATISTICS.max)
  }

  /**
   * The value under which `percent` of those that are not NaN lie, as `numpy.nanpercentile`; NaN if there are none.
   *
   * @throws `ParameterError` unless `percent` is from 0 to 100.
   * @example
   * ```ts
   * Series.from([0, NaN, 10], { step: 1 }).percentile(25) // => 2.5
   * ```
   */
  percentile(percent: number): number {
    checkNumber('percent', percent, { min: 0, max: 100 })
    return statisticOf(dataOf(this).values, (values) => percentileInPlace(values, percent))
  }

  /**
   * In decibels: 20 log10 of amplitudes and magnitudes, or 10 log10 of powers. The floors are a spectrogram's, but for
   * powers per Hz a spectrum's. NaN and Infinity stay as they are.
   *
   * @throws `MismatchError` in any other unit, or if a value is negative.
   * @example
   * ```ts
   * Series.from([1, 0.1], { step: 1, unit: 'amplitude' }).toDb().toArray() // ≈ [0.00, -20.00]
   * ```
   */
  toDb(this: Series<LinearUnit<U>>, options?: ToDbOptions): Series<DecibelUnit<U>, P> {
    const data = dataOf<WindowedData>(this)
    return createSeries(inDecibels(data, options, data.unit === 'power/Hz' ? LOWEST_FLOORS : LIBROSA_FLOORS))
  }

  /**
   * The local maxima in order of time, as `scipy.signal.find_peaks`. A flat top counts once, at its middle. The first
   * and last values are never peaks, nor are the neighbours of a NaN.
   *
   * @throws `ParameterError` if `prominence` or `distance` is negative.
   * @example
   * ```ts
   * Series.from([0, 3, 0, 1, 0], { step: 0.5 }).peaks({ height: 2 }) // => [{ time: 0.5, value: 3 }]
   * ```
   */
  peaks(options?: SeriesPeakOptions): readonly SeriesPeak[] {
    return peaksOf(dataOf<WindowedData>(this), options)
  }

  /**
   * The stretches where the values are above a threshold, which NaN never is. Each value covers half a step on either
   * side of its time, so a region can start before 0 s.
   *
   * @throws `ParameterError` if `above` is missing, or `minDuration` or `minGap` is negative.
   * @example
   * ```ts
   * Series.from([0, 1, 1, 0], { step: 1 }).regions({ above: 0.5 }) // => [{ start: 0.5, end: 2.5 }]
   * ```
   */
  regions(options: SeriesRegionOptions): readonly SeriesRegion[] {
    return regionsOf(dataOf<WindowedData>(this), options)
  }

  /**
   * Each value replaced by what the callback gives for it and its time in seconds. It may give NaN or an infinity.
   *
   * @throws `ParameterError` if the callback throws or gives no number. `InvariantError` if a number overflows f32.
   * @example
   * ```ts
   * Series.from([1, 2], { step: 1, unit: 'kHz' }).map((khz) => khz * 1000, { unit: 'Hz' }).max() // => 2000
   * ```
   */
  map<V extends string = never, Given = never>(
    callback: (value: number, time: number) => number,
    options?: Inferring<ResultNaming<V>, Given>,
  ): Series<[V] extends [never] ? U : ByOption<Given, 'unit', V, U>, P> {
    return createSeries(mapData(dataOf<WindowedData>(this), callback, options))
  }

  /**
   * The same values, `seconds` later, or earlier if that is negative.
   *
   * @throws `ParameterError` unless `seconds` is finite.
   * @example
   * ```ts
   * Series.from([1, 2], { step: 1 }).shiftTime(60).times[0] // => 60
   * ```
   */
  shiftTime(seconds: number): Series<U, P> {
    const data = dataOf<WindowedData>(this)
    return createSeries({ ...data, time: shiftTimeAxis(data.time, seconds) })
  }

  /**
   * The windows centred from `start` up to `end` seconds. They keep their times.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceTime(start: number, end?: number): Series<U, P> {
    return createSeries(sliceWindows(dataOf<WindowedData>(this), start, end))
  }

  /**
   * The rate of change per window, from a least-squares fit around each, as `librosa.feature.delta`.
   *
   * @throws `MismatchError` if there are fewer windows than `width`, or the times are uneven.
   */
  delta(options?: DeltaOptions): Series<string, P> {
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
