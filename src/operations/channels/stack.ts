import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { checkOptions } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { stretchOf } from '../../dsp/planes/splice.js'
import {
  checkLayout,
  defaultLayout,
  discreteLayout,
  layoutOf,
  type Layout,
  type LayoutInput,
} from '../../value/layout.js'
import { checkAudioList, checkLengthRule, commonLength, type LengthRule } from '../../value/matching.js'
import type { AllMatching } from '../../value/requirements.js'
import { blockOf, derive } from '../../value/value.js'

/**
 * Options of `stack`.
 *
 * @category Channels
 * @api type
 */
export interface StackOptions {
  /** Default: `'equal'`. */
  readonly length?: LengthRule
  /**
   * Default: two mono values make `'stereo'`. Values of several channels each keep their speakers if none comes twice.
   * Anything else is `'discrete'`.
   */
  readonly layout?: LayoutInput
}

/**
 * The sum of the channel counts in a tuple of values. It is `number` where one is not known, and from 64 on. `Total`
 * and `Counted` are tallies for the type's own use.
 *
 * @category Compile-time checks
 * @api type
 */
export type StackedChannelCount<
  List,
  Total extends readonly unknown[] = [],
  Counted extends readonly unknown[] = [],
> = Total['length'] extends 64
  ? number
  : List extends readonly [infer First extends Pick<AudioSamples, 'channelCount'>, ...infer Rest]
    ? [First['channelCount']] extends [Counted['length']]
      ? StackedChannelCount<Rest, Total>
      : number extends First['channelCount']
        ? number
        : StackedChannelCount<List, [...Total, unknown], [...Counted, unknown]>
    : List extends readonly []
      ? Total['length']
      : number

function stackedLayout(sources: readonly AudioSamples[]): Layout {
  const { layout } = sources[0]
  if (sources.length === 1) return layout
  if (sources.every((source) => source.channelCount === 1)) return defaultLayout(sources.length, layout.order)
  const speakers = sources.flatMap((source) => source.layout.speakers)
  const placed = speakers.filter((speaker) => speaker !== 'unknown')
  // Mono is labelled as a centre speaker, but that does not make it the centre of other channels.
  const keeps = new Set(placed).size === placed.length && sources.every((source) => source.layout.name !== 'mono')
  return keeps ? layoutOf(speakers, layout.order) : discreteLayout(speakers.length, layout.order)
}

/**
 * The channels of a list of values side by side, in order. Channels that need no padding share storage.
 *
 * @throws `MismatchError` if dtypes or sample rates differ, or lengths do under `length: 'equal'`. `LimitError` past
 * 1,024 channels.
 * @example
 * ```ts
 * const left = AudioSamples.fromMono([1, 2], { sampleRate: 8000 })
 * AudioSamples.stack([left, left.negate()]).toInterleaved() // => [1, -1, 2, -2]
 * ```
 * @category Channels
 * @api static
 */
export function stack<const List extends readonly AudioSamples[]>(
  sources: List & AllMatching<List, false>,
  options?: StackOptions,
): AudioSamples<List[0]['dtype'], StackedChannelCount<List>, List[0]['sampleRate']> {
  const list = checkAudioList('sources', sources, ['dtype', 'sampleRate'])
  const [first] = list
  const { length, layout: asked } = checkOptions(options, ['length', 'layout'])
  const lengths = list.map((source) => source.frameCount)
  const frameCount = commonLength(lengths, checkLengthRule(length))
  const planes = list.flatMap(blockOf)
  checkSize(planes.length, frameCount)
  return derive(
    first,
    {
      layout: asked === undefined ? stackedLayout(list) : checkLayout(asked, planes.length, first.layout.order),
      planes: stretchOf(planes, first.dtype, 0, frameCount),
    },
    list,
  )
}
