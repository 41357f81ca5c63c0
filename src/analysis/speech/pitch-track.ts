import { fail } from '../../base/errors.js'
import { checkNumber, checkOptions } from '../../checks/arguments.js'
import { PyinTracker } from '../../dsp/music/pyin.js'
import { AMPLE_PERIODS, MIN_PERIODS } from '../../dsp/music/yin.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { createSeries, type Series } from '../../results/series.js'
import { checkPitchRange } from '../music/pitch.js'
import { checkPlainWindows, FRAMING_KEYS, type AnalysisFramingOptions } from '../options.js'
import { windowMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.pitchTrack}.
 *
 * @category Speech
 * @api type
 */
export interface PitchTrackOptions extends AnalysisFramingOptions {
  /** The lowest pitch to look for, in Hz, from 1 up. Required. */
  readonly fMin: number
  /** The highest pitch to look for, in Hz. Required. */
  readonly fMax: number
  /** Frames per window, as librosa's `frame_length`. Default: `windowSize`, or else three periods of `fMin`. */
  readonly fftSize?: number
  /** Frames from one window to the next. Default: 10 ms. */
  readonly hop?: number
}

/**
 * The result of {@link AudioSamples.pitchTrack}: two series with the same times.
 *
 * @category Speech
 * @api type
 */
export interface PitchTrack {
  /** The fundamental frequency in Hz, to a tenth of a semitone, or NaN where the window is unvoiced. */
  readonly pitch: Series<'Hz'>
  /** How likely each window is to be voiced, judged by itself, from 0 to 1. It reads low near `fMin`. */
  readonly probability: Series<''>
}

const HOP_SECONDS = 0.01

/**
 * The pitch of a voice and how sure it is, by pYIN (Mauch and Dixon, 2014), in windows short enough to follow speech.
 * With `fftSize` and `hop` given, it is `librosa.pyin`. To tell voiced from unvoiced, look for NaN in `pitch`: a steady
 * tone near `fMin` is voiced with a `probability` of only 0.2. A stream holds each window's few candidates to its end.
 *
 * A pure tone reads about 1% high where the window holds three of its periods, and 2% with two, as in librosa. For
 * precise low pitches, lower `fMin` or give a longer `windowSize`. With a hop under 1.2 ms, librosa's pitch cannot move
 * from one window to the next. Here it can, by up to half a semitone.
 *
 * @throws `ParameterError` if `fMin` or `fMax` is missing, `fMax` is past the Nyquist frequency, or the window given
 * holds less than two periods of `fMin`.
 * @example
 * ```ts
 * const tone = sine({ frequency: 220, duration: 1, sampleRate: 16_000 })
 * tone.pitchTrack({ fMin: 55, fMax: 500 }).pitch.median() // ≈ 220
 * ```
 * @category Speech
 * @api meter oneChannel
 */
export function pitchTrack(input: Input, options: PitchTrackOptions): Meter<PitchTrack> {
  const checked = checkOptions(options, ['fMin', 'fMax', ...FRAMING_KEYS])
  const search = checkPitchRange(input, checked)
  const { sampleRate, fMin } = search
  checkNumber('fMin', fMin, { min: 1 })
  // An even size, so that the windows lie exactly around their times.
  const ample = 2 * Math.ceil((AMPLE_PERIODS * sampleRate) / fMin / 2)
  const { windowSize = checked.fftSize === undefined ? ample : undefined } = checked
  const plan = checkPlainWindows(input, { ...checked, windowSize }, Math.max(1, Math.round(HOP_SECONDS * sampleRate)))
  const least = Math.ceil((MIN_PERIODS * sampleRate) / fMin)
  if (plan.grid.size < least) {
    const problem = `a window of ${plan.grid.size} frames at ${sampleRate} Hz holds less than two periods of ${fMin} Hz`
    fail('ParameterError', `${problem}; raise fMin, use at least ${least} frames, or leave out fftSize and windowSize`)
  }
  const tracker = new PyinTracker(search)
  return windowMeter(
    plan,
    (windows) => tracker.add(windows),
    (time) => {
      const pitches = tracker.finish(plan.precision, time.hop)
      const voicing = tracker.voicing(plan.precision)
      return Object.freeze({
        pitch: createSeries<'Hz'>({ name: 'pitch', unit: 'Hz', values: pitches, time }),
        probability: createSeries<''>({ name: 'voicing probability', unit: '', values: voicing, time }),
      })
    },
  )
}
