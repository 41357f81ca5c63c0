import { checkNumber } from '../../checks/arguments.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { mapChange } from '../../dsp/levels/level-map.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { changing } from '../../pipeline/stages.js'

/**
 * Every level times `factor`. Integer dtypes saturate; floats may pass ±1.
 *
 * @throws `InvariantError` if a result overflows to Infinity.
 * @example
 * ```ts
 * const loud = AudioSamples.fromMono(Int16Array.of(100, 20_000), { sampleRate: 8000 }).scale(2)
 * loud.channelData(0) // => [200, 32767]
 * loud.saturated // => 1
 * ```
 * @category Core
 * @api operation
 */
export function scale(input: Input, factor: number): Operation {
  return changing(input, mapChange({ factor: checkNumber('factor', factor) }, input.dtype))
}

/**
 * {@link AudioSamples.scale} by 10^(`db` / 20).
 *
 * @throws `ParameterError` if `db` is not finite: mute with `scale(0)`. `InvariantError` if a result overflows.
 * @example
 * ```ts
 * AudioSamples.fromMono([0.05, -0.1], { sampleRate: 8000 }).gain(20).channelData(0) // => [0.5, -1]
 * ```
 * @category Core
 * @api operation
 */
export function gain(input: Input, db: number): Operation {
  return changing(input, mapChange({ factor: amplitudeOfDb(checkNumber('db', db)) }, input.dtype))
}
