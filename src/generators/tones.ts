import { counted } from '../base/describe.js'
import type { DType } from '../base/dtype.js'
import { checkNumbers, reject } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import { sinusoid } from '../dsp/oscillators/sinusoid.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { BlockSetup } from '../kernels/driver.js'
import { checkCanvas, checkFrequency, checkPhase, generate, type GeneratorOptions } from './generate.js'

/**
 * Options of {@link tones}.
 *
 * @category Generators
 * @api type
 */
export interface TonesOptions<D extends DType = DType, C extends number = number> extends GeneratorOptions<D, C> {
  /** In Hz, each from 0 to the Nyquist frequency. At least one. */
  readonly frequencies: ArrayLike<number>
  /** The tones' amplitudes relative to each other, one per frequency. Default: all equal. */
  readonly weights?: ArrayLike<number>
  /** Where in its cycle each sine starts, in radians, one per frequency. Default: all 0. */
  readonly phases?: ArrayLike<number>
}

function checkPerTone(name: string, values: unknown, toneCount: number, fallback: number): Float64Array {
  if (values === undefined) return new Float64Array(toneCount).fill(fallback)
  const numbers = checkNumbers(name, values)
  return numbers.length === toneCount
    ? numbers
    : reject(name, values, `${counted(toneCount, 'number')}, one per frequency`)
}

function weightedSum(waves: readonly BlockSetup[], weights: Float64Array): BlockSetup {
  return (io) => {
    const renderers = waves.map((wave) => wave(io))
    const one = io.allocate()
    return (levels, count, start, channel) => {
      io.view(levels, count).fill(0)
      renderers.forEach((renderBlock, i) => {
        renderBlock(one, count, start, channel)
        io.kernels.addScaled(levels, one, count, weights[i])
      })
    }
  }
}

/**
 * A sum of sines, the same in every channel. They share `amplitude` in proportion to their weights, so each of two
 * equal tones gets half, and the sum never passes it.
 *
 * @throws `ParameterError` if a frequency is past Nyquist, the lists differ in length, or every weight is zero.
 * @example
 * ```ts
 * tones({ frequencies: [697, 1209], duration: 1, sampleRate: 8000 }).rms() // ≈ 0.500
 * ```
 * @category Generators
 * @api function
 */
export function tones<D extends DType = 'f32', C extends number = 1>(
  options: TonesOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  const canvas = checkCanvas(options, ['frequencies', 'weights', 'phases'])
  const frequencies = checkNumbers('frequencies', options.frequencies)
  if (frequencies.length === 0) reject('frequencies', options.frequencies, 'a list of at least one frequency')
  const phases = checkPerTone('phases', options.phases, frequencies.length, 0)
  const weights = checkPerTone('weights', options.weights, frequencies.length, 1)
  const total = weights.reduce((sum, weight) => sum + Math.abs(weight), 0)
  if (total === 0 || total === Infinity)
    reject('weights', options.weights, 'numbers of a finite total size, not all zero')
  const waves = Array.from(frequencies, (value, i) => {
    const frequency = checkFrequency(`frequencies[${i}]`, value, canvas)
    const offset = checkPhase(`phases[${i}]`, phases[i])
    return sinusoid({ frequency, sampleRate: canvas.sampleRate, offset })
  })
  const shares = weights.map((weight) => weight / total)
  return generate(canvas, weightedSum(waves, shares))
}
