import { toAudioError } from '../base/boundary.js'
import { describe } from '../base/describe.js'
import type { DType } from '../base/dtype.js'
import { AudioError, fail } from '../base/errors.js'
import { checkFunction, checkInteger } from '../checks/arguments.js'
import { checkSize } from '../checks/limits.js'
import { unwrap } from '../checks/step.js'
import { checkAudio, createAudio, planesOf } from '../value/value.js'
import type { Step } from '../checks/step.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { stopIfAborted } from '../checks/abort.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { inBlocksOf } from './block-queue.js'
import { STREAM_BLOCK_FRAMES, withCuts } from './flow.js'
import { blameCallback, startRun, type StreamRunOptions } from './run.js'
import { createStream, flowOf } from './stream-value.js'

function checkBlockFrames(stream: AudioStream, frames: number = STREAM_BLOCK_FRAMES): number {
  checkSize(stream.channelCount, Math.min(checkInteger('frames', frames, { min: 1 }), stream.frameCount ?? 1))
  return frames
}

/**
 * Runs the stream as an async iterable of values of `frames` frames each, 32,768 by default; the last may be shorter.
 * Each loop is a new run, and leaving one early closes the source. The blocks' `saturated` counts add up to the run's.
 *
 * @throws From the loop, in `/fp` too: whatever reading and the operations throw, and `IoError` once aborted.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const lengths: number[] = []
 * for await (const block of stream.blocks(15 * 44_100)) lengths.push(block.duration)
 * lengths // => [15, 15, 1]
 * ```
 * @category Streams
 * @api stream
 */
export function blocks<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  frames?: number,
  options?: StreamRunOptions,
): AsyncIterable<AudioSamples<D, C, R>> {
  const flow = flowOf(stream)
  const size = checkBlockFrames(stream, frames)
  startRun(flow, options)
  return Object.freeze({
    async *[Symbol.asyncIterator]() {
      const run = startRun(flow, options)
      try {
        stopIfAborted(run.abort)
        for await (const block of withCuts(inBlocksOf(size, flow.blocks(run), flow.signal), run)) {
          yield createAudio<D, C, R>({ ...flow.signal, dtype: stream.dtype, ...block })
          stopIfAborted(run.abort)
        }
        run.finish()
      } catch (error) {
        throw toAudioError('blocks', error, 'IoError')
      } finally {
        await flow.release()
      }
    },
  })
}

const STREAM_CALLS = { dtype: 'convert', sampleRate: 'resample', channelCount: 'toChannelCount' } as const

function checkKept(stream: AudioStream, result: AudioSamples): void {
  for (const trait of ['dtype', 'sampleRate', 'channelCount'] as const) {
    if (result[trait] === stream[trait]) continue
    const found = `the step's result has a ${trait} of ${result[trait]}, and mapBlocks must keep ${stream[trait]}`
    fail('MismatchError', `${found}; call ${STREAM_CALLS[trait]}(${describe(result[trait])}) on the stream instead`)
  }
}

/**
 * Passes each block of `frames` frames, 32,768 by default, through a step of yours. The step must keep the dtype, the
 * sample rate and the channel count; it may change the length, so the stream's is unknown afterwards. It is called
 * again in every pass, so it should keep no state.
 *
 * @throws From the run: `MismatchError` if the step changes what it must keep.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.mapBlocks((block) => block.clip(-0.25, 0.25)).stats()
 * peak // ≈ 0.25
 * ```
 * @category Streams
 * @api stream
 */
export function mapBlocks<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  step: Step<AudioSamples<D, C, R>, AudioSamples<NoInfer<D>, NoInfer<C>>>,
  frames?: number,
): AudioStream<D, C, R> {
  const flow = flowOf(stream)
  checkFunction('step', step)
  const size = checkBlockFrames(stream, frames)
  function apply(block: AudioSamples<D, C, R>): unknown {
    try {
      return unwrap(step(block))
    } catch (cause) {
      if (cause instanceof AudioError) throw cause
      return blameCallback('step', cause)
    }
  }
  return createStream({
    ...flow,
    frameCount: undefined,
    isLengthExact: false,
    async *blocks(run) {
      for await (const planes of inBlocksOf(size, flow.blocks(run), flow.signal)) {
        const result = checkAudio(
          apply(createAudio({ ...flow.signal, dtype: stream.dtype, planes })),
          "the step's result",
        )
        checkKept(stream, result)
        run.saturated += result.saturated
        yield planesOf(result)
      }
    },
  })
}
