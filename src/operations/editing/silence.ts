import { toRegions, type TimeRegion } from '../../analysis/regions/regions.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, checkOptions } from '../../checks/arguments.js'
import { toFrames, type FrameRange } from '../../checks/time.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { findLoudSpan, findRuns } from '../../dsp/levels/level-runs.js'
import { blockOf, sliceOf } from '../../value/value.js'
import { checkPieceCount, keepRanges, rangesBetween } from './slicing.js'

/**
 * Options of `silentRegions`, `removeSilence` and `splitOnSilence`.
 *
 * @category Editing
 * @api type
 */
export interface SilenceDetectionOptions {
  /** A frame is silent when every channel is below this, in dBFS, whatever the audio's own peak. Default: -60. */
  readonly thresholdDb?: number
  /** The shortest run of silent frames that counts, in seconds. Default: 0.1. */
  readonly minDuration?: number
  /** Seconds of each such run that stay with the sound on either side. Default: 0. */
  readonly margin?: number
}

/**
 * Options of `trimSilence`.
 *
 * @category Editing
 * @api type
 */
export interface TrimSilenceOptions extends Omit<SilenceDetectionOptions, 'minDuration'> {
  /** Which ends to trim. Default: `'both'`. */
  readonly side?: 'start' | 'end' | 'both'
}

const DEFAULT_THRESHOLD_DB = -60

const checkThreshold = (db: number = DEFAULT_THRESHOLD_DB): number => amplitudeOfDb(checkNumber('thresholdDb', db))

function rejectSilence(db: number = DEFAULT_THRESHOLD_DB): never {
  const fix = 'lower thresholdDb, or look at peak() first'
  return fail('InvariantError', `every frame is below ${db} dBFS, so none would be left; ${fix}`)
}

function silentRanges(audio: AudioSamples, options: SilenceDetectionOptions | undefined): FrameRange[] {
  const { thresholdDb, minDuration = 0.1, margin = 0 } = checkOptions(options, ['thresholdDb', 'minDuration', 'margin'])
  const { sampleRate, frameCount } = audio
  const threshold = checkThreshold(thresholdDb)
  // Audio that is silent throughout counts as silence even if it is shorter than minDuration.
  const minFrames = Math.min(toFrames('minDuration', minDuration, sampleRate), frameCount)
  const kept = toFrames('margin', margin, sampleRate)
  return findRuns(blockOf(audio), audio.dtype, { kind: 'quiet', threshold, minFrames })
    .map(({ start, end }) => ({ start: start > 0 ? start + kept : 0, end: end < frameCount ? end - kept : end }))
    .filter(({ start, end }) => end > start)
}

/**
 * The audio from its first frame that reaches `thresholdDb` in any channel to its last. It shares storage, and reads
 * only the silent ends.
 *
 * @throws `InvariantError` if every frame is silent.
 * @example
 * ```ts
 * AudioSamples.fromMono([0, 0.0001, 0.5, 0, 0.5, 0], { sampleRate: 8000 }).trimSilence().channelData(0) // => [0.5, 0, 0.5]
 * ```
 * @category Editing
 * @api method
 */
export function trimSilence<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: TrimSilenceOptions,
): AudioSamples<D, C, R> {
  const { thresholdDb, margin = 0, side = 'both' } = checkOptions(options, ['thresholdDb', 'margin', 'side'])
  const kept = toFrames('margin', margin, audio.sampleRate)
  checkChoice('side', side, ['start', 'end', 'both'])
  const { start, end } =
    findLoudSpan(blockOf(audio), audio.dtype, checkThreshold(thresholdDb)) ?? rejectSilence(thresholdDb)
  return sliceOf(
    audio,
    side === 'end' ? 0 : Math.max(0, start - kept),
    side === 'start' ? audio.frameCount : Math.min(audio.frameCount, end + kept),
  )
}

/**
 * The stretches, in order, in which every channel stays below `thresholdDb` for at least `minDuration`. Audio that is
 * silent throughout is one region, however short.
 *
 * @throws `ParameterError` if a duration is negative.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0, 0, 1], { sampleRate: 4 }).silentRegions() // => [{ start: 0.25, end: 0.75 }]
 * ```
 * @category Editing
 * @api method
 */
export function silentRegions(audio: AudioSamples, options?: SilenceDetectionOptions): readonly TimeRegion[] {
  return toRegions(silentRanges(audio, options), audio.sampleRate)
}

/**
 * The audio without its {@link AudioSamples.silentRegions}.
 *
 * @throws `InvariantError` if every frame is silent.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, 0, 1, 0, 0, 1], { sampleRate: 4 })
 * audio.removeSilence({ minDuration: 0.5 }).channelData(0) // => [1, 0, 1, 1]
 * ```
 * @category Editing
 * @api method
 */
export function removeSilence<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: SilenceDetectionOptions,
): AudioSamples<D, C, R> {
  const sounds = rangesBetween(silentRanges(audio, options), audio.frameCount)
  checkPieceCount(sounds.length, audio, 'raise minDuration')
  return sounds.length === 0 ? rejectSilence(options?.thresholdDb) : keepRanges(audio, sounds)
}

/**
 * The sounds between the {@link AudioSamples.silentRegions}, sharing storage. The list is empty if every frame is
 * silent.
 *
 * @throws `ParameterError` if a duration is negative. `LimitError` past 2^22 pieces times channels.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 1, 0, 1], { sampleRate: 4 }).splitOnSilence().map((sound) => sound.duration) // => [0.5, 0.25]
 * ```
 * @category Editing
 * @api method
 */
export function splitOnSilence<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options?: SilenceDetectionOptions,
): readonly AudioSamples<D, C, R>[] {
  const sounds = rangesBetween(silentRanges(audio, options), audio.frameCount)
  checkPieceCount(sounds.length, audio, 'raise minDuration')
  return Object.freeze(sounds.map(({ start, end }) => sliceOf(audio, start, end)))
}
