import type { DType } from '../base/dtype.js'
import { resampledLength } from '../dsp/resample/resampler.js'
import { toChannelCountStage } from '../operations/channels/channel-count.js'
import { convertStage, type ConvertOptions } from '../operations/conversion/convert.js'
import { resampleStage, type ResampleOptions } from '../operations/conversion/resample.js'
import { toMonoStage, type MonoMethod } from '../operations/channels/to-mono.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { through } from './flow.js'
import { createStream, flowOf } from './stream-value.js'

/**
 * {@link AudioSamples.convert} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * stream.convert('f32').dtype // => 'f32'
 * ```
 * @category Streams
 * @api stream
 */
export function convert<D extends DType, C extends number, R extends number, To extends DType>(
  stream: AudioStream<D, C, R>,
  dtype: To,
  options?: ConvertOptions,
): AudioStream<To, C, R> {
  return createStream(through(flowOf(stream), convertStage, dtype, options))
}

/**
 * {@link AudioSamples.toMono} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * stream.toMono().channelCount // => 1
 * ```
 * @category Streams
 * @api stream
 */
export function toMono<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  method?: MonoMethod,
): AudioStream<D, 1, R> {
  return createStream(through(flowOf(stream), toMonoStage, method))
}

/**
 * {@link AudioSamples.toChannelCount} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * stream.toChannelCount(1).layout.name // => 'mono'
 * ```
 * @category Streams
 * @api stream
 */
export function toChannelCount<D extends DType, C extends number, R extends number, To extends number>(
  stream: AudioStream<D, C, R>,
  count: To,
): AudioStream<D, To, R> {
  return createStream(through(flowOf(stream), toChannelCountStage, count))
}

/**
 * {@link AudioSamples.resample} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * stream.resample(16_000).frameCount // => 496000
 * ```
 * @category Streams
 * @api stream
 */
export function resample<D extends DType, C extends number, To extends number>(
  stream: AudioStream<D, C>,
  rate: To,
  options?: ResampleOptions,
): AudioStream<D, C, To> {
  const flow = through(flowOf(stream), resampleStage, rate, options)
  return createStream({
    ...flow,
    frameCount: stream.frameCount && resampledLength(stream.frameCount, stream.sampleRate, rate),
  })
}
