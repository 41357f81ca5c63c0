import type { DType } from '../base/dtype.js'
import { checkNumber, checkSeed } from '../core/arguments.js'
import type { AudioSamples } from '../fluent/audio-samples.generated.js'
import { checkCanvas, generate, type GeneratorOptions } from './generate.js'

/**
 * Options of the periodic generators.
 *
 * @category Generators
 * @api type
 */
export interface WaveOptions<D extends DType = DType, C extends number = number> extends GeneratorOptions<D, C> {
  /** In Hz, from 0 to the Nyquist frequency. */
  readonly frequency: number
  /** Where in its cycle the wave starts, in radians. Default: 0. */
  readonly phase?: number
}

/**
 * Options of the noise generators.
 *
 * @category Generators
 * @api type
 */
export interface NoiseOptions<D extends DType = DType, C extends number = number> extends GeneratorOptions<D, C> {
  /** Any whole number. The same seed gives the same noise on every run and runtime. */
  readonly seed: number
}

/**
 * A sine wave, the same in every channel.
 *
 * @throws `ParameterError` if the frequency is past Nyquist.
 * @example
 * ```ts
 * sine({ frequency: 1, frames: 2, sampleRate: 4 }).channelData(0) // => [0, 1]
 * ```
 * @category Generators
 * @api function
 */
export function sine<D extends DType = 'f32', C extends number = 1>(
  options: WaveOptions<D, C>,
): AudioSamples<NoInfer<D>, NoInfer<C>> {
  const canvas = checkCanvas(options, ['frequency', 'phase'])
  const { frequency, phase = 0 } = options
  const { sampleRate } = canvas
  checkNumber('frequency', frequency, { min: 0, max: sampleRate / 2 })
  const offset = checkNumber('phase', phase) / (2 * Math.PI)
  return generate(canvas, 'same', (io) => (levels, count, start) => {
    const first = ((frequency * start) % sampleRate) / sampleRate + offset
    io.workspace.kernels.sineWave(levels, count, first, frequency / sampleRate)
  })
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
): AudioSamples<NoInfer<D>, NoInfer<C>> {
  return generate(checkCanvas(options), 'same', (io) => (levels, count) => io.view(levels, count).fill(0))
}

/**
 * White noise, uniform within ±`amplitude` and independent in each channel.
 *
 * @throws `ParameterError` if there is no `seed`.
 * @example
 * ```ts
 * whiteNoise({ duration: 1, sampleRate: 8000, amplitude: 0.5, seed: 1 }).peak() <= 0.5 // => true
 * ```
 * @category Generators
 * @api function
 */
export function whiteNoise<D extends DType = 'f32', C extends number = 1>(
  options: NoiseOptions<D, C>,
): AudioSamples<NoInfer<D>, NoInfer<C>> {
  const canvas = checkCanvas(options, ['seed'])
  const seed = checkSeed(options.seed)
  return generate(
    canvas,
    'each',
    (io) => (levels, count, start, channel) => io.workspace.kernels.uniformNoise(levels, count, seed, channel, start),
  )
}
