import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { counted } from '../../base/describe.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkOptions } from '../../checks/arguments.js'
import { sumCrossSpectra, type CrossSums } from '../../dsp/acoustics/cross-spectra.js'
import { windowsOf, type WindowGrid } from '../../dsp/spectral/framing.js'
import { complexColumns, type Taper } from '../../dsp/spectral/stft.js'
import { halveUnpairedBins } from '../../dsp/spectral/whole-clip.js'
import { checkSameLength } from '../../operations/editing/parts.js'
import { binAxis, type Floats, type FrequencyAxis } from '../../results/data.js'
import { createSpectrum, type Spectrum } from '../../results/spectrum.js'
import { checkMatching } from '../../value/matching.js'
import type { NeedsRate } from '../../value/requirements.js'
import { checkAudio } from '../../value/value.js'
import { checkTrack } from '../options.js'
import { checkSegments, segmentSizeOf, type PsdOptions } from '../spectral/psd.js'

/**
 * What {@link AudioSamples.crossSpectrum} measures.
 *
 * @category Measurement
 * @api type
 */
export interface CrossSpectrum {
  /** The one-sided density, in full scale squared per Hz. */
  readonly magnitude: Spectrum<'power/Hz'>
  /** From -π to π radians. It falls with frequency where the other audio comes later. */
  readonly phase: Spectrum<'radians'>
}

/**
 * What {@link AudioSamples.transferFunction} measures. Both are NaN at a frequency where the input has no power.
 *
 * @category Measurement
 * @api type
 */
export interface TransferFunction {
  /** The gain as a factor. */
  readonly magnitude: Spectrum<'amplitude'>
  /** From -π to π radians. A delay makes it fall with frequency. */
  readonly phase: Spectrum<'radians'>
}

interface Comparison extends CrossSums {
  readonly rows: FrequencyAxis
  /** Turns sums into a one-sided density. */
  readonly densityOf: (sums: Floats) => Floats
}

function segmentsOf(frameCount: number, options: PsdOptions): { grid: WindowGrid; taper: Taper; energy: number } {
  const segmentSize = segmentSizeOf(options, frameCount)
  if (segmentSize > frameCount) {
    const problem = `the audio has ${counted(frameCount, 'frame')} and one segment takes ${segmentSize}`
    fail('MismatchError', `${problem}; use a smaller segmentSize`)
  }
  const { grid, taper } = checkSegments(options, segmentSize)
  const energy = taper.weights.reduce((total, weight) => total + weight * weight, 0)
  if (energy === 0) fail('ParameterError', "the window's weights are all 0; use a window such as 'hann'")
  return { grid, taper, energy }
}

function checkPartner(audio: AudioSamples, partner: AudioSamples, name: string): void {
  checkMatching(audio, checkAudio(partner, name), ['sampleRate'])
  checkSameLength(audio, partner, 'the other audio')
}

function compare(first: AudioSamples, second: AudioSamples, options: PsdOptions | undefined): Comparison {
  const checked = checkOptions(options, ['segmentSize', 'overlap', 'window', 'fftSize', 'detrend', 'channel'])
  const { grid, taper, energy } = segmentsOf(first.frameCount, checked)
  const [x, y] = [first, second].map((audio) => {
    // A mono signal is compared with whichever channel of the other is chosen.
    const isLone = audio.channelCount === 1 && first.channelCount !== second.channelCount
    const track = checkTrack(audio, isLone ? undefined : checked.channel)
    return complexColumns(windowsOf({ ...track, precision: 'f64' }, grid), taper)
  })
  const scale = 2 / (x.count * first.sampleRate * energy)
  const densityOf = (sums: Floats): Floats =>
    halveUnpairedBins(
      sums.map((sum) => sum * scale),
      grid.size,
    )
  return { ...sumCrossSpectra(x, y), rows: binAxis(grid.size, first.sampleRate), densityOf }
}

