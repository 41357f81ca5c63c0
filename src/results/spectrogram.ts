import { guardMethods } from '../base/boundary.js'
import { fail } from '../base/errors.js'
import { checkOptions } from '../checks/arguments.js'
import { DEFAULT_TOP_DB } from '../dsp/spectral/decibel-scale.js'
import type { SpectrogramData } from './data.js'
import { chromaFeature, type ChromaTuningOptions } from './features/chroma.js'
import { inDecibels, type ToDbOptions } from './features/decibels.js'
import {
  bandwidthFeature,
  centroidFeature,
  CONTRAST_KEYS,
  contrastFeature,
  flatnessFeature,
  rolloffFeature,
  type ContrastBandOptions,
  type RolloffOptions,
} from './features/descriptors.js'
import {
  CEPSTRUM_KEYS,
  checkCepstrum,
  MEL_KEYS,
  melFeature,
  onsetStrengthFeature,
  type CepstrumOptions,
  type MelBandOptions,
} from './features/mel.js'
import { exponentOf, featureOfSpectrogram, type Feature, type Spectra } from './features/spectra.js'
import { createMatrix, FeatureMatrix } from './matrix.js'
import { createResult, dataOf, frequenciesOf } from './result.js'
import { createSeries, type Series } from './series.js'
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

const DB_DEFAULTS = { topDb: DEFAULT_TOP_DB, minDb: -100 }

const featureOf = <Result>(spectrogram: Spectrogram, define: (spectra: Spectra) => Feature<Result>): Result =>
  featureOfSpectrogram(dataOf<SpectrogramData>(spectrogram), define)

/**
 * Values in the unit `U` over time and over frequencies on the scale `S`. Its shape is `[bands, windows]`.
 *
 * Its features are those of the audio, without the FFTs being run again. They take magnitudes or powers alike, but for
 * `mfcc` they need every bin of a linear spectrogram. Anything else is a `MismatchError`, and where the types show it,
 * a compile error.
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
    return createSpectrogram(sliceWindows(dataOf<SpectrogramData>(this), start, end))
  }

  /**
   * The rows centred from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceFrequency(low: number, high?: number): Spectrogram<S, U> {
    return createSpectrogram(sliceRows(dataOf<SpectrogramData>(this), low, high))
  }

  /**
   * In decibels: 10 log10 of powers or 20 log10 of magnitudes, as librosa's `power_to_db` and `amplitude_to_db`. The
   * floor follows the largest value, so the result depends on the whole clip.
   *
   * @throws `MismatchError` if the values are neither magnitudes nor powers, as after an earlier `toDb`.
   * @example
   * ```ts
   * const levels = sine({ frequency: 440, duration: 1, sampleRate: 8000 }).spectrogram().toDb({ ref: 'max', topDb: 60 })
   * Math.min(...levels.toArray()) // => -60
   * ```
   */
  toDb(this: Spectrogram<S, 'magnitude' | 'power'>, options?: ToDbOptions): Spectrogram<S, 'dB'> {
    return createSpectrogram(inDecibels(dataOf<SpectrogramData>(this), options, DB_DEFAULTS))
  }

  /** {@link AudioSamples.melSpectrogram} of these windows, in the same unit. */
  toMel(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: MelBandOptions): Spectrogram<'mel', U> {
    return createSpectrogram(
      featureOf(this, (spectra) => melFeature(spectra, checkOptions(options, MEL_KEYS), exponentOf(dataOf(this)))),
    )
  }

  /** {@link AudioSamples.mfcc} of these mel bands. Powers first go through `toDb()`; decibels are taken as they are. */
  mfcc(this: Spectrogram<'mel', 'power' | 'dB'>, options?: CepstrumOptions): FeatureMatrix<''> {
    const data = dataOf<SpectrogramData>(this)
    if (data.rows.scale !== 'mel')
      fail('MismatchError', `this ${data.name} is not on the mel scale; call toMel() first`)
    if (data.unit !== 'power' && data.unit !== 'dB') {
      fail('MismatchError', `this ${data.name} holds magnitudes, and powers or decibels are needed; call toDb() first`)
    }
    const cepstrumOf = checkCepstrum(data.rows.count, checkOptions(options, CEPSTRUM_KEYS))
    return cepstrumOf(data.unit === 'dB' ? data : inDecibels(data, {}, DB_DEFAULTS))
  }

  /** {@link AudioSamples.chroma} of these windows. */
  chroma(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: ChromaTuningOptions): FeatureMatrix<''> {
    return featureOf(this, (spectra) => chromaFeature(spectra, checkOptions(options, ['tuning'])))
  }

  /** {@link AudioSamples.spectralContrast} of these windows. */
  spectralContrast(
    this: Spectrogram<'linear', 'magnitude' | 'power'>,
    options?: ContrastBandOptions,
  ): FeatureMatrix<'dB'> {
    return createMatrix(featureOf(this, (spectra) => contrastFeature(spectra, checkOptions(options, CONTRAST_KEYS))))
  }

  /** {@link AudioSamples.spectralCentroid} of these windows. */
  spectralCentroid(this: Spectrogram<'linear', 'magnitude' | 'power'>): Series<'Hz'> {
    return featureOf(this, centroidFeature)
  }

  /** {@link AudioSamples.spectralBandwidth} of these windows. */
  spectralBandwidth(this: Spectrogram<'linear', 'magnitude' | 'power'>): Series<'Hz'> {
    return featureOf(this, bandwidthFeature)
  }

  /** {@link AudioSamples.spectralRolloff} of these windows. */
  spectralRolloff(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: RolloffOptions): Series<'Hz'> {
    return featureOf(this, (spectra) => rolloffFeature(spectra, checkOptions(options, ['fraction'])))
  }

  /** {@link AudioSamples.spectralFlatness} of these windows. */
  spectralFlatness(this: Spectrogram<'linear', 'magnitude' | 'power'>): Series<''> {
    return featureOf(this, flatnessFeature)
  }

  /** {@link AudioSamples.onsetStrength} of these windows. */
  onsetStrength(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: MelBandOptions): Series<'dB'> {
    return createSeries(
      featureOf(this, (spectra) => onsetStrengthFeature(spectra, checkOptions(options, MEL_KEYS), 'mean')),
    )
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Spectrogram'
  }

  static {
    guardMethods(this)
  }
}

export function createSpectrogram<S extends FrequencyScale, U extends SpectrogramUnit>(
  data: SpectrogramData,
): Spectrogram<S, U> {
  return createResult(Spectrogram<S, U>, data)
}
