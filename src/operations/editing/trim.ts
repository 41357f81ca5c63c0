import type { DType } from '../../base/dtype.js'
import { checkFrameRange, checkTimeRange } from '../../checks/time.js'
import { cut } from '../../value/value.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'

/**
 * The stretch from `start` up to `end`, in seconds, or to the end of the audio. It shares storage and takes constant
 * time.
 *
 * @throws `ParameterError` if the range is empty or reaches outside the audio.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3, 4], { sampleRate: 4 }).trim(0.25, 0.75).channelData(0) // => [2, 3]
 * ```
 * @category Core
 * @api method
 */
export function trim<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  start: number,
  end?: number,
): AudioSamples<D, C, R> {
  const range = checkTimeRange(start, end, audio)
  return cut(audio, range.start, range.end)
}

/**
 * {@link AudioSamples.trim} in frames. A negative index does not count from the end.
 *
 * @throws `ParameterError` if the range is empty or reaches outside the audio.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2, 3, 4], { sampleRate: 8000 }).slice(2).channelData(0) // => [3, 4]
 * ```
 * @category Core
 * @api method
 */
export function slice<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  startFrame: number,
  endFrame?: number,
): AudioSamples<D, C, R> {
  const range = checkFrameRange(startFrame, endFrame, audio.frameCount)
  return cut(audio, range.start, range.end)
}
