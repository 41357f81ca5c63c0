import { run } from '../../base/boundary.js'
import type { SpectrogramData } from './data.js'
import { FeatureMatrix } from './matrix.js'
import { createResult, dataOf, frequenciesOf } from './result.js'
import { sliceRows, sliceWindows } from './slicing.js'

/**
 * The scale on which a spectrogram's rows are evenly spaced: Hz, mels or octaves.
 *
 * @category Analysis
 * @api type
 */
export type FrequencyScale = 'linear' | 'mel' | 'log'

/**
 * What a spectrogram's values are. `'power'` is the square of `'magnitude'`; `'amplitude'` is a signed real or
 * imaginary part.
 *
 * @category Analysis
 * @api type
 */
export type SpectrogramUnit = 'magnitude' | 'power' | 'dB' | 'amplitude' | 'radians'

/**
 * Values in the unit `U` over time and over frequencies on the scale `S`. Its shape is `[bands, windows]`.
 *
 * @category Analysis
 * @api value
 */
export class Spectrogram<
  S extends FrequencyScale = FrequencyScale,
  U extends SpectrogramUnit = SpectrogramUnit,
> extends FeatureMatrix<U> {
  /** The scale on which the rows are evenly spaced. */
  get scale(): S {
    return dataOf<SpectrogramData>(this).rows.scale as S
  }

  /** The centre of each row, in Hz. */
  get frequencies(): readonly number[] {
    return frequenciesOf(this) as readonly number[]
  }

  /**
   * The windows centred from `start` up to `end` seconds. They keep their times.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceTime(start: number, end?: number): Spectrogram<S, U> {
    return run('sliceTime', () => createSpectrogram(sliceWindows(dataOf<SpectrogramData>(this), start, end)))
  }

  /**
   * The rows centred from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceFrequency(low: number, high?: number): Spectrogram<S, U> {
    return run('sliceFrequency', () => createSpectrogram(sliceRows(dataOf<SpectrogramData>(this), low, high)))
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Spectrogram'
  }
}

export function createSpectrogram<S extends FrequencyScale, U extends SpectrogramUnit>(
  data: SpectrogramData,
): Spectrogram<S, U> {
  return createResult(Spectrogram<S, U>, data)
}
