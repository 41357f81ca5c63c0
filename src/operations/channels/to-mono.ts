import { describe, kindOf } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkOptions, checkWeights, reject } from '../../checks/arguments.js'
import { blend } from '../../dsp/planes/mixing.js'
import { lengthOf } from '../../kernels/pending.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { mapping } from '../../pipeline/stages.js'
import { namedLayout, type Layout } from '../../value/layout.js'
import { signalOf, type Signal } from '../../value/signal.js'

/**
 * How to make one channel of several.
 *
 * - `'average'`: the mean of every channel.
 * - `'left'`, `'right'`: the `FL` or `FR` channel, or channel 0 or 1 where no channel has a position.
 * - `'center'`: the `FC` channel, or else the mean of `FL` and `FR`.
 * - `{ weights }`: the sum of the channels, each times its weight.
 *
 * @category Core
 * @api type
 */
export type MonoMethod =
  | 'average'
  | 'left'
  | 'right'
  | 'center'
  | {
      /** One linear factor per channel. */
      readonly weights: ArrayLike<number>
    }

function channelsAt(position: 'left' | 'right' | 'center', { speakers }: Layout): number[] {
  if (speakers.length === 1) return [0]
  const unlabelled = speakers.every((speaker) => speaker === 'unknown')
  const [left, right] = unlabelled ? [0, 1] : [speakers.indexOf('FL'), speakers.indexOf('FR')]
  const center =
    speakers.includes('FC') || (unlabelled && speakers.length > 2) ? [speakers.indexOf('FC')] : [left, right]
  const channels = { left: [left], right: [right], center }[position]
  if (channels.includes(-1)) {
    const fix = 'call withLayout() first, or pick one with channel()'
    fail('MismatchError', `the speakers ${describe(speakers)} have no ${position}; ${fix}`)
  }
  return channels
}

function checkMethod(
  method: MonoMethod,
  { layout, channelCount }: Signal,
): { channels: number[]; weights?: Float64Array } {
  const all = layout.speakers.map((_, channel) => channel)
  if (method === 'average') return { channels: all }
  if (method === 'left' || method === 'right' || method === 'center') return { channels: channelsAt(method, layout) }
  if (kindOf(method) !== 'Object') reject('method', method, "'average', 'left', 'right', 'center' or { weights }")
  const weights = checkWeights('weights', checkOptions(method, ['weights'], 'method').weights, channelCount, 'channel')
  return { channels: all, weights }
}

/**
 * One channel, by default the average of all. Picking a channel shares its storage.
 *
 * @throws `MismatchError` if the layout has no such position. `ParameterError` unless there is one weight per channel.
 * @example
 * ```ts
 * const stereo = AudioSamples.fromChannels([[1, 0], [0, 0.5]], { sampleRate: 8000 })
 * stereo.toMono().channelData(0) // => [0.5, 0.25]
 * stereo.toMono('right').channelData(0) // => [0, 0.5]
 * ```
 * @category Core
 * @api operation
 */
export function toMono(input: Input, method: MonoMethod = 'average'): Operation<{ channelCount: 1 }> {
  const { channels, weights } = checkMethod(method, input)
  const output = { ...signalOf(input), channelCount: 1, layout: namedLayout('mono', input.layout.order) } as const
  return mapping(output, (all, allocate) => {
    const planes = channels.map((channel) => all[channel])
    if (planes.length === 1 && !weights) return { planes, saturated: 0 }
    return blend([{ planes, weights }], input.dtype, lengthOf(all), allocate)
  })
}
