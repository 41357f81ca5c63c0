import { counted, kindOf } from '../../base/describe.js'
import type { DType, Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Allocate } from '../../base/uncleared.js'
import { checkNumber, checkNumbers, isTypedArray, reject } from '../../checks/arguments.js'
import { mapChange } from '../../dsp/levels/level-map.js'
import { firstInvalidSample } from '../../dsp/planes/validity.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { transform, type BlockSetup, type Rendered } from '../../kernels/driver.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { inLockstep } from '../../pipeline/lockstep.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { changing, checkingLength, mapping } from '../../pipeline/stages.js'
import { checkOtherInput, isStream } from '../../pipeline/stream-value.js'
import type { Matching } from '../../value/requirements.js'
import { isAudio } from '../../value/value.js'
import { checkSameLength } from '../editing/parts.js'

type Combine = (io: BlockIo, levels: Pointer, operands: Pointer, count: number) => void

type LoadOperands = (io: BlockIo, target: Pointer, count: number, start: number, channel: number) => unknown

const COMBINATIONS = {
  add: (io, levels, operands, count) => io.kernels.addScaled(levels, operands, count, 1),
  subtract: (io, levels, operands, count) => io.kernels.addScaled(levels, operands, count, -1),
  multiply: (io, levels, operands, count) => io.kernels.applyGains(levels, operands, count),
  divide: (io, levels, operands, count) => io.kernels.divideEach(levels, operands, count),
} satisfies Record<string, Combine>

/** Finite numbers as a plane. On a value, a float array serves as it is, since it is only read during the call. */
function checkPerFrame(input: Input, values: ArrayLike<number>): [Plane, DType] {
  const dtype = kindOf(values) === 'Float32Array' ? 'f32' : 'f64'
  const isFloats = dtype === 'f32' || kindOf(values) === 'Float64Array'
  if (isAudio(input) && isFloats && firstInvalidSample(values as Plane, dtype) < 0) return [values as Plane, dtype]
  return [checkNumbers('operand', values), 'f64']
}

export function combining(input: Input, combination: keyof typeof COMBINATIONS, operand: unknown): Operation {
  const { dtype } = input

  /** `load` puts the operand's levels in the buffer it is given, which is the same one each time. */
  function combine(planes: Block, allocate: Allocate, load: LoadOperands): Rendered {
    const setup: BlockSetup = (io) => {
      const operands = io.allocate()
      return (levels, count, start, channel) => {
        load(io, operands, count, start, channel)
        COMBINATIONS[combination](io, levels, operands, count)
      }
    }
    return transform(planes, dtype, setup, { allocate })
  }

  if (typeof operand === 'number') {
    checkNumber('operand', operand)
    const fill: LoadOperands = (io, target, count, start, channel) =>
      start + channel === 0 && io.view(target, count).fill(operand)
    return mapping(input, (planes, allocate) => combine(planes, allocate, fill))
  }
  if (isAudio(operand) || isStream(operand)) {
    const other = checkOtherInput(input, operand)
    checkSameLength(input, other, 'the other audio')
    return inLockstep([input, other], 'equal', 'call fitFrames() on one', ([own, others], _, allocate) =>
      combine(own, allocate, (io, target, count, start, channel) =>
        io.load(others[channel], dtype, start, count, target),
      ),
    )
  }
  if (!Array.isArray(operand) && !isTypedArray(operand)) {
    return reject('operand', operand, 'a number, an array with a number per frame, or an AudioSamples')
  }
  const [plane, planeDType] = checkPerFrame(input, operand as ArrayLike<number>)
  const perFrame = mapping(input, (planes, allocate, position) =>
    combine(planes, allocate, (io, target, count, start) =>
      io.load(plane, planeDType, position + start, count, target),
    ),
  )
  return checkingLength(input, perFrame, (frameCount) => {
    if (frameCount === plane.length) return
    const lengths = `operand has ${counted(plane.length, 'value')} and the audio has ${frameCount} frames`
    fail('MismatchError', `${lengths}; give one per frame`)
  })
}

/**
 * Adds, in full scale, a number, an array with a number per frame for all channels, or other audio sample by sample.
 * Integer dtypes saturate; floats may pass ±1.
 *
 * @throws `MismatchError` if lengths differ, or the dtype, sample rate or channel count of other audio does.
 * `InvariantError` if a result overflows.
 * @example
 * ```ts
 * AudioSamples.fromMono(Int16Array.of(0, 100), { sampleRate: 8000 }).add(0.5).channelData(0) // => [16384, 16484]
 * ```
 * @category Samples
 * @api operation
 */
export function add<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  operand: number | ArrayLike<number> | Other,
): Operation {
  return combining(input, 'add', operand)
}

/**
 * Subtracts a number, an array with a number per frame, or other audio, by the rules of {@link AudioSamples.add}.
 *
 * @throws `MismatchError` and `InvariantError` as in `add`.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, 0.5], { sampleRate: 8000 })
 * audio.subtract(audio.reverse()).channelData(0) // => [0.5, -0.5]
 * ```
 * @category Samples
 * @api operation
 */
export function subtract<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  operand: number | ArrayLike<number> | Other,
): Operation {
  return combining(input, 'subtract', operand)
}

/**
 * Multiplies by a number, an array with a number per frame, or other audio, by the rules of {@link AudioSamples.add}.
 *
 * @throws `MismatchError` and `InvariantError` as in `add`.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0.5], { sampleRate: 8000 }).multiply([0.25, -1]).channelData(0) // => [0.25, -0.5]
 * ```
 * @category Samples
 * @api operation
 */
export function multiply<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  operand: number | ArrayLike<number> | Other,
): Operation {
  return combining(input, 'multiply', operand)
}

/**
 * Divides by a number, an array with a number per frame, or other audio, by the rules of {@link AudioSamples.add}.
 *
 * @throws `InvariantError` if a divisor is zero, in integer dtypes too, or a result overflows. `MismatchError` as in
 * `add`.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0.5], { sampleRate: 8000 }).divide(4).channelData(0) // => [0.25, 0.125]
 * ```
 * @category Samples
 * @api operation
 */
export function divide<D extends DType, C extends number, R extends number, Other extends Input>(
  input: Input & Matching<D, C, Other, R>,
  operand: number | ArrayLike<number> | Other,
): Operation {
  return combining(input, 'divide', operand)
}

/**
 * Inverts the polarity. The lowest value of an integer dtype becomes the highest, which does not count as saturated.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono(Int16Array.of(100, -32768), { sampleRate: 8000 }).negate().channelData(0) // => [-100, 32767]
 * ```
 * @category Samples
 * @api operation
 */
export function negate(input: Input): Operation {
  return changing(input, mapChange({ factor: -1, dropsNegativeZero: true }, input.dtype))
}
