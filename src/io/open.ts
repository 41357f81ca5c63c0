import { platform } from '#platform'
import type { AudioStream } from '../api/audio-stream.generated.js'
import type { DType } from '../base/dtype.js'
import { AudioError, fail } from '../base/errors.js'
import { reject } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import { createWarn } from '../checks/warnings.js'
import { createStream } from '../pipeline/stream-value.js'
import { signalOf } from '../value/signal.js'
import { isAudio } from '../value/value.js'
import { isSequence, readerOfSequence, readersOfList, type AudioBlocks } from './reading/audio-blocks.js'
import { checkLocation, type AudioSource } from './reading/open-source.js'
import { checkReadOptions, READ_KEYS, type OpenOptions } from './reading/options.js'
import { flowOfReader, type ReaderSupply } from './reading/reader-flow.js'
import { openReader, type Reader } from './reading/reader.js'

const shapeOf = (reader: Reader): string => JSON.stringify([signalOf(reader), reader.frameCount])

function reopening(
  first: Reader,
  reopen: (options: OpenOptions) => Promise<Reader>,
  options: OpenOptions,
): ReaderSupply {
  return {
    async take(run) {
      const reader = await reopen({ ...options, signal: options.signal ?? run.abort })
      if (shapeOf(reader) === shapeOf(first)) return reader
      await reader.close()
      const message = 'the file has another length or format than when it was opened; call open() again'
      throw new AudioError('MismatchError', message, { source: reader.path })
    },
  }
}

function onceOnly(reader: Reader): ReaderSupply {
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
        const problem =
          'a Response, an iterator, a byte stream or a pipe can be read only once, and this one is used up'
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
 * The source may also be {@link AudioBlocks}: values of one format, such as the pieces of a live recording.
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
  source: AudioSource | AudioBlocks,
  options?: OpenOptions<D, C, R>,
): Promise<
  AudioStream<FromOption<'dtype', D, DType>, FromOption<'channels', C, number>, FromOption<'sampleRate', R, number>>
> {
  const checked = checkReadOptions(options, [...READ_KEYS, 'live'])
  // Resolved now, so that a later change of working directory cannot swap the file.
  const path =
    typeof source === 'string' || source instanceof URL
      ? await platform.resolvePath(checkLocation('source', source))
      : undefined
  const shared = { ...checked, onWarning: createWarn({ onWarning: checked.onWarning }, path) }
  if (isAudio(source)) reject('source', source, 'a file, bytes or blocks of audio; for one value, call its toStream()')
  const reopen = Array.isArray(source)
    ? readersOfList(source)
    : (given: OpenOptions) => openReader(path ?? (source as AudioSource), given)
  const reader = await (isSequence(source) && !Array.isArray(source)
    ? readerOfSequence(source, shared)
    : reopen(shared))
  if (reader.isRepeatable) await reader.close()
  const supply = reader.isRepeatable ? reopening(reader, reopen, shared) : onceOnly(reader)
  try {
    return createStream(flowOfReader(reader, supply, checked))
  } catch (error) {
    await reader.close()
    throw error
  }
}
