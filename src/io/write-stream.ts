import type { AudioStream } from '../api/audio-stream.generated.js'
import { AudioError } from '../base/errors.js'
import type { WriteOptions, WriteResult } from '../formats/write-options.js'
import { countedBlocksOf } from '../pipeline/chain.js'
import { releaseSources } from '../pipeline/flow.js'
import { complete, startRun, type StreamRunOptions } from '../pipeline/run.js'
import { flowOf } from '../pipeline/stream-value.js'
import { writeOptionKeys } from './writing/plan.js'
import { openWriter } from './writing/writer.js'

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
  const writeOptions = { ...options }
  delete writeOptions.onProgress
  const writer = await openWriter(path, flow, writeOptions, flow.frameCount).catch(async (error: unknown) => {
    // After a wrong argument, a once-only source is still there for the corrected call.
    if (error instanceof AudioError && error._tag === 'IoError') await releaseSources(flow)
    throw error
  })
  try {
    await complete(flow, run, async () => {
      for await (const block of countedBlocksOf(flow, run)) await writer.append(block)
    })
    return await writer.finish()
  } finally {
    await writer.abort()
  }
}
