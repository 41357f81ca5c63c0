import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { counted, describe } from '../../base/describe.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkDType, checkFunction, checkOptions, isTypedArray, reject } from '../../checks/arguments.js'
import type { FromOption } from '../../checks/option-types.js'
import { computeBlock } from '../../dsp/planes/compute.js'
import { framesPerBlock } from '../../dsp/planes/interleave.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlockOf } from '../../kernels/blocks.js'
import { scan, transform, type BlockSetup } from '../../kernels/driver.js'
import { lengthOf } from '../../kernels/pending.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { mapping } from '../../pipeline/stages.js'
import { signalOf } from '../../value/signal.js'
import { blockOf } from '../../value/value.js'
import { frameReader } from '../iteration/iterators.js'

/**
 * Options of `map`.
 *
 * @category Samples
 * @api type
 */
export interface MapOptions<To extends DType = DType> {
  /** The dtype of the result. Default: the audio's own. */
  readonly dtype?: To
}

function checkLevel(level: unknown, frame: number, channel: number): number {
  if (Number.isFinite(level)) return level as number
  const name = `the callback's result at frame ${frame} of channel ${channel}`
  if (typeof level !== 'number') reject(name, level, 'a number')
  return fail('InvariantError', `${name} is ${describe(level)}, and every sample must be finite; return a finite level`)
}

/**
 * A new level for every sample, from a function that takes and gives levels in full scale. It is called for all of
 * channel 0, then channel 1, and so on. Results are rounded once; integer dtypes saturate.
 *
 * @throws `InvariantError` if a result is not finite. `ParameterError` if it is not a number, or the function throws.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono(Int16Array.of(-16384, 8192), { sampleRate: 8000 })
 * audio.map(Math.abs).channelData(0) // => [16384, 8192]
 * audio.map((level, frame) => level + frame, { dtype: 'f32' }).channelData(0) // => [-0.5, 1.25]
 * ```
 * @category Samples
 * @api operation
 */
export function map<D extends DType, To extends DType = never>(
  input: Input,
  callback: (level: number, frame: number, channel: number) => number,
  options?: MapOptions<To>,
): Operation<{ dtype: [To] extends [never] ? D : FromOption<'dtype', To, D> }> {
  checkFunction('callback', callback)
  const { dtype = input.dtype } = checkOptions(options, ['dtype'])
  const output = { ...signalOf(input), dtype: checkDType(dtype) as never }
  return mapping(output, (planes, allocate, position) => {
    const setup: BlockSetup = (io) => (levels, count, start, channel) => {
      const block = io.view(levels, count)
      for (let i = 0, frame = position + start; i < count; i++, frame++)
        block[i] = checkLevel(callback(block[i], frame, channel), frame, channel)
    }
    return transform(planes, input.dtype, setup, { dtype, precision: 'f64', allocate })
  })
}

function checkFrame(levels: unknown, frame: number, channelCount: number): ArrayLike<unknown> {
  const isList = Array.isArray(levels) || isTypedArray(levels)
  if (isList && levels.length === channelCount) return levels
  const name = `the callback's result at frame ${frame}`
  if (!isList) return reject(name, levels, 'an array with a level per channel')
  const counts = `${counted(levels.length, 'level')} for ${counted(channelCount, 'channel')}`
  return fail('MismatchError', `${name} has ${counts}; return one for each, or change the count with remix()`)
}

/**
 * New levels for every frame, in order, from a function that takes and gives a level per channel, in full scale. It
 * gets a new array each time. Results are rounded once; integer dtypes saturate.
 *
 * @throws `MismatchError` unless a result has one level per channel. `InvariantError` if a level is not finite.
 * `ParameterError` if it is not a number, or the function throws.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1], [0.25]], { sampleRate: 8000 }).mapFrames(([left, right]) => [right, left - right]).toInterleaved() // => [0.25, 0.75]
 * ```
 * @category Samples
 * @api operation
 */
export function mapFrames(input: Input, callback: (levels: number[], frame: number) => ArrayLike<number>): Operation {
  checkFunction('callback', callback)
  const { dtype, channelCount } = input
  const blockFrames = framesPerBlock(channelCount)
  return mapping(input, (block, allocate, position) =>
    withBlockIo('f64', 0, (io) => {
      const frameAt = frameReader(computeBlock(block, dtype), dtype)
      const planes = allocate(dtype, channelCount, lengthOf(block))
      const rows = planes.map(() => io.view(io.allocate(blockFrames), blockFrames))
      function mapBlock(start: number, count: number): void {
        for (let i = 0, frame = position + start; i < count; i++, frame++) {
          const levels = checkFrame(callback(frameAt(start + i), frame), frame, channelCount)
          for (let channel = 0; channel < channelCount; channel++)
            rows[channel][i] = checkLevel(levels[channel], frame, channel)
        }
        planes.forEach((plane, channel) => io.store(rows[channel].byteOffset, plane, dtype, start, count))
      }
      forEachBlockOf(blockFrames, lengthOf(block), mapBlock)
      return { planes, saturated: io.saturated }
    }),
  )
}

/**
 * Folds every level, in full scale, into one result, in the order of {@link AudioSamples.map}: all of channel 0, then
 * channel 1, and so on.
 *
 * @throws `ParameterError` if the function throws, or there is no initial value.
 * @example
 * ```ts
 * AudioSamples.fromMono([0.5, -0.25], { sampleRate: 8000 }).reduce((sum, level) => sum + Math.abs(level), 0) // => 0.75
 * ```
 * @category Samples
 * @api method
 */
export function reduce<Result>(
  audio: AudioSamples,
  callback: (result: Result, level: number, frame: number, channel: number) => Result,
  initial: Result,
): Result {
  checkFunction('callback', callback)
  if (initial === undefined) reject('initial', initial, 'the value to start from, such as 0, or null for none')
  let result: Result = initial
  const fold: BlockSetup = (io) => (levels, count, start, channel) => {
    const block = io.view(levels, count)
    let soFar = result
    for (let i = 0; i < count; i++) soFar = callback(soFar, block[i], start + i, channel)
    result = soFar
  }
  scan(blockOf(audio), audio.dtype, fold, { precision: 'f64' })
  return result
}
