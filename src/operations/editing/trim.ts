import { checkFrameRange, checkTimeRange, type FrameRange } from '../../checks/time.js'
import type { Input, Operation, Stage } from '../../pipeline/operation.js'
import { passRange } from '../../pipeline/stages.js'

/** Frames `start` up to `end`, which may be Infinity. `checkEnd` gets the input's length if the input ends before. */
export function slicing(input: Input, { start, end }: FrameRange, checkEnd: (frameCount: number) => void): Operation {
  function* stage(): Stage {
    const reached = yield* passRange({ start, end })
    if (reached < end) checkEnd(reached)
  }
  const outputLength = (frames: number): number => (end === Infinity ? frames : end) - start
  return { output: input, outputLength, start: stage }
}

/**
 * The stretch from `start` up to `end`, in seconds, or to the end of the audio. On a value it shares storage and takes
 * constant time. A stream reads and drops what comes before `start`; to seek there, give the range to {@link open}.
 *
 * @throws `ParameterError` if the range is empty or reaches outside the audio. A stream of unknown length throws it
 * when it is run.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3, 4], { sampleRate: 4 }).trim(0.25, 0.75).channelData(0) // => [2, 3]
 * ```
 * @category Core
 * @api operation
 */
export function trim(input: Input, start: number, end?: number): Operation {
  const rangeIn = (frameCount: number): FrameRange =>
    checkTimeRange(start, end, { sampleRate: input.sampleRate, frameCount })
  return slicing(input, rangeIn(input.frameCount ?? Infinity), rangeIn)
}

/**
 * {@link AudioSamples.trim} in frames. A negative index does not count from the end.
 *
 * @throws `ParameterError` if the range is empty or reaches outside the audio.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3, 4], { sampleRate: 8000 }).slice(2).channelData(0) // => [3, 4]
 * ```
 * @category Core
 * @api operation valueOnly
 */
export function slice(input: Input, startFrame: number, endFrame?: number): Operation {
  const rangeIn = (frameCount: number): FrameRange => checkFrameRange(startFrame, endFrame, frameCount)
  return slicing(input, rangeIn(input.frameCount ?? Infinity), rangeIn)
}