/**
 * The magnitude-squared coherence, as `scipy.signal.coherence` (Carter, Knapp and Nuttall, 1973): at each frequency, the
 * share of one signal's power that a filter could make from the other, from 0 to 1. It is NaN where either has no power.
 * It needs many segments: unrelated signals read about 1 / their number. Dtypes may differ. `channel` picks from both,
 * or from the one that is not mono.
 *
 * @throws `MismatchError` if sample rates or lengths differ, or the audio is shorter than the `segmentSize` given.
 * @example
 * ```ts
 * const noise = whiteNoise({ duration: 1, sampleRate: 8000, seed: 1 })
 * noise.coherence(noise.scale(-0.5)).toArray()[10] // ≈ 1.000
 * ```
 * @category Measurement
 * @api method oneChannel
 */
export function coherence<D extends DType, C extends number, R extends number, OtherRate extends number>(
  audio: AudioSamples<D, C, R> & NeedsRate<R, OtherRate>,
  other: AudioSamples<DType, number, OtherRate>,
  options?: PsdOptions,
): Spectrum<''> {
  checkPartner(audio, other, 'other')
  const { magnitude, firstPower, secondPower, rows } = compare(audio, other, options)
  const values = magnitude.map((cross, bin) => Math.min(1, (cross / firstPower[bin]) * (cross / secondPower[bin])))
  return createSpectrum({ name: 'coherence', unit: '', values, rows })
}

/**
 * The cross power spectral density conj(X) Y of this audio, X, and the other, Y, by Welch's method (1967), as
 * `scipy.signal.csd`. Dtypes may differ. `channel` picks from both, or from the one that is not mono.
 *
 * A delay in the other signal makes the phase fall.
 *
 * @throws `MismatchError` if sample rates or lengths differ, or the audio is shorter than the `segmentSize` given.
 * @example
 * ```ts
 * const options = { frequency: 1000, duration: 1, sampleRate: 8000 }
 * const { magnitude, phase } = sine(options).crossSpectrum(cosine(options))
 * magnitude.peakFrequency() // => 1000
 * phase.sliceFrequency(1000).toArray()[0] // ≈ 1.571
 * ```
 * @category Measurement
 * @api method oneChannel
 */
export function crossSpectrum<D extends DType, C extends number, R extends number, OtherRate extends number>(
  audio: AudioSamples<D, C, R> & NeedsRate<R, OtherRate>,
  other: AudioSamples<DType, number, OtherRate>,
  options?: PsdOptions,
): CrossSpectrum {
  checkPartner(audio, other, 'other')
  const { magnitude, phase, rows, densityOf } = compare(audio, other, options)
  const values = densityOf(magnitude)
  return Object.freeze({
    magnitude: createSpectrum<'power/Hz'>({ name: 'cross spectral density', unit: 'power/Hz', values, rows }),
    phase: createSpectrum<'radians'>({ name: 'phase', unit: 'radians', values: phase, rows }),
  })
}

/**
 * The response of the system that turned `input` into this audio: the H1 estimate of Bendat and Piersol, which is
 * `csd(input, output) / welch(input)` in SciPy. Noise in the output averages out. A delay that is not small beside a
 * segment lowers the gain, so call `alignTo` first; `coherence` tells where to trust it. Dtypes may differ. `channel`
 * picks from both, or from the one that is not mono.
 *
 * @throws `MismatchError` if sample rates or lengths differ, or the audio is shorter than the `segmentSize` given.
 * @example
 * ```ts
 * const noise = whiteNoise({ duration: 1, sampleRate: 8000, seed: 1 })
 * noise.gain(-6).transferFunction(noise).magnitude.toDb().toArray()[10] // ≈ -6.00
 * ```
 * @category Measurement
 * @api method oneChannel
 */
export function transferFunction<D extends DType, C extends number, R extends number, OtherRate extends number>(
  audio: AudioSamples<D, C, R> & NeedsRate<R, OtherRate>,
  input: AudioSamples<DType, number, OtherRate>,
  options?: PsdOptions,
): TransferFunction {
  checkPartner(audio, input, 'input')
  const { magnitude, phase, firstPower, rows } = compare(input, audio, options)
  const gains = magnitude.map((cross, bin) => (firstPower[bin] > 0 ? cross / firstPower[bin] : NaN))
  const angles = phase.map((angle, bin) => (firstPower[bin] > 0 ? angle : NaN))
  return Object.freeze({
    magnitude: createSpectrum<'amplitude'>({ name: 'gain', unit: 'amplitude', values: gains, rows }),
    phase: createSpectrum<'radians'>({ name: 'phase', unit: 'radians', values: angles, rows }),
  })
}
