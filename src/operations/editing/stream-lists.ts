// Joins and mixes any number of streams.
import type { AudioStream } from '../../api/audio-stream.generated.js'
import { reject } from '../../checks/arguments.js'
import { through, type Flow } from '../../pipeline/flow.js'
import { createStream, flowOf, isStream } from '../../pipeline/stream-value.js'
import { checkMatching } from '../../value/matching.js'
import type { AllMatching } from '../../value/requirements.js'
import { joining, type ConcatOptions } from './concat.js'
import { mixing, type MixOptions } from './mix.js'

function checkStreamList(list: unknown): Flow[] {
  if (!Array.isArray(list) || list.length === 0) return reject('streams', list, 'an array of at least one AudioStream')
  const flows = Array.from(list, (item: unknown, i) =>
    isStream(item) ? flowOf(item) : reject(`streams[${i}]`, item, 'an AudioStream; a value gives one with toStream()'),
  )
  flows.forEach((flow, i) => checkMatching(flows[0], flow, undefined, `streams[${i}]`))
  return flows
}

/**
 * The streams end to end, as {@link AudioSamples.concat} joins values. A run has one of them open at a time, so the
 * list may hold thousands of files.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ.
 * @example
 * ```ts
 * const part = await open('interview.wav')
 * AudioStream.concat([part, part, part]).duration // => 93
 * ```
 * @category Streams
 * @api streamStatic name=concat
 */
export function concatAll<const List extends readonly AudioStream[]>(
  streams: List & AllMatching<List>,
  options?: ConcatOptions,
): List[0] {
  const flows = checkStreamList(streams)
  return createStream(through(flows[0], () => joining(flows, options)))
}

/**
 * The weighted sum of the streams, as {@link AudioSamples.mix} gives for values.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ, or the lengths do and `length` is `'equal'`.
 * @example
 * ```ts
 * const voice = await open('interview.wav')
 * await AudioStream.mix([voice, voice.negate(), voice], { weights: [1, 1, 0.5] }).peak() // ≈ 0.25
 * ```
 * @category Streams
 * @api streamStatic name=mix
 */
export function mixAll<const List extends readonly AudioStream[]>(
  streams: List & AllMatching<List>,
  options?: MixOptions,
): List[0] {
  const flows = checkStreamList(streams)
  return createStream(through(flows[0], () => mixing(flows, options)))
}
