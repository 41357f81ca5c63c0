import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkInteger } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { copyOf } from '../../dsp/planes/compute.js'
import { repeatPlane } from '../../dsp/planes/splice.js'
import { blockOf, derive, planesOf } from '../../value/value.js'

/**
 * The frames in reverse order.
 *
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3], { sampleRate: 8000 }).reverse().channelData(0) // => [3, 2, 1]
 * ```
 * @category Editing
 * @api method plain
 */
export function reverse<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): AudioSamples<D, C, R> {
  return derive(audio, { planes: blockOf(audio).map((plane) => copyOf(plane, audio.dtype).reverse()) })
}

/**
 * The audio `count` times in a row, so 1 changes nothing.
 *
 * @throws `ParameterError` if `count` is below 1. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2], { sampleRate: 8000 }).repeat(2).channelData(0) // => [1, 2, 1, 2]
 * ```
 * @category Editing
 * @api method
 */
export function repeat<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  count: number,
): AudioSamples<D, C, R> {
  checkSize(audio.channelCount, audio.frameCount * checkInteger('count', count, { min: 1 }))
  if (count === 1) return audio
  return derive(audio, { planes: planesOf(audio).map((plane) => repeatPlane(plane, audio.dtype, count)) })
}
