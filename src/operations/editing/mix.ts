import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkOptions, checkWeights, ifGiven } from '../../checks/arguments.js'
import { blend } from '../../dsp/planes/mixing.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import { apply } from '../../pipeline/on-values.js'
import type { Input, Operation, Stage, StageContext } from '../../pipeline/operation.js'
import { checkOtherInput } from '../../pipeline/stream-value.js'
import {
  checkAudioList,
  checkLengthRule,
  checkMatching,
  commonLength,
  type AllMatching,
  type LengthRule,
  type Matching,
} from '../../value/matching.js'

/**
 * Options of `mix`.
 *
 * @category Core
 * @api type
 */
export interface MixOptions {
  /** One linear factor per source. Default: 1/N each, so that the mix cannot clip. */
  readonly weights?: ArrayLike<number>
  /** Default: `'equal'`. */
  readonly length?: LengthRule
}

function mixing(inputs: readonly Input[], options: MixOptions | undefined): Operation {
  const [first, ...others] = inputs
  const given = checkOptions(options, ['weights', 'length'])
  const weights = ifGiven(given.weights, (list) => checkWeights('weights', list, inputs.length, 'source'))
  const rule = checkLengthRule(given.length)
  const lengths = inputs.map(({ frameCount }) => frameCount ?? NaN)
  const length = lengths.includes(NaN) ? NaN : commonLength(lengths, rule)

  /** How many frames can be mixed now. Under `'longest'`, an input that has ended goes on as silence. */
  function readyFrames(queues: readonly InputQueue[]): number {
    const awaited = rule === 'longest' ? queues.filter(({ hasEnded }) => !hasEnded) : queues
    const counts = (awaited.length > 0 ? awaited : queues).map(({ frameCount }) => frameCount)
    return commonLength(counts, awaited.length > 0 ? 'shortest' : 'longest')
  }

  function* start({ allocate }: StageContext): Stage {
    const queues = inputs.map((input, number) => new InputQueue(input, number))
    let position = 0
    for (;;) {
      for (const queue of queues) yield* queue.fill(1)
      const count = readyFrames(queues)
      if (count === 0) break
      const blocks = queues.map((queue) => queue.take(count))
      const blends = blocks[0].map((_, channel) => ({ planes: blocks.map((block) => block[channel]), weights }))
      yield blend(blends, first.dtype, count, allocate)
      position += count
    }
    if (rule === 'equal' && queues.some(({ frameCount }) => frameCount > 0)) {
      const problem = `one source ends after ${position} frames and another goes on`
      fail('MismatchError', `${problem}; pass length: 'longest' or 'shortest'`)
    }
  }
  return { output: first, others, outputLength: () => length, start }
}

/**
 * The weighted sum of a list of values, rounded once, with the first one's layout. Integer dtypes saturate.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ, or lengths do under `length: 'equal'`.
 * @example
 * ```ts
 * const [a, b, c] = [1, 2, 4].map((level) => AudioSamples.fromMono([level], { sampleRate: 8000 }))
 * AudioSamples.mix([a, b, c], { weights: [1, 1, -1] }).channelData(0) // => [-1]
 * ```
 * @category Core
 * @api static name=mix
 */
export function mixAll<const List extends readonly AudioSamples[]>(
  sources: List & AllMatching<List>,
  options?: MixOptions,
): List[0] {
  const list = checkAudioList('sources', sources)
  return apply(list[0], () => mixing(list, options))
}

/**
 * The weighted sum of this audio and another, half of each by default, rounded once. Integer dtypes saturate. A stream
 * mixes with a stream or with a value.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ, or lengths do under `length: 'equal'`.
 * @example
 * ```ts
 * const long = AudioSamples.fromMono([1, 1], { sampleRate: 8000 })
 * const short = AudioSamples.fromMono([0.5], { sampleRate: 8000 })
 * long.mix(short, { length: 'longest' }).channelData(0) // => [0.75, 0.5]
 * ```
 * @category Core
 * @api operation
 */
export function mix<D extends DType, C extends number, Other extends Input>(
  input: Input & Matching<D, C, Other>,
  other: Other,
  options?: MixOptions,
): Operation {
  const second = checkOtherInput(input, other)
  checkMatching(input, second)
  return mixing([input, second], options)
}
