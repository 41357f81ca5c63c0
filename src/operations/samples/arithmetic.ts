import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { counted, kindOf } from '../../base/describe.js'
import type { DType, Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkNumber, checkNumbers, isTypedArray, reject } from '../../checks/arguments.js'
import { mapChange } from '../../dsp/levels/level-map.js'
import { firstInvalidSample } from '../../dsp/planes/validity.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { transform, type BlockSetup } from '../../kernels/driver.js'
import type { Pointer } from '../../kernels/workspace.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { changing } from '../../pipeline/stages.js'
import { checkMatching, type Matching } from '../../value/matching.js'
import { saturatedAfterFirst } from '../../value/saturation.js'
import { blockOf, derive, isAudio } from '../../value/value.js'
import { checkSameLength } from '../editing/parts.js'

type Combine = (io: BlockIo, levels: Pointer, operands: Pointer, count: number) => void

const COMBINATIONS = {
  add: (io, levels, operands, count) => io.kernels.addScaled(levels, operands, count, 1),
  subtract: (io, levels, operands, count) => io.kernels.addScaled(levels, operands, count, -1),
  multiply: (io, levels, operands, count) => io.kernels.applyGains(levels, operands, count),
  divide: (io, levels, operands, count) => io.kernels.divideEach(levels, operands, count),
} satisfies Record<string, Combine>

/** Finite numbers as a plane. A float array serves as it is, since it is only read, and only during the call. */
function checkPerFrame(values: ArrayLike<number>, frameCount: number): [Plane, DType] {
  if (values.length !== frameCount) {
    fail(
      'MismatchError',
      `operand has ${counted(values.length, 'value')} and the audio has ${frameCount} frames; give one per frame`,
    )
  }
  const dtype = kindOf(values) === 'Float32Array' ? 'f32' : 'f64'
  const isFloats = dtype === 'f32' || kindOf(values) === 'Float64Array'
  if (isFloats && firstInvalidSample(values as Plane, dtype) < 0) return [values as Plane, dtype]
  return [checkNumbers('operand', values), 'f64']
}

/** A step that puts the operand's levels in the buffer it is given, which is the same one each time. */
function operandLoader(audio: AudioSamples, operand: unknown): BlockSetup {
  if (isAudio(operand)) {
    checkMatching(audio, operand)
    checkSameLength(audio, operand, 'the other audio')
    return (io) => (target, count, start, channel) =>
      io.load(blockOf(operand)[channel], audio.dtype, start, count, target)
  }
  if (typeof operand === 'number') {
    checkNumber('operand', operand)
    return (io) => (target, count, start, channel) => {
      if (start === 0 && channel === 0) io.view(target, count).fill(operand)
    }
  }
  if (!Array.isArray(operand) && !isTypedArray(operand)) {
    return reject('operand', operand, 'a number, an array with a number per frame, or an AudioSamples')
  }
  const [plane, dtype] = checkPerFrame(operand as ArrayLike<number>, audio.frameCount)
  return (io) => (target, count, start) => io.load(plane, dtype, start, count, target)
}

export function combine<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  combination: keyof typeof COMBINATIONS,
  operand: unknown,
): AudioSamples<D, C, R> {
  const loader = operandLoader(audio, operand)
  const { planes, saturated } = transform(blockOf(audio), audio.dtype, (io) => {
    const [operands, load] = [io.allocate(), loader(io)]
    return (levels, count, start, channel) => {
      load(operands, count, start, channel)
      COMBINATIONS[combination](io, levels, operands, count)
    }
  })
  return derive(audio, {
    planes,
    saturated: saturated + (isAudio(operand) ? saturatedAfterFirst([audio, operand]) : 0),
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
 * @api method
 */
export function add<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other>,
  operand: number | ArrayLike<number> | Other,
): AudioSamples<D, C, R> {
  return combine<D, C, R>(audio, 'add', operand)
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
 * @api method
 */
export function subtract<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other>,
  operand: number | ArrayLike<number> | Other,
): AudioSamples<D, C, R> {
  return combine<D, C, R>(audio, 'subtract', operand)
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
 * @api method
 */
export function multiply<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other>,
  operand: number | ArrayLike<number> | Other,
): AudioSamples<D, C, R> {
  return combine<D, C, R>(audio, 'multiply', operand)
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
 * @api method
 */
export function divide<D extends DType, C extends number, R extends number, Other extends AudioSamples>(
  audio: AudioSamples<D, C, R> & Matching<D, C, Other>,
  operand: number | ArrayLike<number> | Other,
): AudioSamples<D, C, R> {
  return combine<D, C, R>(audio, 'divide', operand)
}

/**
 * Inverts the polarity. The lowest value of an integer dtype becomes the highest, which does not count as saturated.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono(Int16Array.of(100, -32768), { sampleRate: 8000 }).negate().channelData(0) // => [-100, 32767]
 * ```
 * @category Samples
 * @api operation valueOnly
 */
export function negate(input: Input): Operation {
  return changing(input, mapChange({ factor: -1, dropsNegativeZero: true }, input.dtype))
}
