import type { DType } from '../base/dtype.js'
import { checkBoolean } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import { bandLimitedWave } from '../dsp/oscillators/band-limited.js'
import { steadyPhases, type Oscillation } from '../dsp/oscillators/phase.js'
import { idealWave, type CorneredShape } from '../dsp/oscillators/shapes.js'
import { sinusoid } from '../dsp/oscillators/sinusoid.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { checkCanvas, checkFrequency, checkPhase, generate, type Canvas, type GeneratorOptions } from './generate.js'

/**
 * Options of the periodic generators. Every channel gets the same wave.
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
 * Options of {@link square}, {@link sawtooth} and {@link triangle}.
 *
 * @category Generators
 * @api type
 */
export interface BandLimitedWaveOptions<D extends DType = DType, C extends number = number> extends WaveOptions<D, C> {
  /**
   * Keeps only the harmonics below Nyquist, so that aliases stay under -80 dB, and scales the wave so that the crest of
   * its ripple touches `amplitude`. `false` samples the textbook shape, aliases and all. Default: `true`.
   */
  readonly bandLimited?: boolean
}

function checkOscillation({ frequency, phase }: WaveOptions, canvas: Canvas, lead = 0): Oscillation {
  return {
    frequency: checkFrequency('frequency', frequency, canvas),
    sampleRate: canvas.sampleRate,
    offset: checkPhase('phase', phase) + lead,
  }
}

function smooth<D extends DType, C extends number>(options: WaveOptions, lead: number): AudioSamples<D, C> {
  const canvas = checkCanvas(options, ['frequency', 'phase'])
  return generate(canvas, sinusoid(checkOscillation(options, canvas, lead)))
}

function cornered<D extends DType, C extends number>(
  shape: CorneredShape,
  options: BandLimitedWaveOptions,
): AudioSamples<D, C> {
  const canvas = checkCanvas(options, ['frequency', 'phase', 'bandLimited'])
  const oscillation = checkOscillation(options, canvas)
  const { bandLimited = true } = options
  checkBoolean('bandLimited', bandLimited)
  return generate(
    canvas,
    bandLimited ? bandLimitedWave(shape, oscillation) : idealWave(shape, steadyPhases(oscillation)),
  )
}

/**
 * A sine wave, `amplitude` × sin(2π `frequency` t + `phase`). The phase does not drift, however long the wave.
 *
 * @throws `ParameterError` if the frequency is past Nyquist.
 * @example
 * ```ts
 * sine({ frequency: 1, frames: 4, sampleRate: 4 }).channelData(0) // => [0, 1, 0, -1]
 * ```
 * @category Generators
 * @api function
 */
export function sine<D extends DType = 'f32', C extends number = 1>(
  options: WaveOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return smooth(options, 0)
}

/**
 * A cosine wave: {@link sine} a quarter cycle ahead.
 *
 * @throws `ParameterError` if the frequency is past Nyquist.
 * @example
 * ```ts
 * cosine({ frequency: 1, frames: 4, sampleRate: 4 }).channelData(0) // => [1, 0, -1, 0]
 * ```
 * @category Generators
 * @api function
 */
export function cosine<D extends DType = 'f32', C extends number = 1>(
  options: WaveOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return smooth(options, 0.25)
}

/**
 * A square wave, high for the first half of each cycle. When it is band-limited, its plateaus lie at about 0.85 ×
 * `amplitude`, which leaves room for the ripple.
 *
 * @throws `ParameterError` if the frequency is past Nyquist.
 * @example
 * ```ts
 * square({ frequency: 1, frames: 4, sampleRate: 4, bandLimited: false }).channelData(0) // => [1, 1, -1, -1]
 * ```
 * @category Generators
 * @api function
 */
export function square<D extends DType = 'f32', C extends number = 1>(
  options: BandLimitedWaveOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return cornered('square', options)
}

/**
 * A rising sawtooth wave. Like a sine it starts at zero, and it drops in the middle of each cycle; `phase: Math.PI` starts
 * it at the drop, as SciPy does.
 *
 * @throws `ParameterError` if the frequency is past Nyquist.
 * @example
 * ```ts
 * sawtooth({ frequency: 1, frames: 4, sampleRate: 4, bandLimited: false }).channelData(0) // => [0, 0.5, -1, -0.5]
 * ```
 * @category Generators
 * @api function
 */
export function sawtooth<D extends DType = 'f32', C extends number = 1>(
  options: BandLimitedWaveOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return cornered('sawtooth', options)
}

/**
 * A triangle wave. Like a sine, it starts at zero and rises.
 *
 * @throws `ParameterError` if the frequency is past Nyquist.
 * @example
 * ```ts
 * triangle({ frequency: 1, frames: 4, sampleRate: 8, bandLimited: false }).channelData(0) // => [0, 0.5, 1, 0.5]
 * ```
 * @category Generators
 * @api function
 */
export function triangle<D extends DType = 'f32', C extends number = 1>(
  options: BandLimitedWaveOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  return cornered('triangle', options)
}
