import type { DType } from '../../base/dtype.js'
import { checkWeights, checkOptions } from '../../checks/arguments.js'
import {
  checkAudioList,
  checkLengthRule,
  checkMatching,
  commonLength,
  type AllMatching,
  type LengthRule,
  type Matching,
} from '../../value/matching.js'
import { saturatedAfterFirst } from '../../value/saturation.js'
import { checkAudio, derive, planesOf } from '../../value/value.js'
import { blend } from '../../dsp/planes/mixing.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'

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

export function checkMixOptions(
  options: MixOptions | undefined,
  sourceCount: number,
): { weights: Float64Array | undefined; length: LengthRule } {
  const given = checkOptions(options, ['weights', 'length'])
  const weights =
    given.weights === undefined ? undefined : checkWeights('weights', given.weights, sourceCount, 'source')
  return { weights, length: checkLengthRule(given.length) }
}

function mixChecked<D extends DType, C extends number, R extends number>(
  sources: readonly AudioSamples[],
  options: MixOptions | undefined,
): AudioSamples<D, C, R> {
  const [first] = sources
  const { weights, length } = checkMixOptions(options, sources.length)
  const frameCount = commonLength(
    sources.map((source) => source.frameCount),
    length,
  )
  const blends = first.layout.speakers.map((_, channel) => ({
    planes: sources.map((source) => planesOf(source)[channel]),
    weights,
  }))
  const { planes, saturated } = blend(blends, first.dtype, frameCount)
  return derive(first, { planes, saturated: saturated + saturatedAfterFirst(sources) })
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
  return mixChecked(checkAudioList('sources', sources), options)
}

/**
 * The weighted sum of this value and another, half of each by default, rounded once. Integer dtypes saturate.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ, or lengths do under `length: 'equal'`.
 * @example
 * ```ts
 * const long = AudioSamples.fromMono([1, 1], { sampleRate: 8000 })
 * const short = AudioSamples.fromMono([0.5], { sampleRate: 8000 })
 * long.mix(short, { length: 'longest' }).channelData(0) // => [0.75, 0.5]
 * ```
 * @category Core
 * @api method
 */
export function mix<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other>,
  other: Other,
  options?: MixOptions,
): AudioSamples<D, C, R> {
  checkMatching(audio, checkAudio(other, 'other'))
  return mixChecked([audio, other], options)
}
