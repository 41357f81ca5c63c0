import type { DType } from '../base/dtype.js'
import type { Stage } from './stage.js'
import { checkTimeRange, toFrames } from '../checks/time.js'
import { fadeStage, type FadeCurve } from '../operations/levels/fades.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { BlockQueue, changingStart, holdingBack } from './block-queue.js'
import { cutBlock, exactLength, lengthOf, pushed, type Block } from './flow.js'
import { createStream, flowOf } from './stream-value.js'

/**
 * {@link AudioSamples.trim} on a stream. It reads and drops what comes before `start`; to seek there, give the range
 * to {@link open}.
 *
 * @throws `ParameterError` if the range is empty or reaches outside the audio: at once for a PCM file, and
 * otherwise from the run.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * stream.trim(2, 5).duration // => 3
 * ```
 * @category Streams
 * @api stream
 */
export function trim<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  start: number,
  end?: number,
): AudioStream<D, C, R> {
  const flow = flowOf(stream)
  const { sampleRate } = stream
  const expected = checkTimeRange(start, end, { sampleRate, frameCount: exactLength(flow) ?? Infinity })
  const last = end === undefined ? Infinity : expected.end
  const frameCount = (end === undefined ? (flow.frameCount ?? 0) : last) - expected.start
  return createStream({
    ...flow,
    frameCount: frameCount > 0 ? frameCount : undefined,
    async *blocks(run) {
      let position = 0
      for await (const block of flow.blocks(run)) {
        const part = cutBlock(block, Math.max(0, expected.start - position), last - position)
        position += lengthOf(block)
        if (lengthOf(part) > 0) yield part
        if (position >= last) return
      }
      checkTimeRange(start, end, { sampleRate, frameCount: position })
    },
  })
}

// A fade is shortened to fit the audio, and only a run is sure of the length. So its frames wait until they are all in.
function faded<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  direction: 'in' | 'out',
  seconds: number,
  curve?: FadeCurve,
): AudioStream<D, C, R> {
  const flow = flowOf(stream)
  const makeStage = (frameCount: number): Stage => fadeStage({ ...flow.signal, frameCount }, direction, seconds, curve)
  makeStage(1)
  const length = toFrames('seconds', seconds, stream.sampleRate)
  return createStream({
    ...flow,
    async *blocks(run) {
      const queue = new BlockQueue(flow.signal)
      function* fadeQueue(): Generator<Block> {
        const stage = makeStage(queue.frameCount)
        for (const piece of queue.takePieces(Infinity)) yield* pushed(stage, piece, false, run)
      }
      if (direction === 'in') return yield* changingStart(length, flow.blocks(run), queue, fadeQueue)
      yield* holdingBack(length, flow.blocks(run), queue)
      yield* fadeQueue()
    },
  })
}

/**
 * {@link AudioSamples.fadeIn} on a stream. The frames of the fade are held in memory.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.fadeIn(2).trim(0, 1).stats()
 * peak // ≈ 0.25
 * ```
 * @category Streams
 * @api stream
 */
export function fadeIn<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  seconds: number,
  curve?: FadeCurve,
): AudioStream<D, C, R> {
  return faded(stream, 'in', seconds, curve)
}

/**
 * {@link AudioSamples.fadeOut} on a stream. The frames of the fade are held in memory.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.fadeOut(2).trim(30).stats()
 * peak // ≈ 0.25
 * ```
 * @category Streams
 * @api stream
 */
export function fadeOut<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  seconds: number,
  curve?: FadeCurve,
): AudioStream<D, C, R> {
  return faded(stream, 'out', seconds, curve)
}
