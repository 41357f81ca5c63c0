import { allocatePlane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkInteger, checkNumber, checkOptions } from '../../checks/arguments.js'
import { gridOf } from '../../dsp/spectral/framing.js'
import { formantColumns, resamplingOf } from '../../dsp/speech/formants.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { createMatrix, type FeatureMatrix } from '../../results/matrix.js'
import { checkWindowFrames, planOf, type AnalysisChannelOptions } from '../options.js'
import { columnMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.formants}.
 *
 * @category Speech
 * @api type
 */
export interface FormantOptions extends AnalysisChannelOptions {
  /** How many formants lie below `fMax`, from 1 to 20. It sets the model, so keep it even if you need only two. Default 5. */
  readonly count?: number
  /** Praat's formant ceiling in Hz, at most the sample rate. Default 5500, for a woman's voice; 5000 suits a man's. */
  readonly fMax?: number
  /** Frames per window. Default: 50 ms, the whole span of the Gaussian that Praat calls a 25 ms window. */
  readonly windowSize?: number
  /** Frames from one window to the next. Default: an eighth of the window, which is 6.25 ms. */
  readonly hop?: number
}

const MAX_COUNT = 20
const WINDOW_SECONDS = 0.05

/**
 * The formant frequencies of each window in Hz, a row per formant from F1 up, as Praat's "To Formant (burg)" with its
 * defaults: Burg's method (Childers, 1978) with two poles per formant, after pre-emphasis from 50 Hz. NaN stands where a
 * window has fewer formants, and silence has none. Pauses and consonants get numbers too, so slice to the vowel. Only
 * whole windows count. For audio at less than twice `fMax`, lower `fMax` and `count`, or the empty band distorts the fit.
 *
 * Each window is first resampled to twice `fMax`. The windows start at the first frame, where Praat centres them in the
 * clip, so the times can differ from Praat's by up to half a hop.
 *
 * @throws `MismatchError` if the audio is shorter than a window. `ParameterError` if the window is too short for `count`.
 * @example
 * ```ts
 * const whistle = whiteNoise({ duration: 1, sampleRate: 16_000, seed: 1 }).bandpass(950, 1050)
 * whistle.formants({ count: 1, fMax: 2000 }).row(0).median() / 1000 // ≈ 1.0
 * ```
 * @category Speech
 * @api meter oneChannel
 */
export function formants(input: Input, options?: FormantOptions): Meter<FeatureMatrix<'Hz'>> {
  const { sampleRate } = input
  const checked = checkOptions(options, ['count', 'fMax', 'windowSize', 'hop', 'channel'])
  const { count = 5, fMax = 5500, windowSize = Math.round(WINDOW_SECONDS * sampleRate) } = checked
  checkInteger('count', count, { min: 1, max: MAX_COUNT })
  checkNumber('fMax', fMax, { above: 0, max: sampleRate })
  checkWindowFrames('windowSize', windowSize)
  const { hop = Math.max(1, Math.round(windowSize / 8)) } = checked
  const resampling = resamplingOf(windowSize, sampleRate, 2 * fMax)
  if (resampling.size <= 2 * count) {
    const problem = `a window of ${windowSize} frames has ${resampling.size} at twice fMax, too few to fit ${2 * count} poles`
    fail('ParameterError', `${problem}; raise windowSize or fMax, which is in Hz, or lower count`)
  }
  const grid = gridOf(windowSize, checkInteger('hop', hop, { min: 1 }), false, 'constant')
  const plan = planOf(input, checked.channel, grid, `one window takes ${windowSize}; use a longer stretch`)
  const rows = { count, scale: 'index', title: 'formant', labelAt: (row: number) => `F${row + 1}` } as const
  return columnMeter(
    { ...plan, precision: 'f64' },
    (windows) => formantColumns(windows, resampling, count),
    (found, time) => {
      const values = allocatePlane(plan.precision, found.length)
      found.forEach((hz, i) => (values[i] = hz > 0 ? hz : NaN))
      return createMatrix({ name: 'formants', unit: 'Hz', values, time, rows })
    },
  )
}
