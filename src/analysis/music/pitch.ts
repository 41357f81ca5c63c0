import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkFrequencyRange, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { PyinTracker } from '../../dsp/music/pyin.js'
import { DEFAULT_THRESHOLD, MIN_PERIODS, yinPitches, type PitchSearch } from '../../dsp/music/yin.js'
import type { Floats } from '../../dsp/spectral/numeric.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { ResultPrecision, TimeAxis } from '../../results/data.js'
import { createSeries, type Series } from '../../results/series.js'
import { checkPlainWindows, FRAMING_KEYS, type AnalysisFramingOptions, type WindowPlan } from '../options.js'
import { columnMeter, windowMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.pitch}.
 *
 * @category Music
 * @api type
 */
export interface PitchOptions extends AnalysisFramingOptions {
  /** `'yin'` gives every window a pitch; `'pyin'` is slower, smoother, and tells where there is none. Default `'yin'`. */
  readonly method?: 'yin' | 'pyin'
  /** The lowest pitch to look for, in Hz. Required. */
  readonly fMin: number
  /** The highest pitch to look for, in Hz. Required. */
  readonly fMax: number
  /** YIN takes the first trough under this, between 0 and 1. Not for pYIN, which weighs them all. Default 0.1. */
  readonly threshold?: number
}

/** How many periods of `fMin` a widened window holds. */
const WIDENED_PERIODS = 4

export function checkPitchRange({ sampleRate }: Input, { fMin, fMax }: Partial<PitchOptions>): PitchSearch {
  if (fMin === undefined || fMax === undefined) {
    const examples = '{ fMin: 65, fMax: 500 } suits speech, and { fMin: 65, fMax: 2093 } most melodies'
    fail('ParameterError', `fMin and fMax are required, since no range suits every sound; ${examples}`)
  }
  return { sampleRate, ...checkFrequencyRange(fMin, fMax, sampleRate) }
}

/** Windows too short for the lowest pitches get a margin on either side, for those pitches only. Their times stay. */
function withRoomForLowPitches(plan: WindowPlan, search: PitchSearch): { plan: WindowPlan; search: PitchSearch } {
  const { sampleRate, fMin } = search
  const { size, start } = plan.grid
  if (sampleRate / fMin >= size - 1) {
    const period = `a period of ${fMin} Hz does not fit in a window of ${size} frames at ${sampleRate} Hz`
    fail('ParameterError', `${period}; raise fMin, or use a windowSize of about three times sampleRate / fMin`)
  }
  if ((MIN_PERIODS * sampleRate) / fMin <= size) return { plan, search }
  const margin = Math.ceil(((WIDENED_PERIODS * sampleRate) / fMin - size) / 2)
  const grid = { ...plan.grid, size: size + 2 * margin, start: start - margin }
  return { plan: { ...plan, grid }, search: { ...search, innerSize: size } }
}

/**
 * The fundamental frequency of each window in Hz, as `librosa.yin` or `librosa.pyin`. pYIN gives NaN where it finds no
 * voice, and otherwise a pitch to a tenth of a semitone. YIN makes no such decision: silence reads about `fMax`.
 *
 * Where a window holds less than two periods of `fMin`, librosa's low pitches are wrong. Here a pitch with less than
 * three periods in such a window is measured over four periods of `fMin`, around the same centre.
 *
 * @throws `ParameterError` if `fMin` or `fMax` is missing, `fMax` is past the Nyquist frequency, or a period of `fMin`
 * does not fit in a window.
 * @example
 * ```ts
 * const tone = sine({ frequency: 220, duration: 1, sampleRate: 22_050 })
 * tone.pitch({ method: 'pyin', fMin: 110, fMax: 880 }).median() // ≈ 220
 * ```
 * @category Music
 * @api meter oneChannel
 */
export function pitch<D extends DType>(input: Input, options: PitchOptions): Meter<Series<'Hz', ResultPrecision<D>>> {
  const checked = checkOptions(options, ['method', 'fMin', 'fMax', 'threshold', ...FRAMING_KEYS])
  const { method = 'yin', threshold = DEFAULT_THRESHOLD } = checked
  checkChoice('method', method, ['yin', 'pyin'])
  checkNumber('threshold', threshold, { above: 0, max: 1 })
  if (method === 'pyin' && checked.threshold !== undefined) reject('threshold', threshold, "left out with 'pyin'")
  const range = checkPitchRange(input, checked)
  const { plan, search } = withRoomForLowPitches(checkPlainWindows(input, checked, 'quarter'), range)
  const finish = (values: Floats, time: TimeAxis): Series<'Hz'> =>
    createSeries({ name: 'pitch', unit: 'Hz', values, time })
  if (method === 'yin') return columnMeter(plan, (windows) => yinPitches(windows, search, threshold), finish)
  const tracker = new PyinTracker(search)
  return windowMeter(
    plan,
    (windows) => tracker.add(windows),
    (time) => finish(tracker.finish(plan.precision, time.hop), time),
  )
}
