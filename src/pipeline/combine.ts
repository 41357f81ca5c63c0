import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkOptions, reject } from '../checks/arguments.js'
import { checkMatching, commonLength, type Matching } from '../value/matching.js'
import { toFrames } from '../checks/time.js'
import { isAudio } from '../value/value.js'
import { blend } from '../dsp/planes/mixing.js'
import { joinClips } from '../dsp/planes/splice.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { checkCurve } from '../operations/levels/fades.js'
import { checkMixOptions, type MixOptions } from '../operations/editing/mix.js'
import type { ConcatOptions } from '../operations/editing/concat.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { BlockQueue, changingStart, holdingBack, inBlocksOf } from './block-queue.js'
import {
  emptyBlock,
  exactLength,
  flowOfAudio,
  lengthOf,
  ofBoth,
  STREAM_BLOCK_FRAMES,
  type Block,
  type Flow,
} from './flow.js'
import { createStream, flowOf, isStream } from './stream-value.js'

function checkPair(stream: AudioStream, other: unknown): [Flow, Flow] {
  const second = isStream(other)
    ? flowOf(other)
    : isAudio(other)
      ? flowOfAudio(other)
      : reject('other', other, 'an AudioStream or an AudioSamples')
  checkMatching(stream, second.signal)
  return [flowOf(stream), second]
}

/** `combine` of the flows' frame counts, if both are sure. */
function jointLength(flows: readonly Flow[], combine: (counts: number[]) => number): number | undefined {
  const [first, second] = flows.map(exactLength)
  return first && second && combine([first, second])
}

/**
 * {@link AudioSamples.concat} on a stream, with another stream or with audio in memory.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `ParameterError` if the crossfade is longer
 * than either.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * stream.concat(stream, { crossfade: 2 }).duration // => 60
 * ```
 * @category Streams
 * @api stream
 */
export function concat<D extends DType, C extends number, R extends number, Other extends AudioStream | AudioSamples>(
  stream: AudioStream<D, C, R> & Matching<D, C, Other>,
  other: Other,
  options?: ConcatOptions,
): AudioStream<D, C, R> {
  const [first, second] = checkPair(stream, other)
  const { crossfade = 0, curve } = checkOptions(options, ['crossfade', 'curve'])
  const overlap = { length: toFrames('crossfade', crossfade, stream.sampleRate), curve: checkCurve(curve) }
  function joinedLength(counts: readonly number[]): number {
    const shortest = Math.min(...counts)
    if (shortest >= overlap.length) return counts[0] + counts[1] - overlap.length
    return fail(
      'ParameterError',
      `crossfade is ${crossfade} s and a clip lasts ${shortest / stream.sampleRate} s; it must fit in both, so shorten it`,
    )
  }
  return createStream({
    ...ofBoth(first, second),
    frameCount: jointLength([first, second], joinedLength),
    async *blocks(run) {
      const [tail, head] = [new BlockQueue(first.signal), new BlockQueue(first.signal)]
      yield* holdingBack(overlap.length, first.blocks(run), tail)
      yield* changingStart(overlap.length, second.blocks(run), head, () => {
        if (overlap.length === 0) return []
        joinedLength([tail.frameCount, head.frameCount])
        const { planes, saturated } = joinClips(
          [tail.take(overlap.length), head.take(overlap.length)],
          stream.dtype,
          overlap,
        )
        run.saturated += saturated
        return [planes]
      })
    },
  })
}

/**
 * {@link AudioSamples.mix} on a stream, with another stream or with audio in memory.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ, or lengths do under `length: 'equal'`.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.mix(stream, { weights: [1, -1] }).stats()
 * peak // ≈ 0.00
 * ```
 * @category Streams
 * @api stream
 */
export function mix<D extends DType, C extends number, R extends number, Other extends AudioStream | AudioSamples>(
  stream: AudioStream<D, C, R> & Matching<D, C, Other>,
  other: Other,
  options?: MixOptions,
): AudioStream<D, C, R> {
  const flows = checkPair(stream, other)
  const { weights, length } = checkMixOptions(options, 2)
  return createStream({
    ...ofBoth(...flows),
    frameCount: jointLength(flows, (counts) => commonLength(counts, length)),
    async *blocks(run) {
      const readers = flows.map((flow) => inBlocksOf(STREAM_BLOCK_FRAMES, flow.blocks(run), flow.signal))
      try {
        for (let position = 0; ; position += STREAM_BLOCK_FRAMES) {
          const pair: Block[] = []
          for (const reader of readers) pair.push((await reader.next()).value ?? emptyBlock(stream))
          const counts = pair.map(lengthOf)
          if (length === 'equal' && counts[0] !== counts[1]) {
            fail(
              'MismatchError',
              `one source ends after ${position + Math.min(...counts)} frames and the other goes on; pass length: 'longest' or 'shortest'`,
            )
          }
          const frameCount = commonLength(counts, length)
          if (frameCount === 0) return
          const blends = pair[0].map((_, channel) => ({ planes: pair.map((block) => block[channel]), weights }))
          const { planes, saturated } = blend(blends, stream.dtype, frameCount)
          run.saturated += saturated
          yield planes
        }
      } finally {
        await Promise.all(readers.map((reader) => reader.return()))
      }
    },
  })
}
