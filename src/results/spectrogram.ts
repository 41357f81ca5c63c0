import type { AudioSamples } from '../api/audio-samples.generated.js'
import { guardMethods } from '../base/boundary.js'
import { describe } from '../base/describe.js'
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkOptions } from '../checks/arguments.js'
import type { ByOption, Inferring } from '../checks/option-types.js'
import { pcenOf } from '../dsp/spectral/pcen.js'
import type { ResultPrecision, SpectrogramData } from './data.js'
import { chromaFeature, type ChromaTuningOptions } from './features/chroma.js'
import { inDecibels, LIBROSA_FLOORS, type ToDbOptions } from './features/decibels.js'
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
import {
  checkFiniteValues,
  checkStrengths,
  exponentOf,
  featureOfSpectrogram,
  type Feature,
  type Spectra,
} from './features/spectra.js'
import { audioOfSpectrogram, type ToAudioOptions } from './features/synthesis.js'
import { createMatrix, FeatureMatrix } from './matrix.js'
import { mapData, shiftTimeAxis } from './own/edits.js'
import type { ResultNaming } from './own/from.js'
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
 * @api result
 */
export class Spectrogram<
  S extends FrequencyScale = FrequencyScale,
  U extends string = SpectrogramUnit,
  P extends ResultPrecision = ResultPrecision,
