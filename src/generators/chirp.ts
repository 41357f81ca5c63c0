import type { DType } from '../base/dtype.js'
import { checkChoice, reject } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import { linearSweepPhases, logarithmicSweepPhases } from '../dsp/oscillators/phase.js'
import { idealWave } from '../dsp/oscillators/shapes.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { checkCanvas, checkFrequency, checkPhase, generate, type GeneratorOptions } from './generate.js'

/**
 * Options of {@link chirp}.
 *
 * @category Generators
 * @api type
 */
export interface ChirpOptions<D extends DType = DType, C extends number = number> extends GeneratorOptions<D, C> {
  /** The frequency at the first frame, in Hz, from 0 to Nyquist. */
  readonly from: number
  /** The frequency at the end, one frame after the last, in Hz, from 0 to Nyquist. It may be below `from`. */
  readonly to: number
  /** Whether each second covers the same number of hertz or of octaves. Default: `'linear'`. */
  readonly method?: 'linear' | 'logarithmic'
  /** Where in its cycle the sine starts, in radians. `Math.PI / 2` gives `scipy.signal.chirp`. Default: 0. */
  readonly phase?: number
}

/**
 * A sine that sweeps from one frequency to another, the same in every channel.
 *
 * @throws `ParameterError` if a frequency is past Nyquist, or is zero in a logarithmic sweep.
 * @example
 * ```ts
 * chirp({ from: 0, to: 2, frames: 4, sampleRate: 4 }).at(2) // => 1
 * ```
 * @category Generators
 * @api function
 */
export function chirp<D extends DType = 'f32', C extends number = 1>(
  options: ChirpOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, 'f32'>, FromOption<'channels', C, 1>> {
  const canvas = checkCanvas(options, ['from', 'to', 'method', 'phase'])
  const { method = 'linear', phase } = options
  const isLinear = checkChoice('method', method, ['linear', 'logarithmic']) === 'linear'
  const [from, to] = (['from', 'to'] as const).map((name) => {
    const frequency = checkFrequency(name, options[name], canvas)
    if (!isLinear && frequency === 0)
      reject(name, frequency, "above 0 Hz in a logarithmic sweep; or use method: 'linear'")
    return frequency / canvas.sampleRate
  })
  const sweep = { from, to, frameCount: canvas.frameCount, offset: checkPhase('phase', phase) }
  return generate(canvas, idealWave('sine', isLinear ? linearSweepPhases(sweep) : logarithmicSweepPhases(sweep)))
}
