import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkOptions } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { checkAudioList, checkMatching, type AllMatching, type Matching } from '../../value/matching.js'
import { toFrames } from '../../checks/time.js'
import { saturatedAfterFirst } from '../../value/saturation.js'
import { checkAudio, derive, planesOf } from '../../value/value.js'
import { joinClips } from '../../dsp/planes/splice.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { checkCurve, type FadeCurve } from '../levels/fades.js'

/**
 * Options of `concat`.
 *
 * @category Editing
 * @api type
 */
export interface ConcatOptions {
  /** Seconds by which each clip overlaps the one before, so each join shortens the result by this much. Default: 0. */
  readonly crossfade?: number
  /**
   * In frame i of the n that overlap, the later clip has the gain `curve(i / n)` and the earlier `curve(1 - i / n)`.
   * `'equalPower'` keeps the loudness of unrelated sounds. Default: `'linear'`, whose gains sum to 1.
   */
  readonly curve?: FadeCurve
}

function concatChecked<D extends DType, C extends number, R extends number>(
  clips: readonly AudioSamples[],
  options: ConcatOptions | undefined,
): AudioSamples<D, C, R> {
  const [first] = clips
  const given = checkOptions(options, ['crossfade', 'curve'])
  const { crossfade = 0 } = given
  const [length, curve] = [toFrames('crossfade', crossfade, first.sampleRate), checkCurve(given.curve)]
  if (clips.length === 1) return derive(first, {})
  const short = clips.findIndex((clip) => clip.frameCount < length)
  if (short >= 0) {
    const lengths = `crossfade is ${crossfade} s and clip ${short} lasts ${clips[short].duration} s`
    fail('ParameterError', `${lengths}; it must fit in every clip, so shorten it or call padTo() on the clip`)
  }
  checkSize(
    first.channelCount,
    clips.reduce((total, clip) => total + clip.frameCount - length, length),
  )
  const { planes, saturated } = joinClips(clips.map(planesOf), first.dtype, { curve, length })
  return derive(first, { planes, saturated: saturated + saturatedAfterFirst(clips) })
}

/**
 * A list of clips end to end, with the first one's layout. Each sample is copied once, so this is the way to join many.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `ParameterError` if the list is empty or the
 * crossfade is longer than a clip. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * const clips = [1, 2, 3].map((level) => AudioSamples.fromMono([level], { sampleRate: 8000 }))
 * AudioSamples.concat(clips).channelData(0) // => [1, 2, 3]
 * ```
 * @category Editing
 * @api static name=concat
 */
export function concatAll<const List extends readonly AudioSamples[]>(
  clips: List & AllMatching<List>,
  options?: ConcatOptions,
): List[0] {
  return concatChecked(checkAudioList('clips', clips), options)
}

/**
 * This audio followed by another. Both are copied, so join many with the list form.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `ParameterError` if the crossfade is longer
 * than either. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * const ones = AudioSamples.fromMono([1, 1, 1], { sampleRate: 2 })
 * ones.concat(ones.scale(0), { crossfade: 1 }).channelData(0) // => [1, 1, 0.5, 0]
 * ```
 * @category Editing
 * @api method
 */
export function concat<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other>,
  other: Other,
  options?: ConcatOptions,
): AudioSamples<D, C, R> {
  checkMatching(audio, checkAudio(other, 'other'))
  return concatChecked([audio, other], options)
}
