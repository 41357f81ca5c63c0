import type { ReadonlyNonEmptyArray } from 'fp-ts/lib/ReadonlyNonEmptyArray.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { describe } from '../../base/describe.js'
import { silentPlane, type DType, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChannelIndex, checkFunction, reject } from '../../checks/arguments.js'
import { checkChannelLimit } from '../../checks/limits.js'
import type { Step } from '../../checks/step.js'
import { apply } from '../../pipeline/on-values.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { rearranging } from '../../pipeline/stages.js'
import { layoutOf, namedLayout } from '../../value/layout.js'
import type { Matching } from '../../value/requirements.js'
import { signalOf, type Signal } from '../../value/signal.js'
import { blockOf, derive } from '../../value/value.js'
import { nonEmptyList, runStepInPlace } from '../editing/parts.js'

function checkChannelIndices(channels: unknown, { channelCount }: Signal, least: 0 | 1): number[] {
  if (!Array.isArray(channels) || channels.length < least) {
    return reject('channels', channels, `an array of ${least > 0 ? 'one or more ' : ''}channel numbers, such as [0]`)
  }
  checkChannelLimit(channels.length)
  return Array.from(channels, (index, i) => checkChannelIndex(index, channelCount, `channels[${i}]`))
}

export function checkDistinctChannels(channels: unknown, audio: Signal): number[] {
  const indices = checkChannelIndices(channels, audio, 1)
  if (new Set(indices).size < indices.length) {
    fail('ParameterError', `channels is ${describe(channels)}, which names a channel twice; name each once`)
  }
  return indices
}

export function picking<Count extends number>(
  input: Signal,
  channels: readonly number[],
): Operation<{ channelCount: Count }> {
  const { speakers, order } = input.layout
  // A position belongs to one channel, so further copies have none.
  const picked = channels.map((index, i) => (channels.indexOf(index) === i ? speakers[index] : 'unknown'))
  const layout = channels.length === 1 ? namedLayout('mono', order) : layoutOf(picked, order)
  const output = { ...signalOf(input), layout, channelCount: channels.length as Count }
  return rearranging(output, (planes) => channels.map((index) => planes[index]))
}

/**
 * One channel, counted from 0, as mono audio. It shares storage.
 *
 * @throws `ParameterError` if there is no such channel.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1, 2], [3, 4]], { sampleRate: 8000 }).channel(1).channelData(0) // => [3, 4]
 * ```
 * @category Channels
 * @api operation
 */
export function channel(input: Input, index: number): Operation<{ channelCount: 1 }> {
  return picking(input, [checkChannelIndex(index, input.channelCount)])
}

/**
 * These channels in this order, sharing storage. One channel is `'mono'`, and several keep their speakers. A channel may
 * be named again, and that copy's speaker is `'unknown'`.
 *
 * @throws `ParameterError` if the list is empty or names a channel that is not there.
 * @example
 * ```ts
 * const surround = silence({ frames: 1, sampleRate: 8000, channels: 6 }).withLayout('5.1')
 * surround.selectChannels([0, 1]).layout.name // => 'stereo'
 * ```
 * @category Channels
 * @api operation
 */
export function selectChannels<const Indices extends readonly number[]>(
  input: Input,
  channels: Indices,
): Operation<{ channelCount: Indices['length'] }> {
  return picking(input, checkChannelIndices(channels, input, 1))
}

/**
 * Every channel as mono audio, sharing storage. Each shows the `saturated` count of the whole, and `stack` counts it
 * only once.
 *
 * @example
 * ```ts
 * const [left, right] = AudioSamples.fromChannels([[1], [0.5]], { sampleRate: 8000 }).splitChannels()
 * left.subtract(right).channelData(0) // => [0.5]
 * ```
 * @category Channels
 * @api method plain
 */
export function splitChannels<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): ReadonlyNonEmptyArray<AudioSamples<D, 1, R>> {
  return nonEmptyList(audio.channelCount, (index) => apply(audio, (input) => channel(input, index)))
}

/**
 * Exchanges the samples of two channels, or with no arguments those of channels 0 and 1. The speaker labels stay where
 * they are. It shares storage.
 *
 * @throws `MismatchError` on one channel. `ParameterError` if a channel is not there, or only one is named.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [2]], { sampleRate: 8000 }).swapChannels().toInterleaved() // => [2, 1]
 * ```
 * @category Channels
 * @api operation
 */
export function swapChannels<C extends number>(
  input: Input & ([C] extends [1] ? 'this call needs 2 or more channels' : unknown),
  first?: number,
  second?: number,
): Operation {
  const { channelCount } = input
  if (channelCount < 2) fail('MismatchError', 'the audio has 1 channel and this needs 2 or more; call toStereo() first')
  const [a, b] =
    first === undefined && second === undefined
      ? [0, 1]
      : [checkChannelIndex(first, channelCount, 'first'), checkChannelIndex(second, channelCount, 'second')]
  return rearranging(input, (planes) => planes.with(a, planes[b]).with(b, planes[a]))
}

/**
 * Makes these channels silent. The others share storage.
 *
 * @throws `ParameterError` if a channel is not there.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [2]], { sampleRate: 8000 }).muteChannels([0]).toInterleaved() // => [0, 2]
 * ```
 * @category Channels
 * @api operation
 */
export function muteChannels(input: Input, channels: readonly number[]): Operation {
  const muted = checkChannelIndices(channels, input, 0)
  return rearranging(input, (planes) => {
    let silence: Plane | undefined
    return planes.map((plane, index) =>
      muted.includes(index) ? (silence ??= silentPlane(input.dtype, plane.length)) : plane,
    )
  })
}

/**
 * Applies a step to these channels, taken together as by {@link AudioSamples.selectChannels}, and leaves the rest bit
 * for bit. The step may return an `Either`. Its input has `saturated` at zero, and the count of its result is added to
 * this value's.
 *
 * @throws `ParameterError` if the list is empty, or names a channel twice or one that is not there. `MismatchError` if
 * the step changes the dtype, sample rate, channel count or length.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [1]], { sampleRate: 8000 }).onChannels([1], (right) => right.negate()).toInterleaved() // => [1, -1]
 * ```
 * @category Channels
 * @api method
 */
export function onChannels<
  D extends DType,
  C extends number,
  R extends number,
  const Indices extends readonly number[],
  Output extends AudioSamples,
>(
  audio: AudioSamples<D, C, R> & Matching<D, Indices['length'], Output, R>,
  channels: Indices,
  step: Step<AudioSamples<D, Indices['length'], R>, Output>,
): AudioSamples<D, C, R> {
  const indices = checkDistinctChannels(channels, audio)
  const result = runStepInPlace(
    checkFunction('step', step),
    apply<D, Indices['length'], R>(audio, (input) => picking(input, indices)),
  )
  const planes = blockOf(audio).map((plane, index) => blockOf(result)[indices.indexOf(index)] ?? plane)
  return derive(audio, { planes }, [result])
}
