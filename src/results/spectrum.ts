import { guardMethods } from '../base/boundary.js'
import { checkOptions } from '../checks/arguments.js'
import { scanColumns, storedColumns } from '../dsp/spectral/columns.js'
import { centroidOf, type Descriptor } from '../dsp/spectral/descriptors.js'
import { indexOfLargest } from '../dsp/spectral/numeric.js'
import type { SpectrumData } from './data.js'
import { inDecibels, type ToDbOptions } from './features/decibels.js'
import { checkRolloff, type RolloffOptions } from './features/descriptors.js'
import { exponentOf } from './features/spectra.js'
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

/** In Hz, of values that are not in decibels. */
function locate(data: SpectrumData, descriptor: Descriptor): number {
  exponentOf(data)
  let bin = 0
  scanColumns(storedColumns(data.values, data.rows.count), 0, (io, column) => () => {
    bin = descriptor(io, column, data.rows.count)
  })
  return data.rows.frequencyAt(bin)
}

/**
 * One value per frequency for a whole clip, in the unit `U`. Its shape is `[bins]`.
 *
 * @category Analysis
 * @api value
 */
export class Spectrum<U extends SpectrumUnit = SpectrumUnit> extends AnalysisResult<U> {
  /** The centre of each bin, in Hz. */
  get frequencies(): readonly number[] {
    return frequenciesOf(this) as readonly number[]
  }

  /** The frequency of the largest bin, in Hz; the lowest of them if several are equal. */
  peakFrequency(): number {
    const { rows, values } = dataOf<SpectrumData>(this)
    return rows.frequencyAt(indexOfLargest(values))
  }

  /**
   * The mean frequency in Hz, weighted by the values. Silence gives the lowest.
   *
   * @throws `MismatchError` if the values are in decibels.
   */
  centroid(this: Spectrum<'amplitude' | 'power/Hz'>): number {
    return locate(dataOf<SpectrumData>(this), centroidOf)
  }

  /**
   * The lowest frequency, in Hz, at or under which `fraction` of the values' sum lies. Silence gives the lowest.
   *
   * @throws `MismatchError` if the values are in decibels.
   */
  rolloff(this: Spectrum<'amplitude' | 'power/Hz'>, options?: RolloffOptions): number {
    return locate(dataOf<SpectrumData>(this), checkRolloff(checkOptions(options, ['fraction'])))
  }

  /**
   * In decibels, so that a full-scale sine's amplitude reads 0. By default the only floor is at -300 dB.
   *
   * @throws `MismatchError` if the values are in decibels already.
   */
  toDb(
    this: Spectrum<'amplitude' | 'power/Hz'>,
    options?: ToDbOptions,
  ): Spectrum<U extends 'power/Hz' ? 'dB/Hz' : 'dB'> {
    return createSpectrum(inDecibels(dataOf<SpectrumData>(this), options, { topDb: Infinity, minDb: -300 }))
  }

  /**
   * The bins from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceFrequency(low: number, high?: number): Spectrum<U> {
    return createSpectrum(sliceRows(dataOf<SpectrumData>(this), low, high))
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Spectrum'
  }

  static {
    guardMethods(this)
  }
}

export function createSpectrum<U extends SpectrumUnit>(data: SpectrumData): Spectrum<U> {
  return createResult(Spectrum<U>, data)
}
