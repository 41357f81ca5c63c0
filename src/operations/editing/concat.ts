import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkOptions } from '../../checks/arguments.js'
import { toFrames } from '../../checks/time.js'
import { crossfade } from '../../dsp/levels/fade.js'
import { keepBlock } from '../../dsp/planes/compute.js'
import type { Block } from '../../kernels/pending.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import { apply } from '../../pipeline/on-values.js'
import type { Input, Operation, Stage } from '../../pipeline/operation.js'
import { unchanged } from '../../pipeline/stages.js'
import { checkOtherInput } from '../../pipeline/stream-value.js'
import { checkAudioList } from '../../value/matching.js'
import type { AllMatching, Matching } from '../../value/requirements.js'
import { emptyBlock } from '../../value/signal.js'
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

export function joining(clips: readonly Input[], options: ConcatOptions | undefined): Operation {
  const [first, ...others] = clips
  const { dtype, sampleRate } = first
  const { crossfade: seconds = 0, curve: given } = checkOptions(options, ['crossfade', 'curve'])
  const overlap = toFrames('crossfade', seconds, sampleRate)
  const curve = checkCurve(given)
  if (others.length === 0) return unchanged(first)

  function checkFits(frameCount: number, clip: number): void {
    if (frameCount >= overlap) return
    const problem = `crossfade is ${seconds} s and clip ${clip} lasts ${frameCount / sampleRate} s`
    fail('ParameterError', `${problem}; it must fit in every clip, so shorten it or call padTo() on the clip`)
  }
  const lengths = clips.map(({ frameCount }) => frameCount ?? NaN)
  if (!lengths.includes(NaN)) lengths.forEach(checkFits)
  const length = lengths.reduce((total, frameCount) => total + frameCount - overlap, overlap)

  function* start(): Stage {
    let ending: Block | undefined
    for (let clip = 0; clip < clips.length; clip++) {
      const queue = new InputQueue(first, clip)
      yield* queue.fill(overlap)
      checkFits(queue.frameCount, clip)
      if (ending && overlap > 0) {
        const { planes, saturated } = crossfade(ending, queue.take(overlap), dtype, curve)
        // Put back, since in a short clip the next crossfade reaches into this one.
        queue.putBack(planes)
        yield { planes: emptyBlock(first), saturated }
      }
      yield* queue.passOn(clip < others.length ? overlap : 0)
      ending = keepBlock(queue.take(overlap), dtype)
    }
  }
  return { output: first, others, outputLength: () => length, latency: overlap / sampleRate, start }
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
  const list = checkAudioList('clips', clips)
  return apply(list[0], () => joining(list, options))
}

/**
 * This audio followed by another. A stream can be followed by a stream or by a value. Joining values copies both, so
 * join many with the list form.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `ParameterError` if the crossfade is longer
 * than either. `LimitError` if the result would be too long for a value.
 * @example
 * ```ts
 * const ones = AudioSamples.fromMono([1, 1, 1], { sampleRate: 2 })
 * ones.concat(ones.scale(0), { crossfade: 1 }).channelData(0) // => [1, 1, 0.5, 0]
 * ```
 * @category Editing
 * @api operation
 */
export function concat<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  other: Other,
  options?: ConcatOptions,
): Operation {
  return joining([input, checkOtherInput(input, other)], options)
}
