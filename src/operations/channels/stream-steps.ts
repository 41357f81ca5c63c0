// Calls that hand some channels of a stream to a caller's step. The step gets a stream, as on a value it gets a value.
import type { ReadonlyNonEmptyArray } from 'fp-ts/lib/ReadonlyNonEmptyArray.js'
import type { AudioStream } from '../../api/audio-stream.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkFunction, reject } from '../../checks/arguments.js'
import { unwrap, type Step } from '../../checks/step.js'
import type { Rendered } from '../../kernels/driver.js'
import type { Block } from '../../kernels/pending.js'
import { through, type Flow } from '../../pipeline/flow.js'
import { inLockstep } from '../../pipeline/lockstep.js'
import { applyToStream } from '../../pipeline/on-streams.js'
import { createStream, flowOf, isStream } from '../../pipeline/stream-value.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching, NeedsChannels } from '../../value/requirements.js'
import { signalOf, type Signal } from '../../value/signal.js'
import { checkChannelResults, checkSameLength, nonEmptyList } from '../editing/parts.js'
import { checkDistinctChannels, picking } from './picking.js'

function runStep<Part extends AudioStream>(
  step: (part: Part) => unknown,
  flow: Flow,
  channels: readonly number[],
): Flow {
  const result = unwrap(step(createStream(through(flow, (input) => picking(input, channels))) as Part))
  return isStream(result)
    ? flowOf(result)
    : reject("the step's result", result, 'an AudioStream, made from its argument')
}

/** Puts the flows side by side, under the labels of `output`. */
function assembled(flows: readonly Flow[], output: Signal, pick: (blocks: Block[]) => Block): Flow {
  const combine = (blocks: Block[]): Rendered<Block> => ({ planes: pick(blocks), saturated: 0 })
  return through(flows[0], () => ({ ...inLockstep(flows, 'equal', 'a step must keep the length', combine), output }))
}

/**
 * A mono stream for each channel, in order. Each reads the source when it is run.
 *
 * @example
 * ```ts
 * const [left, right] = (await open('interview.wav')).splitChannels()
 * await left.subtract(right).peak() // => 0
 * ```
 * @category Streams
 * @api stream plain
 */
export function splitChannels<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
): ReadonlyNonEmptyArray<AudioStream<D, 1, R>> {
  return nonEmptyList(stream.channelCount, (index) => applyToStream(stream, (input) => picking(input, [index])))
}

/**
 * Passes each channel, as a mono stream, through a step of yours, and puts the results side by side.
 *
 * @throws `MismatchError` unless the results are mono, and alike in dtype, rate and length.
 * @example
 * ```ts
 * const stream = (await open('interview.wav')).mapChannels((mono, channel) => mono.gain(-20 * channel))
 * await stream.channel(1).peak() // ≈ 0.05
 * ```
 * @category Streams
 * @api stream
 */
export function mapChannels<D extends DType, C extends number, R extends number, Output extends AudioStream>(
  stream: AudioStream<D, C, R> & NeedsChannels<Output['channelCount'], 1>,
  step: Step<AudioStream<D, 1, R>, Output, [channel: number]>,
): AudioStream<Output['dtype'], C, Output['sampleRate']> {
  checkFunction('step', step)
  const results = stream.layout.speakers.map((_, channel) =>
    runStep((mono: AudioStream<D, 1, R>) => step(mono, channel), flowOf(stream), [channel]),
  )
  checkChannelResults(results)
  return createStream(assembled(results, signalOf({ ...results[0], layout: stream.layout }), (blocks) => blocks.flat()))
}

/**
 * Passes these channels, as a stream of their own, through a step of yours, and leaves the others as they are.
 *
 * @throws `MismatchError` if the step changes the dtype, rate, channel count or length.
 * @example
 * ```ts
 * const stream = (await open('interview.wav')).onChannels([1], (right) => right.gain(-20))
 * await stream.channel(1).peak() // ≈ 0.05
 * ```
 * @category Streams
 * @api stream
 */
export function onChannels<
  D extends DType,
  C extends number,
  R extends number,
  const Indices extends readonly number[],
  Output extends AudioStream,
>(
  stream: AudioStream<D, C, R> & Matching<D, Indices['length'], Output, R>,
  channels: Indices,
  step: Step<AudioStream<D, Indices['length'], R>, Output>,
): AudioStream<D, C, R> {
  const flow = flowOf(stream)
  const indices = checkDistinctChannels(channels, stream)
  const result = runStep(checkFunction('step', step), flow, indices)
  checkMatching({ ...signalOf(flow), channelCount: indices.length }, result, undefined, "the step's result")
  checkSameLength(flow, result, "the step's result")
  const pick = ([own, changed]: Block[]): Block => own.map((plane, index) => changed[indices.indexOf(index)] ?? plane)
  return createStream(assembled([flow, result], flow, pick))
}
