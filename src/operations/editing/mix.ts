import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkOptions, checkWeights, ifGiven } from '../../checks/arguments.js'
import { blend } from '../../dsp/planes/mixing.js'
import { inLockstep } from '../../pipeline/lockstep.js'
import { apply } from '../../pipeline/on-values.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { checkOtherInput } from '../../pipeline/stream-value.js'
import { checkAudioList, checkLengthRule, type LengthRule } from '../../value/matching.js'
import type { AllMatching, Matching } from '../../value/requirements.js'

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

export function mixing(inputs: readonly Input[], options: MixOptions | undefined): Operation {
  const given = checkOptions(options, ['weights', 'length'])
  const weights = ifGiven(given.weights, (list) => checkWeights('weights', list, inputs.length, 'source'))
  const fix = "pass length: 'longest' or 'shortest'"
  return inLockstep(inputs, checkLengthRule(given.length), fix, (blocks, count, allocate) => {
    const blends = blocks[0].map((_, channel) => ({ planes: blocks.map((block) => block[channel]), weights }))
    return blend(blends, inputs[0].dtype, count, allocate)
  })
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
export function mix<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  other: Other,
  options?: MixOptions,
): Operation {
  return mixing([input, checkOtherInput(input, other)], options)
}
