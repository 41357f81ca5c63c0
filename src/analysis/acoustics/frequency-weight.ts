import { checkChoice } from '../../checks/arguments.js'
import { designWeighting } from '../../dsp/acoustics/weighting.js'
import { cascading } from '../../operations/filters/filter.js'
import type { Input, Operation } from '../../pipeline/operation.js'

/**
 * Each channel through the A or C frequency weighting of IEC 61672-1, from rest. The gain is 0 dB at 1 kHz, and within
 * 0.2 dB of the standard's formula from 10 Hz to 0.4 of the sample rate. Integer dtypes round and saturate, so to
 * measure, use the `weighting` option of `soundLevel` or `octaveBands`, which does neither.
 *
 * @throws `ParameterError` for any other curve.
 * @example
 * ```ts
 * const hum = sine({ frequency: 100, duration: 1, sampleRate: 48_000 })
 * hum.frequencyWeight('A').trim(0.5).stats().rmsDb - hum.stats().rmsDb // ≈ -19.1
 * ```
 * @category Measurement
 * @api operation
 */
export function frequencyWeight(input: Input, curve: 'A' | 'C'): Operation {
  return cascading(input, designWeighting(checkChoice('curve', curve, ['A', 'C']), input.sampleRate))
}
