import { allocatePlane, DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkDType, checkOptions, checkSeed } from '../../checks/arguments.js'
import { computeBlock } from '../../dsp/planes/compute.js'
import { createConverter } from '../../dsp/planes/convert.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { blockByBlock, mapping, unchanged } from '../../pipeline/stages.js'
import { signalOf } from '../../value/signal.js'

/**
 * Options of `convert`.
 *
 * @category Core
 * @api type
 */
export interface ConvertOptions {
  /**
   * `'tpdf'` adds triangular noise of ±1 step before rounding, which turns distortion into steady hiss. It does nothing
   * in a conversion that does not round to integers. Default: `'none'`.
   */
  readonly dither?: 'none' | 'tpdf'
  /** The dither's seed, a whole number. Default: 0. */
  readonly seed?: number
}

/**
 * The same levels in another dtype. Full scale is 2^(bits-1) for integers, around 128 for `u8`. Going to integers
 * rounds to nearest, ties to even, and saturates.
 *
 * @throws `InvariantError` if an `f64` level is too large for `f32`.
 * @example
 * ```ts
 * AudioSamples.fromMono([-1, 0, 0.5, 1], { sampleRate: 8000 }).convert('i16').channelData(0) // => [-32768, 0, 16384, 32767]
 * ```
 * @category Core
 * @api operation
 */
export function convert<To extends DType>(input: Input, dtype: To, options?: ConvertOptions): Operation<{ dtype: To }> {
  const output = { ...signalOf(input), dtype: checkDType(dtype) }
  const { dither = 'none', seed = 0 } = checkOptions(options, ['dither', 'seed'])
  checkSeed(seed)
  const ditherSeed = checkChoice('dither', dither, ['none', 'tpdf']) === 'tpdf' ? seed : undefined
  if (dtype === input.dtype) return unchanged(output)
  return { output, start: ({ allocate }) => blockByBlock(createConverter(input.dtype, dtype, ditherSeed, allocate)) }
}

function castPlane(plane: Plane, from: DType, to: DType, channel: number, position: number): Plane {
  const { isFloat, min, max } = DTYPES[to]
  const mayRound = isFloat && DTYPES[from].isFloat
  const result = allocatePlane(to, plane.length)
  result.set(plane)
  for (let i = 0; i < plane.length; i++) {
    if (result[i] >= min && result[i] <= max && (mayRound || result[i] === plane[i])) continue
    const place = `frame ${position + i} of channel ${channel}`
    const fix = `call convert('${to}') to keep the level instead`
    fail('InvariantError', `${place} is ${plane[i]}, which ${to} cannot hold; ${fix}`)
  }
  return result
}

/**
 * The same raw numbers in another dtype, so the level changes. Only `f64` to `f32` may round.
 *
 * @throws `InvariantError` if a number does not fit: it is out of range, or would lose a fraction or low bits.
 * @example
 * ```ts
 * AudioSamples.fromMono(Int16Array.of(-3, 1000), { sampleRate: 8000 }).cast('f32').channelData(0) // => [-3, 1000]
 * ```
 * @category Core
 * @api operation
 */
export function cast<To extends DType>(input: Input, dtype: To): Operation<{ dtype: To }> {
  return mapping({ ...signalOf(input), dtype: checkDType(dtype) }, (block, _, position) => ({
    planes: computeBlock(block, input.dtype).map((plane, channel) =>
      castPlane(plane, input.dtype, dtype, channel, position),
    ),
    saturated: 0,
  }))
}