> extends FeatureMatrix<U, P> {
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
  sliceTime(start: number, end?: number): Spectrogram<S, U, P> {
    return createSpectrogram(sliceWindows(dataOf<SpectrogramData>(this), start, end))
  }

  /**
   * The rows centred from `low` up to `high` Hz.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceFrequency(low: number, high?: number): Spectrogram<S, U, P> {
    return createSpectrogram(sliceRows(dataOf<SpectrogramData>(this), low, high))
  }

  /**
   * Each value replaced by what the callback gives for it, its time in seconds and its row's index. It may give NaN or an infinity.
   *
   * @throws `ParameterError` if the callback throws or gives no number. `InvariantError` if a number overflows f32.
   * @example
   * ```ts
   * silence({ duration: 1, sampleRate: 8000 }).spectrogram().map(Math.sqrt, { unit: 'magnitude' }).unit // => 'magnitude'
   * ```
   */
  map<V extends string = never, Given = never>(
    callback: (value: number, time: number, row: number) => number,
    options?: Inferring<ResultNaming<V>, Given>,
  ): Spectrogram<S, [V] extends [never] ? U : ByOption<Given, 'unit', V, U>, P> {
    return createSpectrogram(mapData(dataOf<SpectrogramData>(this), callback, options))
  }

  /**
   * The same values, `seconds` later, or earlier if that is negative.
   *
   * @throws `ParameterError` unless `seconds` is finite.
   * @example
   * ```ts
   * silence({ duration: 1, sampleRate: 8000 }).spectrogram().shiftTime(60).times[0] // => 60
   * ```
   */
  shiftTime(seconds: number): Spectrogram<S, U, P> {
    const data = dataOf<SpectrogramData>(this)
    return createSpectrogram({ ...data, time: shiftTimeAxis(data.time, seconds) })
  }

  /**
   * Mono audio of the original length, rate and dtype, with phases guessed by fast Griffin-Lim. Its spectrogram is
   * close to this one, but its waveform is not the original's, and may peak higher. After `sliceTime` it runs from the
   * centre of the first window to that of the window after the last.
   *
   * @throws `MismatchError` unless these are the finite magnitudes or powers of every FFT bin or mel band.
   * `ParameterError` without a `seed`, or if the windows leave gaps between them.
   * @example
   * ```ts
   * const mel = sine({ frequency: 440, duration: 1, sampleRate: 8000 }).melSpectrogram()
   * mel.toAudio({ seed: 1 }).frameCount // => 8000
   * ```
   */
  toAudio(this: Spectrogram<'linear' | 'mel', 'magnitude' | 'power'>, options: ToAudioOptions): AudioSamples<DType, 1> {
    return audioOfSpectrogram(dataOf<SpectrogramData>(this), options)
  }

  /**
   * Per-channel energy normalization, as `librosa.pcen` with its defaults at this rate and hop: each row over its own
   * level in the last 0.4 s, compressed. The values are not scaled first, and those defaults suit the magnitudes of
   * float audio after `scale(2 ** 31)`.
   *
   * @throws `MismatchError` unless the values are finite magnitudes or powers.
   * @example
   * ```ts
   * silence({ duration: 1, sampleRate: 16_000 }).melSpectrogram({ power: 1 }).pcen().overRows('max').max() // => 0
   * ```
   */
  pcen(this: Spectrogram<S, 'magnitude' | 'power'>): Spectrogram<S, '', P> {
    const data = dataOf<SpectrogramData>(this)
    checkStrengths(data)
    const values = pcenOf(data.values, data.rows.count, data.time.sampleRate / data.time.hop)
    return createSpectrogram({ ...data, name: `PCEN of ${data.name}`, unit: '', values })
  }

  /**
   * In decibels: 10 log10 of powers or 20 log10 of magnitudes, as librosa's `power_to_db` and `amplitude_to_db`. The
   * floor follows the largest value, so the result depends on the whole clip.
   *
   * @throws `MismatchError` if the values are neither magnitudes nor powers, as after an earlier `toDb`, or if one
   * is negative.
   * @example
   * ```ts
   * const levels = sine({ frequency: 440, duration: 1, sampleRate: 8000 }).spectrogram().toDb({ ref: 'max', topDb: 60 })
   * Math.min(...levels.toArray()) // => -60
   * ```
   */
  toDb(this: Spectrogram<S, 'magnitude' | 'power'>, options?: ToDbOptions): Spectrogram<S, 'dB', P> {
    return createSpectrogram(inDecibels(dataOf<SpectrogramData>(this), options, LIBROSA_FLOORS))
  }

  /** {@link AudioSamples.melSpectrogram} of these windows, in the same unit. */
  toMel(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: MelBandOptions): Spectrogram<'mel', U, P> {
    const data = dataOf(this)
    const mel = featureOf(this, (spectra) => melFeature(spectra, checkOptions(options, MEL_KEYS), exponentOf(data)))
    return createSpectrogram({ ...mel, origin: data.origin })
  }

  /** {@link AudioSamples.mfcc} of these mel bands. Powers first go through `toDb()`; decibels are taken as they are. */
  mfcc(this: Spectrogram<'mel', 'power' | 'dB'>, options?: CepstrumOptions): FeatureMatrix<'', P> {
    const data = dataOf<SpectrogramData>(this)
    if (data.rows.scale !== 'mel')
      fail('MismatchError', `this ${data.name} is not on the mel scale; call toMel() first`)
    if (data.unit !== 'power' && data.unit !== 'dB') {
      const held = data.unit === 'magnitude' ? 'holds magnitudes' : `is in ${describe(data.unit)}`
      const fix = data.unit === 'magnitude' ? 'call toDb() first' : 'set the unit with map()'
      fail('MismatchError', `this ${data.name} ${held}, and powers or decibels are needed; ${fix}`)
    }
    if (data.isEdited) checkFiniteValues(data)
    const cepstrumOf = checkCepstrum(data.rows.count, checkOptions(options, CEPSTRUM_KEYS))
    return cepstrumOf(data.unit === 'dB' ? data : inDecibels(data, {}, LIBROSA_FLOORS))
  }

  /** {@link AudioSamples.chroma} of these windows. */
  chroma(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: ChromaTuningOptions): FeatureMatrix<'', P> {
    return featureOf(this, (spectra) => chromaFeature(spectra, checkOptions(options, ['tuning'])))
  }

  /** {@link AudioSamples.spectralContrast} of these windows. */
  spectralContrast(
    this: Spectrogram<'linear', 'magnitude' | 'power'>,
    options?: ContrastBandOptions,
  ): FeatureMatrix<'dB', P> {
    return createMatrix(featureOf(this, (spectra) => contrastFeature(spectra, checkOptions(options, CONTRAST_KEYS))))
  }

  /**
   * {@link AudioSamples.spectralCentroid} of these windows.
   *
   * @throws `MismatchError` unless these are the magnitudes or powers of every bin.
   */
  spectralCentroid(this: Spectrogram<'linear', 'magnitude' | 'power'>): Series<'Hz', P> {
    return featureOf(this, centroidFeature)
  }

  /**
   * {@link AudioSamples.spectralBandwidth} of these windows.
   *
   * @throws `MismatchError` unless these are the magnitudes or powers of every bin.
   */
  spectralBandwidth(this: Spectrogram<'linear', 'magnitude' | 'power'>): Series<'Hz', P> {
    return featureOf(this, bandwidthFeature)
  }

  /** {@link AudioSamples.spectralRolloff} of these windows. */
  spectralRolloff(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: RolloffOptions): Series<'Hz', P> {
    return featureOf(this, (spectra) => rolloffFeature(spectra, checkOptions(options, ['fraction'])))
  }

  /**
   * {@link AudioSamples.spectralFlatness} of these windows.
   *
   * @throws `MismatchError` unless these are the magnitudes or powers of every bin.
   */
  spectralFlatness(this: Spectrogram<'linear', 'magnitude' | 'power'>): Series<'', P> {
    return featureOf(this, flatnessFeature)
  }

  /** {@link AudioSamples.onsetStrength} of these windows. */
  onsetStrength(this: Spectrogram<'linear', 'magnitude' | 'power'>, options?: MelBandOptions): Series<'dB', P> {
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

export function createSpectrogram<S extends FrequencyScale, U extends string>(
  data: SpectrogramData,
): Spectrogram<S, U> {
  return createResult(Spectrogram<S, U>, data)
}
