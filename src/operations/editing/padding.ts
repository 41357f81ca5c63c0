import { allocatePlane, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkInteger, checkNumber, checkOptions } from '../../checks/arguments.js'
import { toFrames } from '../../checks/time.js'
import { convertPlanes } from '../../dsp/planes/convert.js'
import { STREAM_BLOCK_FRAMES } from '../../pipeline/flow.js'
import { InputQueue } from '../../pipeline/input-queue.js'
import type { Input, Operation, Stage } from '../../pipeline/operation.js'

/**
 * Options of `pad`.
 *
 * @category Editing
 * @api type
 */
export interface PadOptions {
  /** Seconds to add before the audio. Default: 0. */
  readonly start?: number
  /** Seconds to add after the audio. Default: 0. */
  readonly end?: number
  /** The level of the padding, in full scale. Default: 0, silence. */
  readonly value?: number
}

/**
 * Options of `padTo`.
 *
 * @category Editing
 * @api type
 */
export interface PadToOptions {
  /** Where the padding goes. With `'both'`, an odd frame goes at the end. Default: `'end'`. */
  readonly side?: 'start' | 'end' | 'both'
  /** The level of the padding, in full scale. Default: 0, silence. */
  readonly value?: number
}

/** Keeps up to `limit` frames of the input. `after` gets their number, and says how many to add at the end. */
function padding(
  input: Input,
  before: number,
  after: (frameCount: number) => number,
  value: number,
  limit = Infinity,
): Operation {
  const { dtype, channelCount } = input
  if (!Number.isSafeInteger(before + after(0)))
    fail('LimitError', 'the padding is past the limit of 2^53 frames; use less')
  const fill = convertPlanes([Float64Array.of(checkNumber('value', value))], 'f64', dtype)

  function* filler(frames: number): Stage {
    const plane = allocatePlane(dtype, Math.min(frames, STREAM_BLOCK_FRAMES)).fill(fill.planes[0][0])
    for (let left = frames; left > 0; left -= plane.length) {
      const part = plane.subarray(0, left)
      yield {
        planes: new Array<Plane>(channelCount).fill(part),
        saturated: fill.saturated * part.length * channelCount,
      }
    }
  }

  function* start(): Stage {
    yield* filler(before)
    yield* filler(after(yield* new InputQueue(input).advance(limit, 'output')))
  }
  return { output: input, outputLength: (frames) => before + Math.min(frames, limit) + after(frames), start }
}

/**
 * Adds `start` seconds before the audio and `end` seconds after it, of silence or of a constant level.
 *
 * @throws `ParameterError` if a length is negative. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * AudioSamples.fromMono([1], { sampleRate: 2 }).pad({ start: 0.5, end: 1 }).channelData(0) // => [0, 1, 0, 0]
 * ```
 * @category Editing
 * @api operation
 */
export function pad(input: Input, options: PadOptions): Operation {
  const { start = 0, end = 0, value = 0 } = checkOptions(options, ['start', 'end', 'value'])
  const [before, after] = [toFrames('start', start, input.sampleRate), toFrames('end', end, input.sampleRate)]
  return padding(input, before, () => after, value)
}

/**
 * Pads to a length of `seconds`. Longer audio stays as it is; {@link AudioSamples.fitFrames} also shortens.
 *
 * @throws `ParameterError` if `seconds` is negative. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * AudioSamples.fromMono([1], { sampleRate: 4 }).padTo(1, { side: 'both' }).channelData(0) // => [0, 1, 0, 0]
 * ```
 * @category Editing
 * @api operation
 */
export function padTo(input: Input, seconds: number, options?: PadToOptions): Operation {
  const wanted = toFrames('seconds', seconds, input.sampleRate)
  const { side = 'end', value = 0 } = checkOptions(options, ['side', 'value'])
  const share = { start: 1, end: 0, both: 0.5 }[checkChoice('side', side, ['start', 'end', 'both'])]
  if (share > 0 && input.frameCount === undefined) {
    fail('UnsupportedError', `side '${side}' needs the length, which this stream does not know; call collect() first`)
  }
  const before = share && Math.floor(share * Math.max(0, wanted - (input.frameCount ?? 0)))
  return padding(input, before, (frameCount) => Math.max(0, wanted - before - frameCount), value)
}

/**
 * Exactly `frames` frames: longer audio is sliced, which shares storage, and shorter is padded with silence.
 *
 * @throws `ParameterError` if `frames` is below 1. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2], { sampleRate: 8000 }).fitFrames(3).channelData(0) // => [1, 2, 0]
 * ```
 * @category Editing
 * @api operation
 */
export function fitFrames(input: Input, frames: number): Operation {
  checkInteger('frames', frames, { min: 1 })
  return padding(input, 0, (frameCount) => Math.max(0, frames - frameCount), 0, frames)
}
