import type { ReadonlyNonEmptyArray } from 'fp-ts/lib/ReadonlyNonEmptyArray.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkInteger } from '../../checks/arguments.js'
import { checkTimeRange, toFrames, type FrameRange } from '../../checks/time.js'
import { joinBlocks } from '../../dsp/planes/compute.js'
import { sliceBlock } from '../../kernels/pending.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Input, Operation, Stage } from '../../pipeline/operation.js'
import { blockOf, derive, sliceOf } from '../../value/value.js'
import { nonEmptyList } from './parts.js'
import { slicing } from './trim.js'

/** Each piece takes some hundred bytes of the JavaScript heap per channel, and a full heap ends the process. */
const MAX_PIECES = 1 << 22

export function checkPieceCount(count: number, { channelCount }: AudioSamples, fix: string): void {
  if (count * channelCount <= MAX_PIECES) return
  fail('LimitError', `${count} pieces × ${channelCount} channels is past the limit of 2^22 in one list; ${fix}`)
}

/** These ranges end to end. A single range shares storage. */
export function keepRanges<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  ranges: readonly FrameRange[],
): AudioSamples<D, C, R> {
  if (ranges.length === 1) return sliceOf(audio, ranges[0].start, ranges[0].end)
  const slices = ranges.map(({ start, end }) => sliceBlock(blockOf(audio), start, end))
  return derive(audio, { planes: joinBlocks(slices, audio.dtype) })
}

/** What is left of `frameCount` frames without these ranges, which are in order and do not overlap. */
export function rangesBetween(gaps: readonly FrameRange[], frameCount: number): FrameRange[] {
  const starts = [0, ...gaps.map(({ end }) => end)]
  return starts
    .map((start, i) => ({ start, end: gaps[i]?.start ?? frameCount }))
    .filter(({ start, end }) => end > start)
}

/**
 * The first `frames` frames, or all of them if there are fewer. It shares storage.
 *
 * @throws `ParameterError` if `frames` is below 1.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3], { sampleRate: 8000 }).take(2).channelData(0) // => [1, 2]
 * ```
 * @category Editing
 * @api operation
 */
export function take(input: Input, frames: number): Operation {
  const end = checkInteger('frames', frames, { min: 1 })
  return slicing(input, { start: 0, end }, () => {})
}

/**
 * The last `frames` frames, or all of them if there are fewer. It shares storage.
 *
 * @throws `ParameterError` if `frames` is below 1.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3], { sampleRate: 8000 }).tail(2).channelData(0) // => [2, 3]
 * ```
 * @category Editing
 * @api operation
 */
export function tail(input: Input, frames: number): Operation {
  checkInteger('frames', frames, { min: 1 })
  function* start(): Stage {
    const queue = new InputQueue(input)
    while (!queue.hasEnded) {
      yield* queue.fill(frames + 1)
      queue.takeBlocks(queue.frameCount - frames)
    }
    yield* queue.passOn()
  }
  return { output: input, outputLength: (length) => Math.min(length, frames), latency: Infinity, start }
}

/**
 * All but the first `frames` frames. It shares storage.
 *
 * @throws `ParameterError` if `frames` is negative, or no frame would be left.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3], { sampleRate: 8000 }).skip(2).channelData(0) // => [3]
 * ```
 * @category Editing
 * @api operation
 */
export function skip(input: Input, frames: number): Operation {
  const start = checkInteger('frames', frames, { min: 0 })
  function checkLeft(frameCount: number): void {
    if (start >= frameCount) fail('ParameterError', `skipping ${start} of ${frameCount} frames leaves none; skip fewer`)
  }
  checkLeft(input.frameCount ?? Infinity)
  return slicing(input, { start, end: Infinity }, checkLeft)
}

/**
 * Pieces of `seconds` each, of which the last may be shorter. They share storage. Each piece shows the `saturated`
 * count of the whole, and `concat` counts it only once. For a lazy walk, see {@link AudioSamples.chunks}.
 *
 * @throws `ParameterError` if `seconds` is less than one frame. `LimitError` past 2^22 pieces times channels.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3, 4, 5], { sampleRate: 2 }).split(1).map((piece) => piece.frameCount) // => [2, 2, 1]
 * ```
 * @category Editing
 * @api method
 */
export function split<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  seconds: number,
): ReadonlyNonEmptyArray<AudioSamples<D, C, R>> {
  const size = Math.min(toFrames('seconds', seconds, audio.sampleRate), audio.frameCount)
  if (size < 1) fail('ParameterError', `seconds is ${seconds}; it must be at least one frame at ${audio.sampleRate} Hz`)
  const count = Math.ceil(audio.frameCount / size)
  checkPieceCount(count, audio, 'walk them with chunks()')
  return nonEmptyList(count, (i) => sliceOf(audio, i * size, Math.min((i + 1) * size, audio.frameCount)))
}

/**
 * The audio without the stretch from `start` up to `end`, in seconds, or to the end of the audio.
 *
 * @throws `ParameterError` if the range is empty, reaches outside the audio or holds all of it.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3, 4], { sampleRate: 4 }).remove(0.25, 0.75).channelData(0) // => [1, 4]
 * ```
 * @category Editing
 * @api operation
 */
export function remove(input: Input, start: number, end?: number): Operation {
  const { sampleRate } = input
  function checkRange(frameCount: number): FrameRange {
    const range = checkTimeRange(start, end, { sampleRate, frameCount })
    if (range.start > 0 || range.end < frameCount) return range
    return fail(
      'ParameterError',
      `the range holds all ${frameCount / sampleRate} s of the audio; leave at least one frame`,
    )
  }
  const range = checkRange(input.frameCount ?? Infinity)
  function* stage(): Stage {
    const queue = new InputQueue(input)
    const before = yield* queue.advance(range.start, 'output')
    const removed = yield* queue.advance(range.end - range.start, 'drop')
    checkRange(before + removed + (yield* queue.advance(Infinity, 'output')))
  }
  return { output: input, outputLength: (frames) => frames - (Math.min(frames, range.end) - range.start), start: stage }
}
