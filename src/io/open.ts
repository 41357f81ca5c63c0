import { platform } from '#platform'
import type { AudioStream } from '../api/audio-stream.generated.js'
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { createWarn } from '../formats/warnings.js'
import { createStream } from '../pipeline/stream-value.js'
import { signalOf } from '../value/signal.js'
import { checkLocation, type AudioSource } from './reading/open-source.js'
import { checkReadOptions, type ReadOptions } from './reading/options.js'
import { flowOfReader, type Supply } from './reading/reader-flow.js'
import { openReader, type Reader } from './reading/reader.js'

const shapeOf = (reader: Reader): string => JSON.stringify([signalOf(reader), reader.frameCount])

function reopening(first: Reader, source: AudioSource, options: ReadOptions): Supply {
  return {
    async take(run) {
      const reader = await openReader(source, { ...options, signal: options.signal ?? run.abort })
      if (shapeOf(reader) === shapeOf(first)) return reader
      await reader.close()
      return fail('MismatchError', 'the file has another length or format than when it was opened; call open() again')
    },
  }
}

function onceOnly(reader: Reader): Supply {
  let isTaken = false
  return {
    async release() {
      if (isTaken) return
      isTaken = true
      await reader.close()
    },
    take() {
      if (isTaken) {
        const fix = 'open a path, bytes or a Blob, or keep the result of collect()'
        const problem = 'a Response, a byte stream or a pipe can be read only once, and this one is used up'
        fail('UnsupportedError', `${problem}; ${fix}`)
      }
      isTaken = true
      return Promise.resolve(reader)
    },
  }
}

/**
 * Opens audio of any length as a lazy stream. It takes the sources and options of {@link read}, and reads only the
 * header. A path, bytes or a `Blob` is read afresh by each run, so it must not change meanwhile, and nothing stays open
 * between runs. A `Response`, a byte stream or a pipe can be run once. Each warning is given once, however many runs.
 *
 * @throws As {@link read}, for what the header shows; the rest comes from the run.
 * @example
 * ```ts
 * const stream = await open('interview.wav', { dtype: 'f32' })
 * await stream.toMono().resample(16_000).write('small.wav', { dtype: 'i16' })
 * const { frameCount } = await info('small.wav')
 * frameCount // => 496000
 * ```
 * @category Streams
 * @api function
 */
export async function open<D extends DType = DType, C extends number = number, R extends number = number>(
  source: AudioSource,
  options?: ReadOptions<D, C, R>,
): Promise<AudioStream<NoInfer<D>, NoInfer<C>, NoInfer<R>>> {
  const checked = checkReadOptions(options)
  // Resolved now, so that a later change of working directory cannot swap the file.
  const path =
    typeof source === 'string' || source instanceof URL
      ? await platform.resolvePath(checkLocation('source', source))
      : undefined
  const shared = { ...checked, onWarning: createWarn({ onWarning: checked.onWarning }, path) }
  const reader = await openReader(path ?? source, shared)
  if (reader.isRepeatable) await reader.close()
  const supply = reader.isRepeatable ? reopening(reader, path ?? source, shared) : onceOnly(reader)
  try {
    return createStream(flowOfReader(reader, supply, checked))
  } catch (error) {
    await reader.close()
    throw error
  }
}
