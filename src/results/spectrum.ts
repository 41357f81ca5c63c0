import { guardMethods, run } from '../base/boundary.js'
import { checkOptions } from '../checks/arguments.js'
import type { ByOption, Inferring } from '../checks/option-types.js'
import { scanColumns, storedColumns } from '../dsp/spectral/columns.js'
import type { Descriptor } from '../dsp/spectral/descriptors.js'
import type { ResultPrecision, SpectrumData } from './data.js'
import { inDecibels, LOWEST_FLOORS, type DecibelUnit, type LinearUnit, type ToDbOptions } from './features/decibels.js'
import { checkRolloff, type RolloffOptions } from './features/descriptors.js'
import { checkFiniteValues, exponentOf } from './features/spectra.js'
import { statisticOf, STATISTICS } from './features/statistics.js'
import { dataOfJson } from './json.js'
import { mapData } from './own/edits.js'
import { spectrumFrom, type ResultFrequencies, type ResultNaming } from './own/from.js'
import { AnalysisResult, createResult, dataOf, frequenciesOf } from './result.js'
import { sliceRows } from './slicing.js'

/**
 * What a spectrum's values are: amplitudes in full scale, power densities in full scale squared per Hz, or either in
 * decibels.
 *
 * @category Analysis
 * @api type
 */
export type SpectrumUnit = 'amplitude' | 'power/Hz' | 'dB' | 'dB/Hz'

/** Values that can weigh their frequencies. */
function checkWeights(data: SpectrumData): SpectrumData {
  exponentOf(data)
  checkFiniteValues(data, 0)
  return data
}

/** In Hz, for a descriptor that gives a whole bin. */
function locate(data: SpectrumData, descriptor: Descriptor): number {
  let bin = 0
  scanColumns(storedColumns(data.values, data.rows.count), 0, (io, column) => () => {
    bin = descriptor(io, column, data.rows.count)
  })
  return data.rows.frequencyAt(bin)
}

/** Weighs each bin's own frequency, as the bins may be uneven. */
function meanFrequency({ values, rows }: SpectrumData): number {
  const total = STATISTICS.sum(values)
  if (total === 0) return rows.frequencyAt(0)
  let mean = 0
  for (let bin = 0; bin < values.length; bin++) mean += (values[bin] / total) * rows.frequencyAt(bin)
  return mean
}

/**
 * One value per frequency for a whole clip, in the unit `U`. Its shape is `[bins]`.
 *
 * @category Analysis
 * @api result
 */
export class Spectrum<
  U extends string = SpectrumUnit,
  P extends ResultPrecision = ResultPrecision,
> extends AnalysisResult<U, P> {
  /** `[bins]` */
  declare readonly shape: readonly [bins: number]

  /**
   * A copy of your own numbers, which may be NaN or infinite. They are f32 from a `Float32Array`, and otherwise f64.
   *
   * @throws `ParameterError` if there are none, or unless there is a rising frequency for each.
   * @example
   * ```ts
   * Spectrum.from([61, 68, 55], { frequencies: [250, 500, 1000], unit: 'dB' }).peakFrequency() // => 500
   * ```
   */
  static from<U extends string = '', Values extends ArrayLike<number> = ArrayLike<number>, Given = never>(
    values: Values,
    options: Inferring<ResultFrequencies & ResultNaming<U>, Given>,
  ): Spectrum<ByOption<Given, 'unit', U, ''>, Values extends Float32Array ? 'f32' : ResultPrecision> {
    return run('Spectrum.from', () => createSpectrum(spectrumFrom(values, options)))
  }

  /**
   * Reads what `toJSON` gave, in this release or an earlier one. `null` is NaN.
   *
   * @throws `FormatError` if it is not the JSON of a result. `MismatchError` if it is that of another kind.
   * @example
   * ```ts
   * const text = JSON.stringify(Spectrum.from([1, -Infinity], { frequencies: [50, 100] }))
   * Spectrum.fromJSON(JSON.parse(text)).toArray() // => [1, -Infinity]
   * ```
   */
  static fromJSON(json: unknown): Spectrum<string> {
    return run('Spectrum.fromJSON', () => createSpectrum(dataOfJson(json, 'Spectrum') as SpectrumData))
  }

  /** The centre of each bin, in Hz. */
  get frequencies(): readonly number[] {
    return frequenciesOf(this) as readonly number[]
  }

  /** The frequency of the largest bin, in Hz; the lowest of them if several are equal, and NaN if all are NaN. */
  peakFrequency(): number {
    const { rows, values } = dataOf<SpectrumData>(this)
    const bin = values.indexOf(statisticOf(values, STATISTICS.max))
    return bin < 0 ? NaN : rows.frequencyAt(bin)
  }

  /**
   * The mean frequency in Hz, weighted by the values. Silence gives the lowest.
   *
   * @throws `MismatchError` unless the values are amplitudes or powers, all finite and none negative.
   */
  centroid(this: Spectrum<LinearUnit<U>>): number {
    return meanFrequency(checkWeights(dataOf<SpectrumData>(this)))
  }

  /**
   * The lowest frequency, in Hz, at or under which `fraction` of the values' sum lies. Silence gives the lowest.
   *
   * @throws `MismatchError` unless the values are amplitudes or powers, all finite and none negative.
   */
  rolloff(this: Spectrum<LinearUnit<U>>, options?: RolloffOptions): number {
    return locate(checkWeights(dataOf<SpectrumData>(this)), checkRolloff(checkOptions(options, ['fraction'])))
  }

  /**
   * In decibels, so that a full-scale sine's amplitude reads 0. By default the only floor is at -300 dB. NaN and
   * Infinity stay as they are.
   *
   * @throws `MismatchError` unless the values are amplitudes or powers, and none is negative.
   */
  toDb(this: Spectrum<LinearUnit<U>>, options?: ToDbOptions): Spectrum<DecibelUnit<U>, P> {
    return createSpectrum(inDecibels(dataOf<SpectrumData>(this), options, LOWEST_FLOORS))
  }

  /**
   * The bins from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceFrequency(low: number, high?: number): Spectrum<U, P> {
    return createSpectrum(sliceRows(dataOf<SpectrumData>(this), low, high))
  }

  /**
   * Each value replaced by what the callback gives for it and its frequency in Hz. It may give NaN or an infinity.
   *
   * @throws `ParameterError` if the callback throws or gives no number. `InvariantError` if a number overflows f32.
   * @example
   * ```ts
   * Spectrum.from([1, 1], { frequencies: [50, 100] }).map((value, hz) => value * hz).toArray() // => [50, 100]
   * ```
   */
  map<V extends string = never, Given = never>(
    callback: (value: number, hz: number) => number,
    options?: Inferring<ResultNaming<V>, Given>,
  ): Spectrum<[V] extends [never] ? U : ByOption<Given, 'unit', V, U>, P> {
    return createSpectrum(mapData(dataOf<SpectrumData>(this), callback, options))
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Spectrum'
  }

  static {
    guardMethods(this)
  }
}

export function createSpectrum<U extends string>(data: SpectrumData): Spectrum<U> {
  return createResult(Spectrum<U>, data)
}
