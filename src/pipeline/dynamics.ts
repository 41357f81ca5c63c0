import type { DType } from '../base/dtype.js'
import type { DynamicsOptions, ExpanderOptions, LimiterOptions } from '../operations/dynamics/options.js'
import { compressStage, expandStage, gateStage, limitStage } from '../operations/dynamics/processors.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { through } from './flow.js'
import { createStream, flowOf } from './stream-value.js'

/**
 * {@link AudioSamples.compress} on a stream. A side chain is an `AudioSamples`.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.compress({ thresholdDb: -30 }).trim(1).stats()
 * peak < 0.25 // => true
 * ```
 * @category Streams
 * @api stream
 */
export function compress<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options?: DynamicsOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), compressStage, options))
}

/**
 * {@link AudioSamples.limit} on a stream. A side chain is an `AudioSamples`.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.limit({ ceilingDb: -20 }).stats()
 * peak // ≈ 0.10
 * ```
 * @category Streams
 * @api stream
 */
export function limit<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options?: LimiterOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), limitStage, options))
}

/**
 * {@link AudioSamples.gate} on a stream. A side chain is an `AudioSamples`.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.gate({ thresholdDb: 0 }).trim(1, 2).stats()
 * peak // ≈ 0.00
 * ```
 * @category Streams
 * @api stream
 */
export function gate<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options?: ExpanderOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), gateStage, options))
}

/**
 * {@link AudioSamples.expand} on a stream. A side chain is an `AudioSamples`.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.expand({ thresholdDb: 0 }).trim(1).stats()
 * peak < 0.4 // => true
 * ```
 * @category Streams
 * @api stream
 */
export function expand<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options?: ExpanderOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), expandStage, options))
}
