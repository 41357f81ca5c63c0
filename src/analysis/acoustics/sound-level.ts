import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { checkOnWarning, createWarn } from '../../checks/warnings.js'
import { TimeWeighting } from '../../dsp/acoustics/time-weighting.js'
import { dbOfPower } from '../../dsp/levels/decibels.js'
import { percentileInPlace } from '../../dsp/levels/percentile.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { createSeries, type Series } from '../../results/series.js'
import type { AnalysisChannelOptions } from '../options.js'
import { checkCalibration, LEVEL_KEYS, weightedMeter, type AcousticLevelOptions } from './options.js'

/**
 * Options of {@link AudioSamples.soundLevel}.
 *
 * @category Measurement
 * @api type
 */
export interface SoundLevelOptions extends AcousticLevelOptions {
  /** The time constant: 125 ms for `'fast'`, the default, and 1 s for `'slow'`. */
  readonly timeWeighting?: 'fast' | 'slow'
  /** Seconds between the readings in `levels`, at least one frame. Each is taken at the nearest frame. Default 0.1. A long one leaves few readings for `l10`, `l50` and `l90`. For the Leq of each period, use `rmsSeries({ interval })`. */
  readonly interval?: number
}

/**
 * What {@link AudioSamples.soundLevel} measures, all in dB. Silence is -Infinity.
 *
 * @category Measurement
 * @api type
 */
export interface SoundLevel {
  /** The equivalent continuous level: that of the mean square of the whole. */
  readonly leq: number
  /** The sound exposure level: `leq` plus 10 log10 of the seconds. */
  readonly sel: number
  /** The greatest time-weighted level at any frame. */
  readonly max: number
  /** The level of the greatest frequency-weighted sample. It does not look between samples. */
  readonly peak: number
  /** The level exceeded 10% of the time: the 90th percentile of `levels`. */
  readonly l10: number
  /** The median of `levels`. */
  readonly l50: number
  /** The level exceeded 90% of the time, which stands for the background: the 10th percentile of `levels`. */
  readonly l90: number
  /** The time-weighted level at the end of each whole interval, which is its time. It rises from silence. */
  readonly levels: Series<'dB'>
}

const TIME_CONSTANTS = { fast: 0.125, slow: 1 }

/** In frames, which need not be whole. */
function checkInterval(interval: unknown, sampleRate: number): number {
  const exact = checkNumber('interval', interval, { above: 0 }) * sampleRate
  // 0.07 × 44100 is not quite 3087 in floats.
  const frames = Math.abs(exact - Math.round(exact)) < 1e-6 ? Math.round(exact) : exact
  return frames >= 1 ? frames : reject('interval', interval, `at least one frame, which is 1 / ${sampleRate} s`)
}

/**
 * The readings of a sound level meter, as IEC 61672-1 defines them. The time weighting starts from silence, so the first
 * 0.5 s of `levels` read low, or 4 s if `'slow'`; in a short clip that lowers `l90`.
 *
 * @throws `MismatchError` if the audio is shorter than one `interval`, or has several channels and none is chosen.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, duration: 10, sampleRate: 8000 })
 * const { leq, sel, l90 } = tone.soundLevel({ weighting: 'A', calibrationDb: 100 })
 * leq // ≈ 97.0
 * sel // ≈ 107.0
 * l90 // ≈ 97.0
 * ```
 * @category Measurement
 * @api meter oneChannel
 */
export function soundLevel(input: Input, options?: SoundLevelOptions): Meter<SoundLevel> {
  const { sampleRate } = input
  const checked = checkOptions(options, [...LEVEL_KEYS, 'timeWeighting', 'interval'])
  const { timeWeighting = 'fast', interval = 0.1 } = checked
  const timeConstant = TIME_CONSTANTS[checkChoice('timeWeighting', timeWeighting, ['fast', 'slow'])]
  const hop = checkInterval(interval, sampleRate)
  const levelOf = checkCalibration(checked)
  const detector = new TimeWeighting(timeConstant * sampleRate, hop)
  return mapMeter(weightedMeter(input, checked, detector), (frameCount) => {
    const { readings, greatest, total, peak } = detector.finish()
    if (readings.length === 0) {
      const problem = `the audio lasts ${frameCount / sampleRate} s and one interval takes ${interval} s`
      fail('MismatchError', `${problem}; pass a shorter interval`)
    }
    const values = readings.map(levelOf)
    const time = { count: values.length, sampleRate, hop, firstCenter: hop }
    const reordered = values.slice()
    return Object.freeze({
      leq: levelOf(total / frameCount),
      sel: levelOf(total / sampleRate),
      max: levelOf(greatest),
      peak: levelOf(peak),
      l10: percentileInPlace(reordered, 90),
      l50: percentileInPlace(reordered, 50),
      l90: percentileInPlace(reordered, 10),
      levels: createSeries<'dB'>({ name: 'sound level', unit: 'dB', values, time }),
    })
  })
}

/**
 * Options of {@link AudioSamples.calibrationDb}.
 *
 * @category Measurement
 * @api type
 */
export interface CalibrationOptions extends AnalysisChannelOptions {
  /** Receives each warning. Default: the console. */
  readonly onWarning?: (message: string) => void
}

const SINE_CREST_DB = 3.01

/**
 * From a recording of a sound calibrator (IEC 60942): the `calibrationDb` at which its unweighted `leq` is `referenceDb`,
 * the calibrator's stated level. All of the recording counts, so trim it to the steady tone first. It warns if the peak is not within 1 dB of
 * a sine's, as with pauses, handling noise or clipping.
 *
 * @throws `InvariantError` for silence. `MismatchError` if the audio has several channels and none is chosen.
 * @example
 * ```ts
 * sine({ frequency: 1000, amplitude: 0.1, duration: 1, sampleRate: 8000 }).calibrationDb(94) // ≈ 117.01
 * ```
 * @category Measurement
 * @api meter oneChannel
 */
export function calibrationDb(input: Input, referenceDb: number, options?: CalibrationOptions): Meter<number> {
  checkNumber('referenceDb', referenceDb)
  const { channel, onWarning } = checkOptions(options, ['channel', 'onWarning'])
  const warn = createWarn({ onWarning: checkOnWarning(onWarning) })
  const detector = new TimeWeighting(input.sampleRate, Infinity)
  return mapMeter(weightedMeter(input, { channel }, detector), (frameCount) => {
    const { total, peak } = detector.finish()
    if (total === 0) fail('InvariantError', "the audio is silent and has no level; pass the calibrator's recording")
    const crestDb = dbOfPower((peak * frameCount) / total)
    if (Math.abs(crestDb - SINE_CREST_DB) > 1) {
      warn(
        `the calibrator's peak is ${crestDb.toFixed(1)} dB over its RMS, and a sine's is 3; trim it to the steady tone, and check that it is not clipped`,
      )
    }
    return referenceDb - dbOfPower(total / frameCount)
  })
}
