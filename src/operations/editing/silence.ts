import { toRegions, type TimeRegion } from '../../analysis/regions/regions.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { toFrames, type FrameRange } from '../../checks/time.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { findLoudSpan, RunFinder } from '../../dsp/levels/level-runs.js'
import { findSoundingSpan } from '../../dsp/levels/sounding-span.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import { measure } from '../../pipeline/on-values.js'
import type { Input } from '../../pipeline/operation.js'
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
  /**
   * In place of `thresholdDb`: a window is silent when its RMS is at least this many dB under that of the loudest, in
   * every channel. Above 0. Default: none.
   */
  readonly topDb?: number
  /** Which ends to trim. Default: `'both'`. */
  readonly side?: 'start' | 'end' | 'both'
}

const DEFAULT_THRESHOLD_DB = -60

const checkThreshold = (db: number = DEFAULT_THRESHOLD_DB): number => amplitudeOfDb(checkNumber('thresholdDb', db))

function rejectSilence(db: number = DEFAULT_THRESHOLD_DB): never {
  const fix = 'lower thresholdDb, or look at peak() first'
  return fail('InvariantError', `every frame is below ${db} dBFS, so none would be left; ${fix}`)
}

function silentRanges(input: Input, options: SilenceDetectionOptions | undefined): Meter<FrameRange[]> {
  const { thresholdDb, minDuration = 0.1, margin = 0 } = checkOptions(options, ['thresholdDb', 'minDuration', 'margin'])
  const { dtype, sampleRate } = input
  const threshold = checkThreshold(thresholdDb)
  const minFrames = toFrames('minDuration', minDuration, sampleRate)
  const kept = toFrames('margin', margin, sampleRate)
  const finder = new RunFinder(dtype, { kind: 'quiet', threshold, minFrames })
  function finish(): FrameRange[] {
    const { frameCount } = finder
    // Audio that is silent throughout counts as silence even if it is shorter than minDuration.
    return (finder.isAllQuiet ? [{ start: 0, end: frameCount }] : finder.finish())
      .map(({ start, end }) => ({ start: start > 0 ? start + kept : 0, end: end < frameCount ? end - kept : end }))
      .filter(({ start, end }) => end > start)
  }
  return { push: (block) => finder.push(block), finish }
}

function soundingRanges(audio: AudioSamples, options: SilenceDetectionOptions | undefined): FrameRange[] {
  const silences = measure(audio, (input) => silentRanges(input, options))
  const sounds = rangesBetween(silences, audio.frameCount)
  checkPieceCount(sounds.length, audio, 'raise minDuration')
  return sounds
}

function spanOfSound(audio: AudioSamples, { thresholdDb, topDb }: TrimSilenceOptions): FrameRange {
  const { dtype, sampleRate } = audio
  if (topDb === undefined) {
    return findLoudSpan(blockOf(audio), dtype, checkThreshold(thresholdDb)) ?? rejectSilence(thresholdDb)
  }
  checkNumber('topDb', topDb, { above: 0 })
  if (thresholdDb !== undefined) reject('thresholdDb', thresholdDb, 'left out with topDb, which sets the threshold too')
  return findSoundingSpan(blockOf(audio), dtype, sampleRate, amplitudeOfDb(-topDb))
}

/**
 * The audio from its first frame that reaches `thresholdDb` in any channel to its last. It shares storage, and reads
 * only the silent ends.
 *
 * With `topDb` it is `librosa.effects.trim`, which reads it all, in windows of 2,048 frames every 512. An RMS under
 * -100 dBFS counts as that, so audio that is silent throughout then comes back whole.
 *
 * @throws `InvariantError` if every frame is under `thresholdDb`. `ParameterError` if that comes with `topDb`.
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
  const { margin = 0, side = 'both', ...levels } = checkOptions(options, ['thresholdDb', 'topDb', 'margin', 'side'])
  const kept = toFrames('margin', margin, audio.sampleRate)
  checkChoice('side', side, ['start', 'end', 'both'])
  const { start, end } = spanOfSound(audio, levels)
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
 * @api meter
 */
export function silentRegions(input: Input, options?: SilenceDetectionOptions): Meter<readonly TimeRegion[]> {
  return mapMeter(silentRanges(input, options), (ranges) => toRegions(ranges, input.sampleRate))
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
  const sounds = soundingRanges(audio, options)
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
  const sounds = soundingRanges(audio, options)
  return Object.freeze(sounds.map(({ start, end }) => sliceOf(audio, start, end)))
}
