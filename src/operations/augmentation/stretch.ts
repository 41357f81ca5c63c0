import type { DType } from '../../base/dtype.js'
import { checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { derive, planesOf } from '../../value/value.js'
import { nextFastSize } from '../../dsp/fft/index.js'
import { shiftPlanes, stretchPlanes } from '../../dsp/stretch/stretch.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { pow } from '../../kernels/math.js'

/**
 * Options of `timeStretch` and `pitchShift`.
 *
 * @category Augmentation
 * @api type
 */
export interface StretchOptions {
  /**
   * The length of the analysis window in seconds, from 0.005 to 1. Longer tells close and low notes apart, and shorter
   * keeps attacks sharp: try 0.1 for chords and 0.03 for speech or drums. Default: 0.06.
   */
  readonly windowDuration?: number
}

const MIN_WINDOW_FRAMES = 16
const MAX_WINDOW_FRAMES = 1 << 19
const MAX_SEMITONES = 48

function checkWindowSize(options: StretchOptions | undefined, sampleRate: number): number {
  const { windowDuration = 0.06 } = checkOptions(options, ['windowDuration'])
  const frames = Math.round(checkNumber('windowDuration', windowDuration, { min: 0.005, max: 1 }) * sampleRate)
  return nextFastSize(Math.min(MAX_WINDOW_FRAMES, Math.max(MIN_WINDOW_FRAMES, frames)))
}

/**
 * Plays `speed` times as fast at the same pitch and level, giving `Math.round(frames / speed)` frames. A phase vocoder
 * that treats all channels alike, so the stereo image stays. Attacks soften, and peaks can rise: integer dtypes saturate.
 *
 * @throws `ParameterError` unless `speed` is above 0 and leaves a frame. `LimitError` if the result is too long.
 * @example
 * ```ts
 * sine({ frequency: 440, duration: 1, sampleRate: 8000 }).timeStretch(2).duration // => 0.5
 * ```
 * @category Augmentation
 * @api method
 */
export function timeStretch<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  speed: number,
  options?: StretchOptions,
): AudioSamples<D, C, R> {
  const frameCount = Math.round(audio.frameCount / checkNumber('speed', speed, { above: 0 }))
  const windowSize = checkWindowSize(options, audio.sampleRate)
  if (frameCount < 1) reject('speed', speed, `at most ${2 * audio.frameCount}, or no frame of this audio is left`)
  checkSize(audio.channelCount, frameCount)
  if (speed === 1) return audio
  return derive(audio, stretchPlanes({ planes: planesOf(audio), dtype: audio.dtype, speed, frameCount, windowSize }))
}

/**
 * Moves the pitch by `semitones`, which may be a fraction, and keeps the length: {@link AudioSamples.timeStretch}, then
 * resampling. Formants move with the pitch, and what would pass the Nyquist frequency is removed.
 *
 * @throws `ParameterError` unless `semitones` is from -48 to 48.
 * @example
 * ```ts
 * const higher = sine({ frequency: 440, duration: 1, sampleRate: 8000 }).pitchShift(12)
 * higher.trim(0.25, 0.75).zeroCrossingRate() / 2000 // ≈ 0.88
 * ```
 * @category Augmentation
 * @api method
 */
export function pitchShift<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  semitones: number,
  options?: StretchOptions,
): AudioSamples<D, C, R> {
  checkNumber('semitones', semitones, { min: -MAX_SEMITONES, max: MAX_SEMITONES })
  const windowSize = checkWindowSize(options, audio.sampleRate)
  if (semitones === 0) return audio
  return derive(audio, shiftPlanes(planesOf(audio), audio.dtype, pow(2, semitones / 12), windowSize))
}
