import type { DType } from '../base/dtype.js'
import { AudioError } from '../base/errors.js'
import { createAudio } from '../value/value.js'
import { ALL_MEASURES, LevelMeter } from '../dsp/levels/level-meter.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { statsOf, type Stats } from '../analysis/statistics/stats.js'
import { loudnessMeter, type Loudness, type LoudnessOptions } from '../analysis/loudness/loudness.js'
import { collectBlocks } from './reading/reader.js'
import type { WriteOptions, WriteResult } from '../formats/write-options.js'
import { writeOptionKeys } from './writing/plan.js'
import { openWriter } from './writing/writer.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { emptyBlock, exactLength, measureFlow, withCuts } from '../pipeline/flow.js'
import { complete, startRun, type StreamRunOptions } from '../pipeline/run.js'
import { flowOf } from '../pipeline/stream-value.js'

/**
 * Runs the stream and gives its {@link AudioSamples.stats}.
 *
 * @throws Whatever reading and the operations throw, and `IoError` once aborted.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { rms } = await stream.stats()
 * rms // ≈ 0.354
 * ```
 * @category Streams
 * @api stream
 */
export async function stats(stream: AudioStream, options?: StreamRunOptions): Promise<Stats> {
  const flow = flowOf(stream)
  const run = startRun(flow, options)
  const meter = new LevelMeter(stream.dtype, stream.channelCount, ALL_MEASURES)
  return statsOf(await complete(flow, run, () => measureFlow(flow, meter, run)), stream.sampleRate)
}

/**
 * Runs the stream and gives its {@link AudioSamples.loudness}.
 *
 * @throws As {@link AudioStream.stats}.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { truePeakDb } = await stream.loudness()
 * truePeakDb // ≈ -6.0
 * ```
 * @category Streams
 * @api stream
 */
export async function loudness(stream: AudioStream, options?: LoudnessOptions & StreamRunOptions): Promise<Loudness> {
  const flow = flowOf(stream)
  const run = startRun(flow, options, ['weights'])
  const meter = loudnessMeter(stream, { weights: options?.weights })
  return complete(flow, run, () => measureFlow(flow, meter, run))
}

/**
 * Runs the stream into one value in memory.
 *
 * @throws As {@link AudioStream.stats}; also `LimitError` past 2^31 - 1 samples.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const clip = await stream.trim(0, 2).collect()
 * clip.frameCount // => 88200
 * ```
 * @category Streams
 * @api stream
 */
export async function collect<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options?: StreamRunOptions,
): Promise<AudioSamples<D, C, R>> {
  const flow = flowOf(stream)
  const run = startRun(flow, options)
  const { planes, saturated } = await complete(flow, run, () =>
    collectBlocks(withCuts(flow.blocks(run), run), flow.signal, exactLength(flow)),
  )
  return createAudio({ ...flow.signal, dtype: stream.dtype, planes, saturated: saturated + run.saturated })
}

/**
 * Runs the stream into a file, with the options and the result of {@link write}. It is as atomic, so the path may be
 * the one being read.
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
  const writer = await openWriter(path, flow.signal, writeOptions, exactLength(flow)).catch(async (error: unknown) => {
    // After a wrong argument, a once-only source is still there for the corrected call.
    if (error instanceof AudioError && error._tag === 'IoError') await flow.release()
    throw error
  })
  try {
    await complete(flow, run, async () => {
      for await (const block of withCuts(flow.blocks(run), run)) await writer.append(block)
      await writer.append({ planes: emptyBlock(flow.signal), saturated: run.saturated })
    })
    return await writer.finish()
  } finally {
    await writer.abort()
  }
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
  return flowOf(stream).release()
}
