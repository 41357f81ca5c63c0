import type { DType } from '../../base/dtype.js'
import { checkOptions } from '../../checks/arguments.js'
import { windowCrossings, windowRms } from '../../dsp/spectral/window-levels.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { ResultPrecision } from '../../results/data.js'
import {
  bandwidthFeature,
  centroidFeature,
  CONTRAST_KEYS,
  contrastFeature,
  flatnessFeature,
  rolloffFeature,
  type ContrastBandOptions,
  type RolloffOptions,
} from '../../results/features/descriptors.js'
import { createMatrix, type FeatureMatrix } from '../../results/matrix.js'
import { createSeries, type Series } from '../../results/series.js'
import { intervalRms } from '../long/interval-levels.js'
import {
  checkPlainWindows,
  checkStftPlan,
  FEATURE_HOP,
  FRAMING_KEYS,
  STFT_KEYS,
  type AnalysisFramingOptions,
  type StftOptions,
} from '../options.js'
import { columnMeter, featureMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.spectralRolloff}.
 *
 * @category Analysis
 * @api type
 */
export interface SpectralRolloffOptions extends StftOptions, RolloffOptions {}

/**
 * Options of {@link AudioSamples.spectralContrast}.
 *
 * @category Analysis
 * @api type
 */
export interface SpectralContrastOptions extends StftOptions, ContrastBandOptions {}

/**
 * Options of {@link AudioSamples.rmsSeries}.
 *
 * @category Analysis
 * @api type
 */
export interface RmsSeriesOptions extends AnalysisFramingOptions {
  /**
   * In place of the window's options: a value for every so many seconds, in which each frame counts once. The last
   * interval may be short. Each time is an interval's middle. Default: none.
   */
  readonly interval?: number
}

/**
 * Each window's mean frequency in Hz, weighted by magnitude; 0 for silence.
 *
 * @example
 * ```ts
 * sine({ frequency: 1000, duration: 2, sampleRate: 8000 }).spectralCentroid().median() // ≈ 1000
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function spectralCentroid<D extends DType>(
  input: Input,
  options?: StftOptions,
): Meter<Series<'Hz', ResultPrecision<D>>> {
  return featureMeter(checkStftPlan(input, checkOptions(options, STFT_KEYS)), centroidFeature)
}

/**
 * Each window's standard deviation of frequency around its centroid in Hz, weighted by magnitude; 0 for silence.
 *
 * @example
 * ```ts
 * const tone = (frequency: number) => sine({ frequency, duration: 2, sampleRate: 8000 })
 * tone(1000).mix(tone(2000)).spectralBandwidth().median() // ≈ 500
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function spectralBandwidth<D extends DType>(
  input: Input,
  options?: StftOptions,
): Meter<Series<'Hz', ResultPrecision<D>>> {
  return featureMeter(checkStftPlan(input, checkOptions(options, STFT_KEYS)), bandwidthFeature)
}

/**
 * Each window's lowest frequency, in Hz, at or under which `fraction` of the magnitudes' sum lies; 0 for silence.
 *
 * @example
 * ```ts
 * sine({ frequency: 1000, duration: 2, sampleRate: 8000 }).spectralRolloff({ fraction: 0.5 }).median() // => 1000
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function spectralRolloff<D extends DType>(
  input: Input,
  options?: SpectralRolloffOptions,
): Meter<Series<'Hz', ResultPrecision<D>>> {
  const checked = checkOptions(options, ['fraction', ...STFT_KEYS])
  return featureMeter(checkStftPlan(input, checked), (spectra) => rolloffFeature(spectra, checked))
}

/**
 * Each window's geometric mean of power over its arithmetic mean: near 0 for a tone, about 0.56 for white noise and 1
 * for silence. Powers under 1e-10 count as that.
 *
 * @example
 * ```ts
 * whiteNoise({ duration: 4, sampleRate: 8000, seed: 1 }).spectralFlatness().median() // ≈ 0.6
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function spectralFlatness<D extends DType>(
  input: Input,
  options?: StftOptions,
): Meter<Series<'', ResultPrecision<D>>> {
  return featureMeter(checkStftPlan(input, checkOptions(options, STFT_KEYS)), flatnessFeature)
}

/**
 * How far the peaks stand above the valleys in each of `octaves` + 1 bands, as `librosa.feature.spectral_contrast`:
 * 10 log10 of a ratio of magnitudes, so half the usual decibels. Silence gives 0.
 *
 * @throws `ParameterError` if the last octave starts past the Nyquist frequency, as it does by default at rates up to
 * 12,800 Hz, or if a band holds no bin.
 * @example
 * ```ts
 * sine({ frequency: 440, duration: 1, sampleRate: 16_000 }).spectralContrast().shape // => [7, 32]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function spectralContrast<D extends DType>(
  input: Input,
  options?: SpectralContrastOptions,
): Meter<FeatureMatrix<'dB', ResultPrecision<D>>> {
  const checked = checkOptions(options, [...CONTRAST_KEYS, ...STFT_KEYS])
  const plan = checkStftPlan(input, checked)
  // Always in f64, since the valleys lie near the rounding noise of an f32 FFT.
  const meter = featureMeter({ ...plan, precision: 'f64' }, (spectra) => contrastFeature(spectra, checked))
  return mapMeter(meter, (data) =>
    createMatrix(plan.precision === 'f32' ? { ...data, values: new Float32Array(data.values) } : data),
  )
}

/**
 * Each window's root mean square in full scale, with no window function, as `librosa.feature.rms`. Either `windowSize`
 * or `fftSize` sets the length. For a level per second or per minute, pass `interval`.
 *
 * @throws `ParameterError` for `interval` together with a window's options.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([0.5, -0.5, 0, 0, 1], { sampleRate: 2 })
 * audio.rmsSeries({ windowSize: 2, hop: 2, center: false }).toArray() // => [0.5, 0]
 * audio.rmsSeries({ interval: 1 }).toArray() // => [0.5, 0, 1]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function rmsSeries<D extends DType>(
  input: Input,
  options?: RmsSeriesOptions,
): Meter<Series<'amplitude', ResultPrecision<D>>> {
  const { interval, ...framing } = checkOptions(options, [...FRAMING_KEYS, 'interval'])
  if (interval !== undefined) return intervalRms(input, { ...framing, interval })
  const plan = checkPlainWindows(input, framing, FEATURE_HOP)
  return columnMeter(plan, windowRms, (values, time) => createSeries({ name: 'RMS', unit: 'amplitude', values, time }))
}

/**
 * Each window's sign changes divided by its length, as `librosa.feature.zero_crossing_rate`. Levels within 1e-10 of
 * zero count as positive. Either `windowSize` or `fftSize` sets the length.
 *
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, -1, 1, -1, 1, 1, 1, 1], { sampleRate: 8000 })
 * audio.zeroCrossingSeries({ windowSize: 4, hop: 4, center: false }).toArray() // => [0.75, 0]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function zeroCrossingSeries<D extends DType>(
  input: Input,
  options?: AnalysisFramingOptions,
): Meter<Series<'crossings/sample', ResultPrecision<D>>> {
  const { padMode = 'edge', ...others } = checkOptions(options, FRAMING_KEYS)
  const plan = checkPlainWindows(input, { ...others, padMode }, FEATURE_HOP)
  return columnMeter(plan, windowCrossings, (values, time) =>
    createSeries({ name: 'zero-crossing rate', unit: 'crossings/sample', values, time }),
  )
}
