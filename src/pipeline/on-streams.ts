// Runs operations and meters on streams.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import type { DType } from '../base/dtype.js'
import { checkOptions } from '../checks/arguments.js'
import { blocksOf } from './chain.js'
import { flowOfAudio, releaseSources, through } from './flow.js'
import type { Meter } from './meter.js'
import type { Definition, Input } from './operation.js'
import { complete, startRun, type StreamRunOptions } from './run.js'
import { createStream, flowOf } from './stream-value.js'

export function applyToStream<D extends DType, C extends number, R extends number>(
  stream: AudioStream,
  ...definitions: readonly Definition[]
): AudioStream<D, C, R> {
  return createStream(definitions.reduce(through, flowOf(stream)))
}

/** For a meter with no options of its own. */
export function withoutOptions<Result>(
  define: Definition<Meter<Result>>,
): (input: Input, options: object) => Meter<Result> {
  return (input, options) => {
    checkOptions(options, ['onProgress', 'signal'])
    return define(input)
  }
}

/** `define` gets all options but `onProgress` and `signal`, and must check them. */
export async function measureStream<Result, Options extends object>(
  stream: AudioStream,
  options: (Options & StreamRunOptions) | undefined,
  define: (input: Input, options: Options) => Meter<Result>,
): Promise<Result> {
  const flow = flowOf(stream)
  const { onProgress, signal, ...own } = checkOptions(options, Object.keys(options ?? {}))
  const run = startRun(flow, { onProgress, signal })
  const meter = define(flow, own as Options)
  return complete(flow, run, async () => {
    for await (const block of blocksOf(flow, run)) meter.push(block)
    return meter.finish(run.clipped.history())
  })
}

/**
 * Closes a source that can be read only once, such as a `Response`, if no run has taken it. Runs close what they read,
 * and a stream on a path, bytes or a `Blob` holds nothing open between runs.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * await stream.close()
 * ```
 * @category Streams
 * @api stream
 */
export function close(stream: AudioStream): Promise<void> {
  return releaseSources(flowOf(stream))
}

/**
 * This audio as a stream, for code that takes streams. It shares storage, and can be run any number of times.
 *
 * @example
 * ```ts
 * await sine({ frequency: 440, duration: 1, sampleRate: 8000, amplitude: 0.5 }).toStream().peak() // ≈ 0.50
 * ```
 * @category Streams
 * @api method plain
 */
export function toStream<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): AudioStream<D, C, R> {
  return createStream(flowOfAudio(audio))
}
