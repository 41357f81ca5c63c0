import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkFunction, checkNumber, checkOptions } from '../../checks/arguments.js'
import type { Step } from '../../checks/step.js'
import { checkTimeRange, toFrames } from '../../checks/time.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { keepBlock } from '../../dsp/planes/compute.js'
import { blend } from '../../dsp/planes/mixing.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Input, Operation, Stage, StageContext } from '../../pipeline/operation.js'
import { checkOtherInput } from '../../pipeline/stream-value.js'
import { checkMatching } from '../../value/matching.js'
import type { Matching } from '../../value/requirements.js'
import { signalOf } from '../../value/signal.js'
import { blockOf, createAudio } from '../../value/value.js'
import { runStep } from './parts.js'

/**
 * Options of `overlay`.
 *
 * @category Editing
 * @api type
 */
export interface OverlayOptions {
  /** Where the other audio starts, in seconds, from 0 to this one's duration. Default: 0. */
  readonly at?: number
  /** The gain of the other audio, in dB. Default: 0. */
  readonly gainDb?: number
  /** Whether what runs past the end lengthens the result or is dropped. Default: `'keep'`. */
  readonly overhang?: 'keep' | 'drop'
}

/**
 * Options of `insert`.
 *
 * @category Editing
 * @api type
 */
export interface InsertOptions {
  /** Where the other audio goes in, in seconds, from 0 to this one's duration. There is no default. */
  readonly at: number
}

/** Outputs the input up to `at` seconds, which must not be past its end. `start` is that time in frames. */
function leadingUpTo(input: Input, at: unknown): { start: number; lead: (queue: InputQueue) => Stage } {
  const start = toFrames('at', at, input.sampleRate)
  function checkReached(frameCount: number): void {
    if (start <= frameCount) return
    const problem = `at is ${Number(at)} s, past the end of the audio at ${frameCount / input.sampleRate} s`
    fail('ParameterError', `${problem}; call padTo() first`)
  }
  checkReached(input.frameCount ?? Infinity)
  return {
    start,
    *lead(queue) {
      checkReached(yield* queue.advance(start, 'output'))
    },
  }
}

/**
 * Adds other audio on top of this one, which keeps its level. Integer dtypes saturate. If the other runs past the end,
 * the result is longer by default.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `ParameterError` if `at` is past the end.
 * @example
 * ```ts
 * const bed = AudioSamples.fromMono([0.25, 0.25], { sampleRate: 2 })
 * bed.overlay(bed, { at: 0.5 }).channelData(0) // => [0.25, 0.5, 0.25]
 * ```
 * @category Editing
 * @api operation
 */
export function overlay<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  other: Other,
  options?: OverlayOptions,
): Operation {
  const second = checkOtherInput(input, other)
  const { at = 0, gainDb = 0, overhang = 'keep' } = checkOptions(options, ['at', 'gainDb', 'overhang'])
  const { start, lead } = leadingUpTo(input, at)
  const factor = amplitudeOfDb(checkNumber('gainDb', gainDb))
  const keeps = checkChoice('overhang', overhang, ['keep', 'drop']) === 'keep'
  function* stage({ allocate }: StageContext): Stage {
    const own = new InputQueue(input)
    const added = new InputQueue(input, 1)
    yield* lead(own)
    for (yield* added.fill(1); added.frameCount > 0; yield* added.fill(1)) {
      yield* own.fill(1)
      if (own.frameCount === 0 && !keeps) return
      const count = Math.min(added.frameCount, own.frameCount || Infinity)
      const [under, over] = [own.take(count), added.take(count)]
      const blends = under.map((plane, channel) => ({ planes: [plane, over[channel]], weights: [1, factor] }))
      yield blend(blends, input.dtype, count, allocate)
    }
    yield* own.passOn()
  }
  const outputLength = (frames: number): number => Math.max(frames, keeps ? start + (second.frameCount ?? NaN) : 0)
  return { output: input, others: [second], outputLength, start: stage }
}

/**
 * Puts other audio in at a time, and moves the rest later.
 *
 * @throws `MismatchError` if dtypes, sample rates or channel counts differ. `ParameterError` if `at` is past the end.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, 2], { sampleRate: 2 })
 * audio.insert(audio.scale(0), { at: 0.5 }).channelData(0) // => [1, 0, 0, 2]
 * ```
 * @category Editing
 * @api operation
 */
export function insert<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  other: Other,
  options: InsertOptions,
): Operation {
  const second = checkOtherInput(input, other)
  const { lead } = leadingUpTo(input, checkOptions(options, ['at']).at)
  function* start(): Stage {
    const own = new InputQueue(input)
    yield* lead(own)
    yield* new InputQueue(input, 1).passOn()
    yield* own.passOn()
  }
  return { output: input, others: [second], outputLength: (frames) => frames + (second.frameCount ?? NaN), start }
}

/**
 * Applies a step to the stretch from `start` up to `end`, in seconds, and leaves the rest bit for bit. An `end` of
 * `undefined` is the end of the audio. The step may return an `Either`, and may change the length. Its input has
 * `saturated` at zero, and the count of its result is added to this value's. A stream holds the stretch in memory.
 *
 * @throws `ParameterError` if the range is empty or reaches outside the audio. `MismatchError` if the step changes the
 * dtype, sample rate or channel count.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, 2, 3, 4], { sampleRate: 4 })
 * audio.onRange(0.25, 0.75, (part) => part.reverse()).channelData(0) // => [1, 3, 2, 4]
 * ```
 * @category Editing
 * @api operation
 */
export function onRange<D extends DType, C extends number, R extends number, Output extends AudioSamples>(
  input: Input & Matching<D, C, Output, R>,
  start: number,
  end: number | undefined,
  step: Step<AudioSamples<D, C, R>, Output>,
): Operation {
  const { sampleRate } = input
  const range = checkTimeRange(start, end, { sampleRate, frameCount: input.frameCount ?? Infinity })
  checkFunction('step', step)
  function* stage({ inherit }: StageContext): Stage {
    const queue = new InputQueue(input)
    const before = yield* queue.advance(range.start, 'output')
    yield* queue.fill(range.end - range.start)
    checkTimeRange(start, end, { sampleRate, frameCount: before + queue.frameCount })
    const planes = keepBlock(queue.take(range.end - range.start), input.dtype)
    const result = runStep(step, createAudio<D, C, R>({ ...signalOf(input), dtype: input.dtype as D, planes }))
    checkMatching(input, result, undefined, "the step's result")
    inherit(result)
    yield { planes: blockOf(result), saturated: 0 }
    yield* queue.passOn()
  }
  return { output: input, outputLength: () => NaN, latency: (range.end - range.start) / sampleRate, start: stage }
}
