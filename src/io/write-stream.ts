import type { AudioStream } from '../api/audio-stream.generated.js'
import { toAudioError } from '../base/boundary.js'
import { AudioError } from '../base/errors.js'
import { checkAbortSignal, followSignal, untilAborted } from '../checks/abort.js'
import { checkOptions } from '../checks/arguments.js'
import type { EncodeOptions, WriteOptions, WriteResult } from '../formats/write-options.js'
import { countedBlocksOf } from '../pipeline/chain.js'
import { releaseSources, type Flow } from '../pipeline/flow.js'
import { complete, startRun, type StartedRun, type StreamRunOptions } from '../pipeline/run.js'
import { flowOf } from '../pipeline/stream-value.js'
import { planWrite, writeOptionKeys } from './writing/plan.js'
import { createPipeSink } from './writing/sinks.js'
import { openWriter, startWriter, type Writer } from './writing/writer.js'

function withoutProgress(options: (WriteOptions & StreamRunOptions) | undefined): WriteOptions {
  const rest = { ...options }
  delete rest.onProgress
  return rest
}

async function runInto(writer: Writer, flow: Flow, run: StartedRun): Promise<WriteResult> {
  try {
    await complete(flow, run, async () => {
      for await (const block of countedBlocksOf(flow, run)) await writer.append(block)
    })
    return await writer.finish()
  } finally {
    await writer.abort()
  }
}

/**
 * Runs the stream into a file, with the options and the result of {@link write}. The write is atomic, so the path may
 * be the one being read.
 *
 * @throws As {@link write} and {@link AudioStream.stats}.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * await stream.trim(0, 1).write('interview.wav') // => { bytes: 176444, saturated: 0 }
 * ```
 * @category Streams
 * @api stream
 */
export async function write(
  stream: AudioStream,
  path: string | URL,
  options?: WriteOptions & StreamRunOptions,
): Promise<WriteResult> {
  const flow = flowOf(stream)
  const run = startRun(flow, options, writeOptionKeys())
  const writeOptions = withoutProgress(options)
  const writer = await openWriter(path, flow, writeOptions, flow.frameCount).catch(async (error: unknown) => {
    // After a wrong argument, a once-only source is still there for the corrected call.
    if (error instanceof AudioError && error._tag === 'IoError') await releaseSources(flow)
    throw error
  })
  return runInto(writer, flow, run)
}

/** Checks the options now, and gives the function that runs the stream and hands the file's bytes to `send`. */
export function preparePiping(
  stream: AudioStream,
  options: EncodeOptions & StreamRunOptions,
): (send: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>) => Promise<WriteResult> {
  const flow = flowOf(stream)
  const run = startRun(flow, options, writeOptionKeys())
  const plan = planWrite(flow, withoutProgress(options), flow.frameCount)
  return async (send) => {
    const sink = createPipeSink((bytes) => untilAborted(send(bytes), run.abort))
    try {
      return await runInto(await startWriter(plan, sink), flow, run)
    } finally {
      await releaseSources(flow)
    }
  }
}

/**
 * The bytes of a file, made as they are read, so a slow reader slows the run and memory stays constant. Nothing runs
 * until the first read, and cancelling closes the source. If the stream's `frameCount` is not known, the header holds
 * the placeholders that ffmpeg and SoX write to a pipe, and an MP3 keeps the encoder's silence at both ends. A FLAC
 * file has no MD5 signature.
 *
 * @throws At the call, for an option that does not suit the format. From the reads: as {@link AudioStream.write}.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const response = new Response(stream.trim(0, 1).encode({ format: 'wav' }))
 * const { byteLength } = await response.arrayBuffer()
 * byteLength // => 176444
 * ```
 * @category Streams
 * @api stream name=encode
 */
export function encodeStream(
  stream: AudioStream,
  options: EncodeOptions & StreamRunOptions,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const checked = checkOptions(options, [...writeOptionKeys(), 'onProgress']) as typeof options
  const stopper = followSignal(checkAbortSignal(checked.signal))
  const pipe = preparePiping(stream, { ...checked, signal: stopper.signal })
  let running: Promise<unknown> | undefined
  let resume = (): void => {}

  async function run(controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>): Promise<void> {
    const send = (bytes: Uint8Array<ArrayBuffer>): Promise<void> =>
      new Promise((resolve) => {
        resume = resolve
        controller.enqueue(bytes)
      })
    try {
      await stopper.during(() => pipe(send))
      controller.close()
    } catch (error) {
      controller.error(toAudioError('encode', error, 'IoError'))
    }
  }

  return new ReadableStream(
    {
      pull(controller) {
        running ??= run(controller)
        resume()
      },
      async cancel(reason) {
        stopper.abort(reason)
        await (running ?? releaseSources(flowOf(stream)))
      },
    },
    { highWaterMark: 0 },
  )
}
