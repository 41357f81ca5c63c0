import { run } from '../../base/boundary.js'
import type { SpectrumData } from './data.js'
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

  /**
   * The bins from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceFrequency(low: number, high?: number): Spectrum<U> {
    return run('sliceFrequency', () => createSpectrum(sliceRows(dataOf<SpectrumData>(this), low, high)))
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Spectrum'
  }
}

export function createSpectrum<U extends SpectrumUnit>(data: SpectrumData): Spectrum<U> {
  return createResult(Spectrum<U>, data)
}
