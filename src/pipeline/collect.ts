import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { planesToFill } from '../base/uncleared.js'
import { checkSize } from '../checks/limits.js'
import { computeInto } from '../dsp/planes/compute.js'
import { PlaneJoiner } from '../dsp/planes/joiner.js'
import { lengthOf } from '../kernels/pending.js'
import { signalOf } from '../value/signal.js'
import { createAudio } from '../value/value.js'
import { withBlockMemory } from './block-memory.js'
import { blocksOf } from './chain.js'
import type { Flow, Run } from './flow.js'
import { complete, startRun, type StreamRunOptions } from './run.js'
import { flowOf } from './stream-value.js'

/** Runs the flow into one value, which is allocated once where the length is known. */
export async function collectFlow<D extends DType, C extends number, R extends number>(
  flow: Flow,
  run: Run,
): Promise<AudioSamples<D, C, R>> {
  const { dtype, channelCount, frameCount, expectedFrameCount } = flow
  if (frameCount !== undefined) checkSize(channelCount, frameCount)
  const whole = frameCount === undefined ? undefined : planesToFill(dtype, channelCount, frameCount)
  const parts = Array.from({ length: channelCount }, () => new PlaneJoiner(dtype, expectedFrameCount))
  let length = 0
  await withBlockMemory(async (takeAllocator) => {
    for await (const block of blocksOf(flow, run, takeAllocator)) {
      if (whole) block.forEach((plane, channel) => computeInto(plane, dtype, whole[channel], length))
      else block.forEach((plane, channel) => parts[channel].add(plane))
      length += lengthOf(block)
      checkSize(channelCount, length)
    }
  })
  if (whole && length !== frameCount) fail('IoError', 'the source changed while it was being read; read it again')
  const planes = whole ?? parts.map((joiner) => joiner.finish())
  return createAudio({ ...signalOf(flow), dtype: dtype as D, planes, inherited: [run.clipped.history()] })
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
  return complete(flow, run, () => collectFlow(flow, run))
}
