import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkNumber } from '../../checks/arguments.js'
import { sin } from '../../kernels/math.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import type { LayoutInput } from '../../value/layout.js'
import type { NeedsChannels } from '../../value/requirements.js'
import type { Signal } from '../../value/signal.js'
import { remix } from './remix.js'

type Pair = readonly [number, number]
type Stereo = Operation<{ channelCount: 2 }>

function remixPair(input: Input, first: Pair, second: Pair, layout: LayoutInput): Stereo {
  if (input.channelCount === 2) return remix(input, [first, second], { layout })
  const fix = input.channelCount > 2 ? 'toStereo() or selectChannels()' : 'toStereo()'
  const problem = `the audio has ${counted(input.channelCount, 'channel')} and this needs 2`
  return fail('MismatchError', `${problem}; call ${fix} first`)
}

/** The left channel comes first unless the labels say otherwise, as after `selectChannels([1, 0])`. */
function inChannelOrder({ layout: { speakers } }: Signal, left: number, right: number): Pair {
  return speakers[0].endsWith('R') && speakers[1]?.endsWith('L') ? [right, left] : [left, right]
}

function withSideGains(input: Input, left: number, right: number): Stereo {
  const [first, second] = inChannelOrder(input, left, right)
  return remixPair(input, [first, 0], [0, second], input.layout)
}

/**
 * Places the sound between left (-1) and right (1) at constant power: the gains are the cosine and the sine of
 * (`position` + 1)π/4, so the centre is at -3 dB on each side. Mono becomes stereo. Of two channels each gets its own
 * side's gain, and nothing moves across.
 *
 * @throws `ParameterError` if `position` is outside -1 to 1. `MismatchError` on more than two channels.
 * @example
 * ```ts
 * const mono = AudioSamples.fromMono([1], { sampleRate: 8000 })
 * mono.pan(-1).toInterleaved() // => [1, 0]
 * mono.pan(0).toInterleaved() // ≈ [0.707, 0.707]
 * ```
 * @category Channels
 * @api operation
 */
export function pan<C extends number>(
  input: Input & NeedsChannels<C, 1 | 2>,
  position: number,
): Operation<{ channelCount: 2 }> {
  checkNumber('position', position, { min: -1, max: 1 })
  const [left, right] = [sin(((1 - position) * Math.PI) / 4), sin(((1 + position) * Math.PI) / 4)]
  return input.channelCount === 1 ? remix(input, [[left], [right]]) : withSideGains(input, left, right)
}

/**
 * Turns one side down and leaves the other as it is. From 0 to 1 the left gain falls in a straight line to silence, and
 * from 0 to -1 the right gain does.
 *
 * @throws `ParameterError` if `position` is outside -1 to 1. `MismatchError` unless there are two channels.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [1]], { sampleRate: 8000 }).balance(0.75).toInterleaved() // => [0.25, 1]
 * ```
 * @category Channels
 * @api operation
 */
export function balance<C extends number>(
  input: Input & NeedsChannels<C, 2>,
  position: number,
): Operation<{ channelCount: 2 }> {
  checkNumber('position', position, { min: -1, max: 1 })
  return withSideGains(input, Math.min(1, 1 - position), Math.min(1, 1 + position))
}

/**
 * Mid, (L + R) / 2, in channel 0 and side, (L - R) / 2, in channel 1. These feed no speakers, so the layout is
 * `'discrete'`. Integer dtypes round, so the way back may be off by one step.
 *
 * @throws `MismatchError` unless there are two channels.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [0.5]], { sampleRate: 8000 }).toMidSide().toInterleaved() // => [0.75, 0.25]
 * ```
 * @category Channels
 * @api operation
 */
export function toMidSide<C extends number>(input: Input & NeedsChannels<C, 2>): Operation<{ channelCount: 2 }> {
  return remixPair(input, [0.5, 0.5], inChannelOrder(input, 0.5, -0.5), 'discrete')
}

/**
 * Stereo from mid in channel 0 and side in channel 1: left is M + S and right is M - S. Integer dtypes saturate.
 *
 * @throws `MismatchError` unless there are two channels.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[0.75], [0.25]], { sampleRate: 8000 }).fromMidSide().toInterleaved() // => [1, 0.5]
 * ```
 * @category Channels
 * @api operation
 */
export function fromMidSide<C extends number>(input: Input & NeedsChannels<C, 2>): Operation<{ channelCount: 2 }> {
  return remixPair(input, [1, 1], [1, -1], 'stereo')
}
