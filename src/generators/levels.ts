import { silentPlane, type DType } from '../base/dtype.js'
import { reject } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import { toFrames } from '../checks/time.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { audioOnCanvas, checkCanvas, generate, type GeneratorOptions } from './generate.js'

/**
 * Options of {@link impulse}.
 *
 * @category Generators
 * @api type
 */
export interface ImpulseOptions<D extends DType = DType, C extends number = number> extends GeneratorOptions<D, C> {
  /** When the impulse comes, in seconds. Default: 0. */
  readonly at?: number
}

/**
 * Silence: zeros, or 128 for `u8`.
 *
 * @example
 * ```ts
 * silence({ frames: 2, sampleRate: 8000, dtype: 'u8' }).channelData(0) // => [128, 128]
 * ```
 * @category Generators
 * @api function
 */
export function silence<D extends DType = 'f32', C extends number = 1>(
  options: GeneratorOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  const canvas = checkCanvas(options)
  return audioOnCanvas(canvas, { planes: [silentPlane(canvas.dtype, canvas.frameCount)], saturated: 0 })
}

/**
 * One level throughout: `amplitude`, which here may be negative. A level that the dtype lacks is rounded toward zero.
 *
 * @example
 * ```ts
 * constant({ amplitude: -0.5, frames: 2, sampleRate: 8000, dtype: 'i16' }).channelData(0) // => [-16384, -16384]
 * ```
 * @category Generators
 * @api function
 */
export function constant<D extends DType = 'f32', C extends number = 1>(
  options: GeneratorOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return generate(checkCanvas(options, [], {}), (io) => (levels, count) => io.view(levels, count).fill(1))
}

/**
 * Silence but for one frame at `amplitude`, which here may be negative.
 *
 * @throws `ParameterError` if `at` is past the last frame.
 * @example
 * ```ts
 * impulse({ at: 0.25, frames: 4, sampleRate: 4 }).channelData(0) // => [0, 1, 0, 0]
 * ```
 * @category Generators
 * @api function
 */
export function impulse<D extends DType = 'f32', C extends number = 1>(
  options: ImpulseOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  const canvas = checkCanvas(options, ['at'], {})
  const { sampleRate, frameCount } = canvas
  const { at = 0 } = options
  const frame = toFrames('at', at, sampleRate)
  if (frame >= frameCount) reject('at', at, `at most ${(frameCount - 1) / sampleRate} s, the time of the last frame`)
  return generate(canvas, (io) => (levels, count, start) => {
    const block = io.view(levels, count).fill(0)
    if (frame >= start && frame < start + count) block[frame - start] = 1
  })
}
