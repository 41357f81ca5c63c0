import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { AudioStream } from '../../api/audio-stream.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkOptions, reject } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { toFrames } from '../../checks/time.js'
import { keepBlock } from '../../dsp/planes/compute.js'
import { lengthOf, sliceBlock } from '../../kernels/pending.js'
import { countedBlocksOf } from '../../pipeline/chain.js'
import { through } from '../../pipeline/flow.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Stage } from '../../pipeline/operation.js'
import { iterateRuns, type StreamRunOptions } from '../../pipeline/run.js'
import { flowOf } from '../../pipeline/stream-value.js'
import { signalOf, type Signal } from '../../value/signal.js'
import { createAudio, sliceOf } from '../../value/value.js'
import { lazyList } from './iterators.js'
import type { AudioSegment } from './segment.js'

/**
 * Options of `segments`.
 *
 * @category Iteration
 * @api type
 */
export interface SegmentsOptions {
  /** The seconds that each segment shares with the one before. Default: 0. */
  readonly overlap?: number
}

/** In frames. */
interface SegmentGrid {
  readonly size: number
  readonly hop: number
}

function checkGrid({ sampleRate }: Signal, seconds: number, overlap = 0): SegmentGrid {
  const size = toFrames('seconds', seconds, sampleRate)
  if (size < 1) reject('seconds', seconds, `at least one frame at ${sampleRate} Hz`)
  const hop = size - toFrames('overlap', overlap, sampleRate)
  if (hop < 1) reject('overlap', overlap, `shorter than the ${seconds} s of a segment`)
  return { size, hop }
}

function segmentAt<D extends DType, C extends number, R extends number>(
  frame: number,
  audio: AudioSamples<D, C, R>,
): AudioSegment<D, C, R> {
  return Object.freeze({ start: frame / audio.sampleRate, end: (frame + audio.frameCount) / audio.sampleRate, audio })
}

/**
 * Walks the audio in segments of `seconds` each, with their times. One starts every `seconds - overlap`, until one
 * reaches the end; that last one may be short. They share storage.
 *
 * @throws `ParameterError` unless a segment holds a frame, and `overlap` is at least a frame shorter.
 * @example
 * ```ts
 * const audio = silence({ duration: 5, sampleRate: 8000 })
 * Array.from(audio.segments(3, { overlap: 1.5 }), ({ start, end }) => [start, end]) // => [[0, 3], [1.5, 4.5], [3, 5]]
 * ```
 * @category Iteration
 * @api method name=segments
 */
export function segmentsOfValue<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  seconds: number,
  options?: SegmentsOptions,
): Iterable<AudioSegment<D, C, R>> {
  const { size, hop } = checkGrid(audio, seconds, checkOptions(options, ['overlap']).overlap)
  const count = 1 + Math.max(0, Math.ceil((audio.frameCount - size) / hop))
  return lazyList(count, (i) => segmentAt(i * hop, sliceOf(audio, i * hop, i * hop + size)))
}

/**
 * Runs the stream as segments of `seconds` each, with their times. One starts every `seconds - overlap`, until one
 * reaches the end; that last one may be short. Each loop is a new run, which holds one segment at a time.
 *
 * @throws `ParameterError` unless a segment holds a frame, and `overlap` is at least a frame shorter.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const ends: number[] = []
 * for await (const { end } of stream.segments(15)) ends.push(end)
 * ends // => [15, 30, 31]
 * ```
 * @category Streams
 * @api stream name=segments
 */
export function segmentsOfStream<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  seconds: number,
  options?: SegmentsOptions & StreamRunOptions,
): AsyncIterable<AudioSegment<D, C, R>> {
  const { overlap, ...runOptions } = checkOptions(options, ['overlap', 'onProgress', 'signal'])
  const { size, hop } = checkGrid(stream, seconds, overlap)
  checkSize(stream.channelCount, Math.min(size, stream.frameCount ?? 1))
  const shared = size - hop

  function* start(): Stage {
    const queue = new InputQueue(stream)
    // The frames that it shares are no segment by themselves, unless they are all there is.
    for (let seen = 0; ; seen = shared) {
      yield* queue.fill(size)
      if (queue.frameCount <= seen) return
      const planes = keepBlock(queue.take(size), stream.dtype)
      yield { planes, saturated: 0 }
      if (lengthOf(planes) < size) return
      if (shared > 0) queue.putBack(sliceBlock(planes, size - shared))
    }
  }

  const flow = through(flowOf(stream), (input) => ({ output: input, start }))
  return iterateRuns('segments', flow, runOptions, async function* (run) {
    let index = 0
    for await (const block of countedBlocksOf(flow, run)) {
      if (lengthOf(block.planes) === 0) continue
      yield segmentAt(index++ * hop, createAudio<D, C, R>({ ...signalOf(flow), dtype: stream.dtype, ...block }))
    }
  })
}
