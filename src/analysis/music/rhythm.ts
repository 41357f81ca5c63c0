import type { DType } from '../../base/dtype.js'
import { checkBoolean, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { trackBeats } from '../../dsp/music/beats.js'
import { backtrackPeaks, pickPeaks } from '../../dsp/music/onsets.js'
import { estimateTempo, MAX_BPM } from '../../dsp/music/tempo.js'
import { roundHalfEven } from '../../dsp/spectral/numeric.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { timeAt, type ResultPrecision, type TimeAxis, type WindowedData } from '../../results/data.js'
import { MEL_KEYS, onsetStrengthFeature, type MelBandOptions } from '../../results/features/mel.js'
import { createSeries, type Series } from '../../results/series.js'
import { checkStftPlan, FEATURE_HOP, STFT_KEYS, type StftOptions } from '../options.js'
import { featureMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.onsetStrength}: those of its mel spectrogram.
 *
 * @category Music
 * @api type
 */
export interface OnsetStrengthOptions extends StftOptions, MelBandOptions {}

/**
 * Options of {@link AudioSamples.onsets}.
 *
 * @category Music
 * @api type
 */
export interface OnsetOptions extends OnsetStrengthOptions {
  /** How far a peak stands above the mean around it, where the strength's whole range is 1. Default 0.07. */
  readonly threshold?: number
  /** Onsets are more than this many seconds apart. Default 0.03. */
  readonly minGap?: number
  /** Whether each moves back to the dip before it, which is the place to split. Default false. */
  readonly backtrack?: boolean
}

/**
 * Options of {@link AudioSamples.beats}.
 *
 * @category Music
 * @api type
 */
export interface BeatOptions extends OnsetStrengthOptions {
  /** The tempo, if it is known, from 10 to 1,000 beats per minute. Default: estimated. */
  readonly tempo?: number
  /** The tempo that the estimate leans to, from 10 to 320 beats per minute. Default 120. */
  readonly expectedTempo?: number
  /** How strictly the beats keep to the tempo; above 0. Default 100. */
  readonly tightness?: number
  /** Whether weak beats at either end are dropped. Default true. */
  readonly trim?: boolean
}

/**
 * The pulse of a piece.
 *
 * @category Music
 * @api type
 */
export interface Beats {
  /** In beats per minute; 0 if there are no onsets. */
  readonly tempo: number
  /** Each beat, in seconds. */
  readonly times: readonly number[]
}

const MIN_BPM = 10

const timesOf = (windows: readonly number[], time: TimeAxis): readonly number[] =>
  Object.freeze(windows.map((window) => timeAt(time, window)))

function strengthMeter(input: Input, options: OnsetStrengthOptions, aggregate: 'mean' | 'median'): Meter<WindowedData> {
  return featureMeter(checkStftPlan(input, options), (spectra) => onsetStrengthFeature(spectra, options, aggregate))
}

/**
 * How much the mel bands rise into each window, in decibels and on average, as `librosa.onset.onset_strength`.
 *
 * @throws `ParameterError` as {@link AudioSamples.melSpectrogram}.
 * @example
 * ```ts
 * silence({ duration: 1, sampleRate: 22_050 }).onsetStrength().mean() // => 0
 * ```
 * @category Music
 * @api meter oneChannel
 */
export function onsetStrength<D extends DType>(
  input: Input,
  options?: OnsetStrengthOptions,
): Meter<Series<'dB', ResultPrecision<D>>> {
  const checked = checkOptions(options, [...STFT_KEYS, ...MEL_KEYS])
  return mapMeter(strengthMeter(input, checked, 'mean'), (data) => createSeries(data))
}

/**
 * When sounds start, in seconds: the peaks of {@link AudioSamples.onsetStrength}, as `librosa.onset.onset_detect`.
 * Silence has none.
 *
 * @throws `ParameterError` as {@link AudioSamples.melSpectrogram}.
 * @example
 * ```ts
 * const note = sine({ frequency: 440, duration: 1, sampleRate: 22_050 }).fadeOut(0.5)
 * note.pad({ start: 0.5, end: 0.5 }).onsets() // ≈ [0.5]
 * ```
 * @category Music
 * @api meter oneChannel
 */
export function onsets(input: Input, options?: OnsetOptions): Meter<readonly number[]> {
  const checked = checkOptions(options, ['threshold', 'minGap', 'backtrack', ...STFT_KEYS, ...MEL_KEYS])
  const { threshold = 0.07, minGap = 0.03, backtrack = false } = checked
  checkNumber('threshold', threshold, { min: 0, max: 1 })
  checkNumber('minGap', minGap, { min: 0 })
  checkBoolean('backtrack', backtrack)
  return mapMeter(strengthMeter(input, checked, 'mean'), ({ values, time }) => {
    const peaks = pickPeaks(values, { sampleRate: time.sampleRate, hop: time.hop, threshold, minGap })
    return timesOf(backtrack ? backtrackPeaks(values, peaks) : peaks, time)
  })
}

/**
 * One tempo for the whole clip and the beats that follow it, as `librosa.beat.beat_track`. An estimated tempo is a whole
 * number of hops per beat, so a shorter `hop` gives a finer one. Silence gives a tempo of 0 and no beats.
 *
 * @throws `ParameterError` as {@link AudioSamples.melSpectrogram}, or if `hop` is too long to tell beats apart.
 * @example
 * ```ts
 * const click = whiteNoise({ duration: 0.02, sampleRate: 16_000, seed: 1 }).padTo(0.5)
 * click.repeat(16).beats({ hop: 400 }).tempo // => 120
 * ```
 * @category Music
 * @api meter oneChannel
 */
export function beats(input: Input, options?: BeatOptions): Meter<Beats> {
  const checked = checkOptions(options, ['tempo', 'expectedTempo', 'tightness', 'trim', ...STFT_KEYS, ...MEL_KEYS])
  const { tempo: known, expectedTempo = 120, tightness = 100, trim = true } = checked
  if (known !== undefined) checkNumber('tempo', known, { min: MIN_BPM, max: 1000 })
  checkNumber('expectedTempo', expectedTempo, { min: MIN_BPM, max: MAX_BPM })
  checkNumber('tightness', tightness, { above: 0 })
  checkBoolean('trim', trim)
  const strength = strengthMeter(input, checked, 'median')
  const { sampleRate } = input
  const { hop = FEATURE_HOP } = checked
  const framesPerBeat = (bpm: number): number => (60 * sampleRate) / bpm
  const longest = Math.floor(framesPerBeat(known ?? expectedTempo) / 2)
  if (hop > longest) reject('hop', hop, `at most half a beat, which is ${longest} frames at ${sampleRate} Hz`)
  return mapMeter(strength, ({ values, time }) => {
    if (values.every((value) => value === 0)) return Object.freeze({ tempo: 0, times: timesOf([], time) })
    const tempo = known ?? estimateTempo(values, sampleRate, hop, expectedTempo)
    const windows = trackBeats(values, roundHalfEven(framesPerBeat(tempo) / hop), tightness, trim)
    return Object.freeze({ tempo, times: timesOf(windows, time) })
  })
}
