import { counted } from '../../base/describe.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkBoolean, checkInteger, checkOptions } from '../../checks/arguments.js'
import { checkWindow, weightsOf, type CheckedWindow, type WindowFunction } from '../../checks/window.js'
import { framingOf } from '../../dsp/spectral/framing.js'
import { welchDensity } from '../../dsp/spectral/welch.js'
import { amplitudeSpectrum, analyticMagnitude } from '../../dsp/spectral/whole-clip.js'
import { windowWeight } from '../../dsp/windows/windows.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { monoFrom } from '../../results/features/synthesis.js'
import { checkTrack, checkWindowFrames, paddedWeights, type AnalysisChannelOptions } from '../options.js'
import { binAxis } from '../../results/data.js'
import { createSpectrum, type Spectrum } from '../../results/spectrum.js'

/**
 * Options of {@link AudioSamples.spectrum}.
 *
 * @category Analysis
 * @api type
 */
export interface SpectrumOptions extends AnalysisChannelOptions {
  /** The window function, over the whole clip. `'flatTop'` reads amplitudes truly between bins too. Default `'hann'`. */
  readonly window?: WindowFunction
  /** The clip is padded with zeros to this many frames, for closer bins. Default: its own length. */
  readonly fftSize?: number
}

/**
 * Options of {@link AudioSamples.psd}.
 *
 * @category Analysis
 * @api type
 */
export interface PsdOptions extends AnalysisChannelOptions {
  /** Frames per segment. Default: the length of a `window` array, else 256, or the whole clip if that is shorter. */
  readonly segmentSize?: number
  /** Frames that neighbouring segments share. Default: half a segment. */
  readonly overlap?: number
  /** The window function, in its periodic form. Default `'hann'`. */
  readonly window?: WindowFunction
  /** Each segment is padded with zeros to this many frames. Default: `segmentSize`. */
  readonly fftSize?: number
  /** Whether each segment loses its mean first. Default true. */
  readonly detrend?: boolean
}

/** Longer windows are computed as they are used, and shorter ones kept for the next clip. */
const MAX_KEPT_WEIGHTS = 1 << 18

function weightReader(window: CheckedWindow, length: number): (frame: number) => number {
  if (length > MAX_KEPT_WEIGHTS && !(window instanceof Float64Array)) return windowWeight(window, length, 'periodic')
  const weights = weightsOf(window, length, 'periodic')
  return (frame) => weights[frame]
}

/**
 * The amplitude spectrum of the whole clip, from one FFT. A full-scale sine on a bin reads 1, whatever the window.
 *
 * @throws `LimitError` if the FFT needs more than 2 GiB: use {@link AudioSamples.psd}.
 * @example
 * ```ts
 * const spectrum = sine({ frequency: 440, amplitude: 0.5, duration: 1, sampleRate: 8000 }).spectrum()
 * spectrum.peakFrequency() // => 440
 * spectrum.toArray()[440] // ≈ 0.50000
 * ```
 * @category Analysis
 * @api method
 */
export function spectrum(audio: AudioSamples, options?: SpectrumOptions): Spectrum<'amplitude'> {
  const { frameCount, sampleRate } = audio
  const { channel, window = 'hann', fftSize = frameCount } = checkOptions(options, ['window', 'fftSize', 'channel'])
  const track = checkTrack(audio, channel)
  if (checkInteger('fftSize', fftSize, { min: 1 }) < frameCount) {
    const lengths = `fftSize is ${fftSize} and must cover all ${frameCount} frames`
    fail('ParameterError', `${lengths}; leave it out, or average shorter segments with psd({ segmentSize })`)
  }
  const values = amplitudeSpectrum(track, weightReader(checkWindow(window), frameCount), fftSize)
  return createSpectrum({ name: 'spectrum', unit: 'amplitude', values, rows: binAxis(fftSize, sampleRate) })
}

/**
 * The one-sided power spectral density in full scale squared per Hz, as `scipy.signal.welch`. Frames after the last
 * whole segment are left out.
 *
 * @throws `MismatchError` if the audio is shorter than the `segmentSize` given.
 * @example
 * ```ts
 * const density = sine({ frequency: 1000, duration: 1, sampleRate: 8000 }).psd()
 * density.peakFrequency() // => 1000
 * density.shape // => [129]
 * ```
 * @category Analysis
 * @api method
 */
export function psd(audio: AudioSamples, options?: PsdOptions): Spectrum<'power/Hz'> {
  const { frameCount, sampleRate } = audio
  const checked = checkOptions(options, ['segmentSize', 'overlap', 'window', 'fftSize', 'detrend', 'channel'])
  const track = checkTrack(audio, checked.channel)
  const window = checkWindow(checked.window === undefined ? 'hann' : checked.window)
  const { segmentSize = window instanceof Float64Array ? window.length : Math.min(256, frameCount) } = checked
  checkWindowFrames('segmentSize', segmentSize)
  const { overlap = Math.floor(segmentSize / 2), fftSize = segmentSize, detrend = true } = checked
  checkInteger('overlap', overlap, { min: 0, max: segmentSize - 1 })
  checkInteger('fftSize', checkWindowFrames('fftSize', fftSize), { min: segmentSize })
  const detrendFrames = checkBoolean('detrend', detrend) ? segmentSize : undefined
  if (segmentSize > frameCount) {
    const lengths = `the audio has ${counted(frameCount, 'frame')} and one segment takes ${segmentSize}`
    fail('MismatchError', `${lengths}; use a smaller segmentSize`)
  }
  const framing = { ...framingOf(frameCount, segmentSize, segmentSize - overlap, false, 'constant'), size: fftSize }
  const weights = paddedWeights(weightsOf(window, segmentSize, 'periodic'), fftSize, 0)
  const values = welchDensity({ track, framing, weights, detrendFrames })
  return createSpectrum({
    name: 'power spectral density',
    unit: 'power/Hz',
    values,
    rows: binAxis(fftSize, sampleRate),
  })
}

/**
 * The magnitude of the analytic signal, as `abs(scipy.signal.hilbert(x))`: mono audio of the same length and dtype. It
 * takes the clip as one period, so the ends ripple unless they meet. It can pass the peak, and integer dtypes saturate.
 *
 * @throws `LimitError` if the FFT of the whole clip needs more than 2 GiB.
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 0.5, 0, -0.5], { sampleRate: 8000 }).envelope().channelData(0) // ≈ [0.500, 0.500, 0.500, 0.500]
 * ```
 * @category Analysis
 * @api method
 */
export function envelope<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: AnalysisChannelOptions,
): AudioSamples<D, 1, R> {
  return monoFrom(audio, analyticMagnitude(checkTrack(audio, checkOptions(options, ['channel']).channel), audio.dtype))
}
