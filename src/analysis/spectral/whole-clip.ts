import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkInteger, checkOptions } from '../../checks/arguments.js'
import { checkWindow, weightsOf, type CheckedWindow, type WindowFunction } from '../../checks/window.js'
import { collectColumns } from '../../dsp/spectral/collect.js'
import { storedColumns } from '../../dsp/spectral/columns.js'
import { gridOf, windowsOf } from '../../dsp/spectral/framing.js'
import { complexColumns } from '../../dsp/spectral/stft.js'
import { amplitudeSpectrum, analyticMagnitude } from '../../dsp/spectral/whole-clip.js'
import { windowWeight } from '../../dsp/windows/windows.js'
import { binAxis, type ResultPrecision } from '../../results/data.js'
import { monoFrom, originOf } from '../../results/features/synthesis.js'
import { createSpectrum, type Spectrum } from '../../results/spectrum.js'
import { createStft, type Stft } from '../../results/stft.js'
import { signalOf } from '../../value/signal.js'
import { clippingOf } from '../../value/value.js'
import { checkTrack, type AnalysisChannelOptions } from '../options.js'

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

/** Longer windows are computed as they are used, and shorter ones are cached. */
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
 * @api method oneChannel
 */
export function spectrum<D extends DType>(
  audio: AudioSamples<D>,
  options?: SpectrumOptions,
): Spectrum<'amplitude', ResultPrecision<D>> {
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
 * The complex transform of the whole clip, unscaled, as `numpy.fft.rfft`: an `Stft` of one rectangular window, whose
 * `inverse()` gives the clip back. Any length works.
 *
 * @throws `LimitError` if the FFT needs more than 2 GiB.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0, -1, 0], { sampleRate: 8000 }).fft().magnitude().toArray() // => [0, 2, 0]
 * ```
 * @category Analysis
 * @api method oneChannel
 */
export function fft<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: AnalysisChannelOptions,
): Stft<D, R> {
  const { frameCount, sampleRate } = audio
  const track = checkTrack(audio, checkOptions(options, ['channel']).channel)
  const grid = gridOf(frameCount, frameCount, false, 'constant')
  const bins = complexColumns(windowsOf(track, grid))
  return createStft({
    columns: storedColumns(collectColumns(bins), bins.length),
    time: { count: 1, sampleRate, hop: frameCount, firstCenter: Math.floor(frameCount / 2) },
    rows: binAxis(frameCount, sampleRate),
    origin: originOf({ ...signalOf(audio), frameCount }, clippingOf(audio), grid, new Float64Array(frameCount).fill(1)),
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
 * @api method oneChannel
 */
export function envelope<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: AnalysisChannelOptions,
): AudioSamples<D, 1, R> {
  return monoFrom(
    { ...signalOf(audio), clipping: clippingOf(audio) },
    analyticMagnitude(checkTrack(audio, checkOptions(options, ['channel']).channel), audio.dtype),
  )
}
