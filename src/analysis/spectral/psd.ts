import { checkBoolean, checkInteger, checkOptions } from '../../checks/arguments.js'
import { checkWindow, weightsOf, type WindowFunction } from '../../checks/window.js'
import { gridOf } from '../../dsp/spectral/framing.js'
import { WelchAverage } from '../../dsp/spectral/welch.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { binAxis } from '../../results/data.js'
import { createSpectrum, type Spectrum } from '../../results/spectrum.js'
import { checkWindowFrames, paddedWeights, planOf, type AnalysisChannelOptions } from '../options.js'
import { windowMeter } from '../windowed.js'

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
 * @api meter valueOnly
 */
export function psd(input: Input, options?: PsdOptions): Meter<Spectrum<'power/Hz'>> {
  const { frameCount = Infinity, sampleRate } = input
  const checked = checkOptions(options, ['segmentSize', 'overlap', 'window', 'fftSize', 'detrend', 'channel'])
  const window = checkWindow(checked.window === undefined ? 'hann' : checked.window)
  const { segmentSize = window instanceof Float64Array ? window.length : Math.min(256, frameCount) } = checked
  checkWindowFrames('segmentSize', segmentSize)
  const { overlap = Math.floor(segmentSize / 2), fftSize = segmentSize, detrend = true } = checked
  checkInteger('overlap', overlap, { min: 0, max: segmentSize - 1 })
  checkInteger('fftSize', checkWindowFrames('fftSize', fftSize), { min: segmentSize })
  const grid = { ...gridOf(segmentSize, segmentSize - overlap, false, 'constant'), size: fftSize }
  const plan = planOf(input, checked.channel, grid, `one segment takes ${segmentSize}; use a smaller segmentSize`)
  const average = new WelchAverage({
    weights: paddedWeights(weightsOf(window, segmentSize, 'periodic'), fftSize, 0),
    detrendFrames: checkBoolean('detrend', detrend) ? segmentSize : undefined,
  })
  return windowMeter(
    plan,
    (windows) => average.add(windows),
    () => {
      const values = average.finish(plan.precision, sampleRate, fftSize)
      const rows = binAxis(fftSize, sampleRate)
      return createSpectrum({ name: 'power spectral density', unit: 'power/Hz', values, rows })
    },
  )
}
