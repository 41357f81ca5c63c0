// What a processor does, as numbers to plot or to check.
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { allocatePlane, precisionOf } from '../../base/dtype.js'
import { checkNumbers } from '../../checks/arguments.js'
import { applyCurve } from '../../dsp/dynamics/curve.js'
import { writeReductions } from '../../dsp/dynamics/processor.js'
import { withWorkspace } from '../../kernels/workspace.js'
import { createSeries, type Series } from '../../results/series.js'
import { blockOf } from '../../value/value.js'
import { checkSidechainLength, controlFor } from './control.js'
import type { DynamicsChoice } from './options.js'
import { checkChosenSettings } from './settings.js'

/**
 * The static curve of a compressor, or of the processor that `kind` names: the level in dBFS that comes out for each
 * steady level in `inputDb`, make-up included. It takes the processor's own options; times and the side chain play no
 * part.
 *
 * @throws `ParameterError` if a level is not finite.
 * @example
 * ```ts
 * compressionCurve([-40, -20, 0], { thresholdDb: -20, ratio: 4, kneeDb: 0 }) // => [-40, -20, -15]
 * compressionCurve([-50, -30], { kind: 'expand', thresholdDb: -40, ratio: 2 }) // => [-60, -30]
 * ```
 * @category Dynamics
 * @api function
 */
export function compressionCurve(inputDb: ArrayLike<number>, options?: DynamicsChoice): Float64Array<ArrayBuffer> {
  const levels = checkNumbers('inputDb', inputDb)
  const { curve, makeupDb, ceilingDb = Infinity } = checkChosenSettings(options)
  return withWorkspace(levels.byteLength, (workspace) => {
    const values = workspace.upload('f64', levels)
    applyCurve(workspace, curve, values, levels.length)
    const reductions = workspace.view('f64', values, levels.length)
    return levels.map((level, i) => Math.min(level - reductions[i] + makeupDb, ceilingDb))
  })
}

/**
 * How far {@link AudioSamples.compress}, or the processor that `kind` names, would turn each frame down: one value per
 * frame, in dB, zero or more. Make-up is not counted.
 *
 * @throws `MismatchError` if the side chain's rate or length differs.
 * @example
 * ```ts
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 44_100 })
 * tone.gainReduction({ thresholdDb: -20, ratio: 4 }).median() // ≈ 15.0
 * tone.gainReduction({ kind: 'limit', ceilingDb: -6 }).toArray()[22_050] // ≈ 6.0
 * ```
 * @category Dynamics
 * @api method
 */
export function gainReduction(audio: AudioSamples, options?: DynamicsChoice): Series<'dB'> {
  const settings = checkChosenSettings(options)
  const control = controlFor(audio, settings)
  checkSidechainLength(settings, audio.frameCount, true)
  const values = allocatePlane(precisionOf(audio.dtype), audio.frameCount)
  writeReductions(blockOf(audio), control, values)
  const time = { count: audio.frameCount, sampleRate: audio.sampleRate, hop: 1, firstCenter: 0 }
  return createSeries({ name: 'gain reduction', unit: 'dB', values, time })
}
