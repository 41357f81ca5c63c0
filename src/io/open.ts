import { platform } from '#platform'
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { untilAborted } from '../checks/abort.js'
import { checkLocation, type AudioSource } from './reading/open-source.js'
import { checkReadOptions, type ReadOptions } from './reading/options.js'
import { openReader, type Reader } from './reading/reader.js'
import { createWarn } from '../formats/warnings.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { lengthOf, signalOf, type Block, type Flow, type Run } from '../pipeline/flow.js'
import { createStream } from '../pipeline/stream-value.js'

type Supply = Pick<Flow, 'release'> & { readonly take: (run: Run) => Promise<Reader> }

const shapeOf = ({ signal, frameCount }: Reader): string => JSON.stringify([signalOf(signal), frameCount])

function reopening(first: Reader, source: AudioSource, options: ReadOptions): Supply {
  return {
    release: () => Promise.resolve(),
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
        fail(
          'UnsupportedError',
          `a Response, a byte stream or a pipe can be read only once, and this one is used up; ${fix}`,
        )
      }
      isTaken = true
      return Promise.resolve(reader)
    },
  }
}

async function* readBlocks(supply: Supply, run: Run): AsyncGenerator<Block> {
  const reader = await supply.take(run)
  const blocks = reader.blocks()
  try {
    for (;;) {
      const { done, value } = await untilAborted(blocks.next(), run.abort)
      if (done) return
      run.saturated += value.saturated
      await run.advance(lengthOf(value.planes))
      yield value.planes
    }
  } finally {
    // A stalled source would never answer `return`, so an aborted run only closes it.
    if (!run.abort?.aborted) await blocks.return()
    await reader.close()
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
  if (reader.canReopen) await reader.close()
  const supply = reader.canReopen ? reopening(reader, path ?? source, shared) : onceOnly(reader)
  return createStream({
    signal: signalOf(reader.signal),
    frameCount: reader.estimatedFrameCount,
    isLengthExact: reader.frameCount !== undefined,
    isRepeatable: reader.canReopen,
    work: { pass: reader.estimatedFrameCount ?? NaN, measuring: 0 },
    release: supply.release,
    blocks: (run) => readBlocks(supply, run),
  })
}
