import type { DType } from '../../base/dtype.js'
import { checkChoice, checkOptions } from '../../checks/arguments.js'
import type { FromOption } from '../../checks/option-types.js'
import { PieceCollector } from '../../dsp/spectral/collect.js'
import { complexColumns, type Exponent } from '../../dsp/spectral/stft.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { binAxis, type ResultPrecision, type SpectrogramData } from '../../results/data.js'
import {
  CEPSTRUM_KEYS,
  checkCepstrum,
  DEFAULT_BANDS,
  MEL_KEYS,
  melFeature,
  melLevelsFeature,
  type CepstrumOptions,
  type MelBandOptions,
} from '../../results/features/mel.js'
import { UNITS } from '../../results/features/spectra.js'
import { originOf } from '../../results/features/synthesis.js'
import type { FeatureMatrix } from '../../results/matrix.js'
import { createSpectrogram, type FrequencyScale, type Spectrogram } from '../../results/spectrogram.js'
import { createStft, type Stft } from '../../results/stft.js'
import { signalOf } from '../../value/signal.js'
import { checkStftPlan, STFT_KEYS, type StftOptions, type StftPlan } from '../options.js'
import { featureMeter, windowMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.spectrogram}.
 *
 * @category Analysis
 * @api type
 */
export interface SpectrogramOptions<P extends 1 | 2 = 1 | 2> extends StftOptions {
  /** 1 for magnitudes, 2 for powers. Default 2. */
  readonly power?: P
}

/**
 * Options of {@link AudioSamples.melSpectrogram}.
 *
 * @category Analysis
 * @api type
 */
export interface MelSpectrogramOptions<P extends 1 | 2 = 1 | 2> extends SpectrogramOptions<P>, MelBandOptions {}

/**
 * Options of {@link AudioSamples.mfcc}.
 *
 * @category Analysis
 * @api type
 */
export interface MfccOptions extends StftOptions, MelBandOptions, CepstrumOptions {}

const checkExponent = ({ power = 2 }: SpectrogramOptions): Exponent => checkChoice('power', power, [1, 2])

/** Wraps the meter's spectrogram, with what `toAudio` needs to know of the audio. */
function withOrigin<S extends FrequencyScale, U extends string>(
  plan: StftPlan,
  meter: Meter<SpectrogramData>,
): Meter<Spectrogram<S, U>> {
  let frameCount = 0
  return {
    push(block) {
      frameCount += block[0].length
      meter.push(block)
    },
    finish(clipping) {
      const origin = originOf({ ...signalOf(plan.input), frameCount }, clipping, plan.grid, plan.weights)
      return createSpectrogram({ ...meter.finish(clipping), origin })
    },
  }
}

/**
 * The short-time Fourier transform of one channel, as `librosa.stft`: complex and unscaled, with
 * `1 + floor(fftSize / 2)` bins.
 *
 * @throws `MismatchError` on several channels without `channel`, or on less than one window with `center` off. The
 * same holds for every analysis.
 * @example
 * ```ts
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 8000 })
 * const transform = tone.stft({ fftSize: 512 })
 * transform.shape // => [257, 63]
 * transform.inverse().closeTo(tone, 1e-6) // => true
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function stft<D extends DType, R extends number>(input: Input, options?: StftOptions): Meter<Stft<D, R>> {
  const plan = checkStftPlan(input, checkOptions(options, STFT_KEYS), 'quarter')
  const collector = new PieceCollector()
  return windowMeter(
    plan,
    (windows) => collector.add(complexColumns(windows, plan)),
    (time, frameCount, clipping) =>
      createStft({
        columns: collector.finish(),
        time,
        rows: binAxis(plan.grid.size, input.sampleRate),
        origin: originOf({ ...signalOf(input), frameCount }, clipping, plan.grid, plan.weights),
      }),
  )
}

/**
 * The powers of {@link AudioSamples.stft}, or with `power: 1` its magnitudes, in half the memory.
 *
 * @example
 * ```ts
 * const steady = constant({ frames: 4, sampleRate: 8000 })
 * steady.spectrogram({ fftSize: 4, center: false }).toArray() // => [4, 1, 0]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function spectrogram<D extends DType, P extends 1 | 2 = never>(
  input: Input,
  options?: SpectrogramOptions<P>,
): Meter<Spectrogram<'linear', FromOption<'power', P extends 1 ? 'magnitude' : 'power', 'power'>, ResultPrecision<D>>> {
  const checked = checkOptions(options, [...STFT_KEYS, 'power'])
  const exponent = checkExponent(checked)
  const unit = UNITS[exponent]
  const plan = checkStftPlan(input, checked, 'quarter')
  const meter = featureMeter(plan, ({ fftSize, sampleRate }) => ({
    exponent,
    reduce: (spectra) => spectra,
    finish: (values, time) => ({ name: 'spectrogram', unit, values, time, rows: binAxis(fftSize, sampleRate) }),
  }))
  return withOrigin(plan, meter)
}

/**
 * The power in each mel band, as `librosa.feature.melspectrogram`.
 *
 * @throws `ParameterError` if `fMax` is past the Nyquist frequency, or a band is too narrow to hold an FFT bin and
 * `emptyBands` is not `'zero'`.
 * @example
 * ```ts
 * const mel = sine({ frequency: 440, duration: 1, sampleRate: 16_000 }).melSpectrogram({ bands: 40 })
 * mel.toDb({ ref: 'max' }).shape // => [40, 32]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function melSpectrogram<D extends DType, P extends 1 | 2 = never>(
  input: Input,
  options?: MelSpectrogramOptions<P>,
): Meter<Spectrogram<'mel', FromOption<'power', P extends 1 ? 'magnitude' : 'power', 'power'>, ResultPrecision<D>>> {
  const checked = checkOptions(options, [...MEL_KEYS, 'power', ...STFT_KEYS])
  const plan = checkStftPlan(input, checked)
  const meter = featureMeter(plan, (spectra) => melFeature(spectra, checked, checkExponent(checked)))
  return withOrigin(plan, meter)
}

/**
 * Mel-frequency cepstral coefficients, as `librosa.feature.mfcc`: the orthonormal DCT-II of the mel spectrogram in
 * decibels. Its floor is 80 dB under its largest value, so the result depends on the whole clip.
 *
 * Silence gives -100 √bands in row 0, and 0 in the rest.
 *
 * @throws `ParameterError` as {@link AudioSamples.melSpectrogram}, or for more coefficients than bands.
 * @example
 * ```ts
 * const features = sine({ frequency: 440, duration: 1, sampleRate: 16_000 }).mfcc({ coefficients: 13 })
 * features.delta().shape // => [13, 32]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function mfcc<D extends DType>(
  input: Input,
  options?: MfccOptions,
): Meter<FeatureMatrix<'', ResultPrecision<D>>> {
  const checked = checkOptions(options, [...CEPSTRUM_KEYS, ...MEL_KEYS, ...STFT_KEYS])
  const levels = featureMeter(checkStftPlan(input, checked), (spectra) => melLevelsFeature(spectra, checked))
  return mapMeter(levels, checkCepstrum(checked.bands ?? DEFAULT_BANDS, checked))
}
