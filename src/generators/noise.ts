import type { DType } from '../base/dtype.js'
import { checkSeed } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import { noiseBlocks, noisePeak, type NoiseColor } from '../dsp/noise/noise.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { checkCanvas, generate, type GeneratorOptions } from './generate.js'

/**
 * Options of the noise generators. Each channel gets noise of its own.
 *
 * @category Generators
 * @api type
 */
export interface NoiseOptions<D extends DType = DType, C extends number = number> extends GeneratorOptions<D, C> {
  /** Any whole number. The same seed gives the same noise on every run and runtime. */
  readonly seed: number
}

function noise<D extends DType, C extends number>(color: NoiseColor, options: NoiseOptions): AudioSamples<D, C> {
  const canvas = checkCanvas(options, ['seed'])
  const spec = { color, seed: checkSeed(options.seed), sampleRate: canvas.sampleRate }
  const peak = color === 'white' ? 1 : noisePeak(spec, canvas)
  return generate(canvas, noiseBlocks(spec), { independent: true, peak })
}

/**
 * White noise, uniform within ±`amplitude`, so its RMS is `amplitude` / √3.
 *
 * @throws `ParameterError` if there is no `seed`.
 * @example
 * ```ts
 * whiteNoise({ duration: 1, sampleRate: 8000, seed: 1 }).rms() // ≈ 0.6
 * ```
 * @category Generators
 * @api function
 */
export function whiteNoise<D extends DType = 'f32', C extends number = 1>(
  options: NoiseOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return noise('white', options)
}

/**
 * Pink noise, whose power falls 3 dB per octave, scaled so that its peak over all channels is `amplitude`. The spectrum
 * levels off below 5 Hz, or below 1/4,000 of a sample rate under 20 kHz.
 *
 * @throws `ParameterError` if there is no `seed`.
 * @example
 * ```ts
 * pinkNoise({ duration: 1, sampleRate: 8000, amplitude: 0.5, seed: 1 }).peak() // => 0.5
 * ```
 * @category Generators
 * @api function
 */
export function pinkNoise<D extends DType = 'f32', C extends number = 1>(
  options: NoiseOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return noise('pink', options)
}

/**
 * Brown noise, whose power falls 6 dB per octave, scaled so that its peak over all channels is `amplitude`. The spectrum
 * levels off where {@link pinkNoise}'s does, so the level does not wander away.
 *
 * @throws `ParameterError` if there is no `seed`.
 * @example
 * ```ts
 * brownNoise({ duration: 1, sampleRate: 8000, amplitude: 0.5, seed: 1 }).peak() // => 0.5
 * ```
 * @category Generators
 * @api function
 */
export function brownNoise<D extends DType = 'f32', C extends number = 1>(
  options: NoiseOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return noise('brown', options)
}
