import type { DType } from '../../base/dtype.js'
import { checkBoolean, checkInteger, checkOptions } from '../../checks/arguments.js'
import { checkWindow, weightsOf, type WindowFunction } from '../../checks/window.js'
import { keepBlock } from '../../dsp/planes/compute.js'
import { gridOf, type WindowGrid } from '../../dsp/spectral/framing.js'
import type { Taper } from '../../dsp/spectral/stft.js'
import { WelchAverage } from '../../dsp/spectral/welch.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { binAxis, type ResultPrecision } from '../../results/data.js'
import { createSpectrum, type Spectrum } from '../../results/spectrum.js'
import { signalOf } from '../../value/signal.js'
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

export const PSD_KEYS = ['segmentSize', 'overlap', 'window', 'fftSize', 'detrend', 'channel']
const DEFAULT_SEGMENT_SIZE = 256

export function segmentSizeOf({ segmentSize, window = 'hann' }: PsdOptions, frameCount = Infinity): number {
  const weights = checkWindow(window)
  const usual = weights instanceof Float64Array ? weights.length : Math.min(DEFAULT_SEGMENT_SIZE, frameCount)
  return checkWindowFrames('segmentSize', segmentSize === undefined ? usual : segmentSize)
}

/** Where the segments lie, and how each is tapered. */
export function checkSegments(
  checked: PsdOptions,
  segmentSize: number,
): { grid: WindowGrid; taper: Taper & { readonly weights: Float64Array } } {
  const window = checkWindow(checked.window === undefined ? 'hann' : checked.window)
  const { overlap = Math.floor(segmentSize / 2), fftSize = segmentSize, detrend = true } = checked
  checkInteger('overlap', overlap, { min: 0, max: segmentSize - 1 })
  checkInteger('fftSize', checkWindowFrames('fftSize', fftSize), { min: segmentSize })
  const weights = paddedWeights(weightsOf(window, segmentSize, 'periodic'), fftSize, 0)
  return {
    grid: { ...gridOf(segmentSize, segmentSize - overlap, false, 'constant'), size: fftSize },
    taper: { weights, detrendFrames: checkBoolean('detrend', detrend) ? segmentSize : undefined },
  }
}

export function welchMeter(input: Input, checked: PsdOptions, segmentSize: number): Meter<Spectrum<'power/Hz'>> {
  const { sampleRate } = input
  const { grid, taper } = checkSegments(checked, segmentSize)
  const fftSize = grid.size
  const plan = planOf(input, checked.channel, grid, `one segment takes ${segmentSize}; use a smaller segmentSize`)
  const average = new WelchAverage(taper)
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
 * @api meter oneChannel
 */
export function psd<D extends DType>(
  input: Input,
  options?: PsdOptions,
): Meter<Spectrum<'power/Hz', ResultPrecision<D>>> {
  const checked = checkOptions(options, PSD_KEYS)
  const meter = welchMeter(input, checked, segmentSizeOf(checked, input.frameCount))
  if (input.frameCount !== undefined || segmentSizeOf(checked, 1) > 1) return meter
  // Audio that turns out shorter than the default segment is one segment, so the start is kept until that is known.
  const start: Block[] = []
  let frameCount = 0
  return {
    push(block) {
      frameCount += lengthOf(block)
      if (frameCount < DEFAULT_SEGMENT_SIZE) start.push(keepBlock(block, input.dtype))
      meter.push(block)
    },
    finish() {
      if (frameCount >= DEFAULT_SEGMENT_SIZE) return meter.finish()
      const short = psd<D>({ ...signalOf(input), frameCount }, checked)
      for (const block of start) short.push(block)
      return short.finish()
    },
  }
}
