import { checkNumbers } from '../../checks/arguments.js'
import { dbOfAmplitude } from '../../dsp/levels/decibels.js'
import type { Section } from '../../dsp/filters/cascade.js'
import { responseAt } from '../../dsp/filters/response.js'
import { atan2, hypot } from '../../kernels/math.js'

/**
 * What one pass through a filter does to a steady tone at each of some frequencies. Frozen, arrays included.
 *
 * @category Filters
 * @api type
 */
export interface FrequencyResponse {
  /** The frequencies asked for, in Hz. */
  readonly frequencies: readonly number[]
  /** The gain at each, as a plain ratio. */
  readonly magnitude: readonly number[]
  /** The gain in decibels; -Infinity where nothing passes. */
  readonly magnitudeDb: readonly number[]
  /** The phase shift in radians, from -π to π. A lag is negative. */
  readonly phase: readonly number[]
}

export function responseOf(sections: readonly Section[], frequencies: unknown, sampleRate: number): FrequencyResponse {
  const checked = Array.from(checkNumbers('frequencies', frequencies, { min: 0, max: sampleRate / 2 }))
  const gains = checked.map((hz) => responseAt(sections, hz / sampleRate))
  const magnitude = gains.map(({ re, im }) => hypot(re, im))
  return Object.freeze({
    frequencies: Object.freeze(checked),
    magnitude: Object.freeze(magnitude),
    magnitudeDb: Object.freeze(magnitude.map(dbOfAmplitude)),
    phase: Object.freeze(gains.map(({ re, im }) => atan2(im, re))),
  })
}
