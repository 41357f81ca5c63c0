import { checkBoolean, checkOptions } from '../../checks/arguments.js'
import { checkFrameRange, checkTimeRange, type FrameRange } from '../../checks/time.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Input, Operation, Stage } from '../../pipeline/operation.js'

/** Frames `start` up to `end`, or to the input's end. `checkEnd` gets the input's length if the input ends before. */
export function slicing(input: Input, { start, end }: FrameRange, checkEnd: (frameCount: number) => void): Operation {
  function* stage(): Stage {
    const queue = new InputQueue(input)
    const reached = (yield* queue.advance(start, 'drop')) + (yield* queue.advance(end - start, 'output'))
    if (reached < end) checkEnd(reached)
  }
  return { output: input, outputLength: (frames) => Math.min(frames, end) - start, start: stage }
}

/**
 * Options of `trim`.
 *
 * @category Core
 * @api type
 */
export interface TrimOptions {
  /** Holds a range that reaches outside the audio to it, at both ends. One wholly outside still fails. Default: false. */
  readonly clamp?: boolean
}

/**
 * The stretch from `start` up to `end`, in seconds, or to the end of the audio. On a value it shares storage and takes
 * constant time. A stream reads and drops what comes before `start`; to seek there, give the range to {@link open}.
 *
 * @throws `ParameterError` if the range is empty or, without `clamp`, reaches outside the audio. A stream of unknown
 * length throws it when it is run.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3, 4], { sampleRate: 4 }).trim(0.25, 0.75).channelData(0) // => [2, 3]
 * ```
 * @category Core
 * @api operation
 */
export function trim(input: Input, start: number, end?: number, options?: TrimOptions): Operation {
  const { clamp = false } = checkOptions(options, ['clamp'])
  checkBoolean('clamp', clamp)
  const rangeIn = (frameCount: number): FrameRange =>
    checkTimeRange(start, end, { sampleRate: input.sampleRate, frameCount }, clamp)
  const range = rangeIn(input.frameCount ?? Infinity)
  const operation = slicing(input, range, rangeIn)
  // A run that reaches no further than `end` fails, so that length is known even where the input's is not.
  return end === undefined || clamp ? operation : { ...operation, outputLength: () => range.end - range.start }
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
 * @api operation
 */
export function slice(input: Input, startFrame: number, endFrame?: number): Operation {
  const rangeIn = (frameCount: number): FrameRange => checkFrameRange(startFrame, endFrame, frameCount)
  return slicing(input, rangeIn(input.frameCount ?? Infinity), rangeIn)
}
