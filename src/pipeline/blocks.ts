import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { describe } from '../base/describe.js'
import type { DType } from '../base/dtype.js'
import { AudioError, fail } from '../base/errors.js'
import { checkFunction, checkInteger } from '../checks/arguments.js'
import { checkSize } from '../checks/limits.js'
import { unwrap, type Step } from '../checks/step.js'
import { keepBlock } from '../dsp/planes/compute.js'
import { lengthOf } from '../kernels/pending.js'
import { describeLayout } from '../value/layout.js'
import { signalOf } from '../value/signal.js'
import { blockOf, checkAudio, createAudio } from '../value/value.js'
import { countedBlocksOf } from './chain.js'
import { STREAM_BLOCK_FRAMES, through } from './flow.js'
import { InputQueue } from './input-queue.js'
import { applyToStream } from './on-streams.js'
import type { Input, Operation, Stage, StageContext } from './operation.js'
import { blameCallback, iterateRuns, type StreamRunOptions } from './run.js'
import { flowOf } from './stream-value.js'

function checkBlockFrames(stream: AudioStream, frames: number = STREAM_BLOCK_FRAMES): number {
  checkSize(stream.channelCount, Math.min(checkInteger('frames', frames, { min: 1 }), stream.frameCount ?? 1))
  return frames
}

/** Hands `each` the input as values of exactly `frames` frames, but for the last, and outputs what it returns. */
function inValuesOf(input: Input, frames: number, each: (block: AudioSamples) => AudioSamples): Operation {
  function* start({ inherit }: StageContext): Stage {
    const queue = new InputQueue(input)
    for (yield* queue.fill(frames); queue.frameCount > 0; yield* queue.fill(frames)) {
      const result = each(createAudio({ ...signalOf(input), planes: keepBlock(queue.take(frames), input.dtype) }))
      inherit(result)
      yield { planes: blockOf(result), saturated: 0 }
    }
  }
  return { output: input, outputLength: () => NaN, latency: frames / input.sampleRate, start }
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
  const size = checkBlockFrames(stream, frames)
  const flow = through(flowOf(stream), (input) => inValuesOf(input, size, (block) => block))
  return iterateRuns('blocks', flow, options, async function* (run) {
    for await (const block of countedBlocksOf(flow, run)) {
      if (lengthOf(block.planes) > 0) yield createAudio<D, C, R>({ ...signalOf(flow), dtype: stream.dtype, ...block })
    }
  })
}

const STREAM_CALLS = { dtype: 'convert', sampleRate: 'resample', channelCount: 'toChannelCount' } as const

function checkKept(stream: AudioStream, result: AudioSamples): AudioSamples {
  for (const trait of ['dtype', 'sampleRate', 'channelCount'] as const) {
    if (result[trait] === stream[trait]) continue
    const found = `the step's result has a ${trait} of ${result[trait]}, and mapBlocks must keep ${stream[trait]}`
    fail('MismatchError', `${found}; call ${STREAM_CALLS[trait]}(${describe(result[trait])}) on the stream instead`)
  }
  if (result.layout.speakers.join() === stream.layout.speakers.join()) return result
  const found = `the step's result has the layout ${describeLayout(result.layout)}, and mapBlocks must keep ${describeLayout(stream.layout)}`
  return fail('MismatchError', `${found}; call withLayout() on the stream instead`)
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
  checkFunction('step', step)
  const size = checkBlockFrames(stream, frames)
  function runStep(block: AudioSamples): unknown {
    try {
      return unwrap(step(block as AudioSamples<D, C, R>))
    } catch (cause) {
      if (cause instanceof AudioError) throw cause
      return blameCallback('step', cause)
    }
  }
  return applyToStream(stream, (input) =>
    inValuesOf(input, size, (block) => checkKept(stream, checkAudio(runStep(block), "the step's result"))),
  )
}
