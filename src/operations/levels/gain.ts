import type { DType } from '../../base/dtype.js'
import { checkNumber } from '../../checks/arguments.js'
import { runStage, type Stage } from '../../pipeline/stage.js'
import type { Signal } from '../../value/value.js'
import { amplitudeOfDb } from '../../dsp/levels/decibels.js'
import { mapLevels } from '../../dsp/levels/level-map.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'

function factorStage({ dtype }: Signal, factor: number): Stage {
  return { push: (planes) => mapLevels(planes, dtype, [{ factor }]) }
}

export function scaleStage(input: Signal, factor: number): Stage {
  return factorStage(input, checkNumber('factor', factor))
}

export function gainStage(input: Signal, db: number): Stage {
  return factorStage(input, amplitudeOfDb(checkNumber('db', db)))
}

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
 * @api method
 */
export function scale<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  factor: number,
): AudioSamples<D, C, R> {
  return runStage(audio, scaleStage(audio, factor))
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
 * @api method
 */
export function gain<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  db: number,
): AudioSamples<D, C, R> {
  return runStage(audio, gainStage(audio, db))
}
