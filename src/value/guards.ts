import type { DType } from '../base/dtype.js'
import { isAudio } from './value.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'

/**
 * Whether a value is an `AudioSamples`. An object that only looks like one is not.
 *
 * @example
 * ```ts
 * AudioSamples.is(new Float32Array(4)) // => false
 * ```
 * @category Guards
 * @api static plain
 */
export function is(value: unknown): value is AudioSamples {
  return isAudio(value)
}

/**
 * Whether the dtype is this one. It narrows the type.
 *
 * @example
 * ```ts
 * silence({ frames: 1, sampleRate: 8000 }).hasDType('f32') // => true
 * ```
 * @category Guards
 * @api method plain
 */
export function hasDType<D extends DType, C extends number, R extends number, Wanted extends DType>(
  audio: AudioSamples<D, C, R>,
  dtype: Wanted,
): audio is AudioSamples<D & Wanted, C, R> {
  return Object.is(audio.dtype, dtype)
}

/**
 * Whether there are exactly this many channels. It narrows the type.
 *
 * @example
 * ```ts
 * silence({ frames: 1, sampleRate: 8000 }).hasChannels(6) // => false
 * ```
 * @category Guards
 * @api method plain
 */
export function hasChannels<D extends DType, C extends number, R extends number, Wanted extends number>(
  audio: AudioSamples<D, C, R>,
  count: Wanted,
): audio is AudioSamples<D, C & Wanted, R> {
  return Object.is(audio.channelCount, count)
}

/**
 * Whether the sample rate is exactly this, in Hz. It narrows the type.
 *
 * @example
 * ```ts
 * silence({ frames: 1, sampleRate: 8000 }).hasSampleRate(8000) // => true
 * ```
 * @category Guards
 * @api method plain
 */
export function hasSampleRate<D extends DType, C extends number, R extends number, Wanted extends number>(
  audio: AudioSamples<D, C, R>,
  rate: Wanted,
): audio is AudioSamples<D, C, R & Wanted> {
  return Object.is(audio.sampleRate, rate)
}

/**
 * Whether there is one channel, whatever its label. It narrows the type.
 *
 * @example
 * ```ts
 * silence({ frames: 1, sampleRate: 8000 }).isMono() // => true
 * ```
 * @category Guards
 * @api method plain
 */
export function isMono<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): audio is AudioSamples<D, C & 1, R> {
  return audio.channelCount === 1
}

/**
 * Whether there are two channels, whatever their labels. It narrows the type.
 *
 * @example
 * ```ts
 * silence({ frames: 1, sampleRate: 8000 }).isStereo() // => false
 * ```
 * @category Guards
 * @api method plain
 */
export function isStereo<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): audio is AudioSamples<D, C & 2, R> {
  return audio.channelCount === 2
}
