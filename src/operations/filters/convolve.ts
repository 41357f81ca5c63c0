import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkOptions, isTypedArray, reject } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { convolvePlanes, type Operand, type ResultRange } from '../../dsp/convolution/index.js'
import { checkMatching, type Matching } from '../../value/matching.js'
import { blockOf, derive, isAudio } from '../../value/value.js'
import { checkTaps } from './fir.js'

/**
 * Options of `convolve`.
 *
 * @category Filters
 * @api type
 */
export interface ConvolveOptions {
  /**
   * `'full'` (default) keeps the whole tail: frames + impulse - 1. `'same'` keeps the middle, as long as the audio.
   * `'valid'` keeps only the frames where the shorter lies wholly inside the longer.
   */
  readonly mode?: 'full' | 'same' | 'valid'
}

function operandsOf(audio: AudioSamples): Operand[] {
  return blockOf(audio).map((plane) => ({ plane, dtype: audio.dtype }))
}

function checkImpulse(audio: AudioSamples, impulse: unknown): Operand[] {
  if (Array.isArray(impulse) || isTypedArray(impulse)) return [{ plane: checkTaps('impulse', impulse), dtype: 'f64' }]
  if (!isAudio(impulse)) return reject('impulse', impulse, 'an AudioSamples or an array of numbers')
  checkMatching(audio, impulse, ['sampleRate'], 'the impulse')
  const { channelCount } = impulse
  if (channelCount !== 1 && channelCount !== audio.channelCount) {
    const rule = `the impulse has ${channelCount} channels and the audio has ${audio.channelCount}; it must have 1 or as many`
    fail('MismatchError', `${rule}, so call toMono() on it or toChannelCount(${channelCount}) on the audio`)
  }
  return operandsOf(impulse)
}

function rangeOf(mode: ConvolveOptions['mode'], frameCount: number, tapCount: number): ResultRange {
  if (mode === 'full') return { start: 0, count: frameCount + tapCount - 1 }
  if (mode === 'same') return { start: Math.floor((tapCount - 1) / 2), count: frameCount }
  return { start: Math.min(frameCount, tapCount) - 1, count: Math.abs(frameCount - tapCount) + 1 }
}

/**
 * Convolves with an impulse response, as `scipy.signal.fftconvolve`. The response is plain numbers or audio of any
 * dtype, read as levels; one channel serves all, or each channel has its own. Nothing is normalized, so a room's
 * response can make the result much louder, and integer dtypes saturate.
 *
 * @throws `MismatchError` if the response has another sample rate, or neither one channel nor as many as the audio.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 0.5], { sampleRate: 8000 }).convolve([1, 0, -1]).channelData(0) // => [1, 0.5, -1, -0.5]
 * ```
 * @category Filters
 * @api method
 */
export function convolve<D extends DType, C extends number, R extends number, ImpulseChannels extends number>(
  audio: AudioSamples<D, C, R> & Matching<DType, C | 1, { dtype: DType; channelCount: ImpulseChannels }>,
  impulse: AudioSamples<DType, ImpulseChannels> | ArrayLike<number>,
  options?: ConvolveOptions,
): AudioSamples<D, C, R> {
  const responses = checkImpulse(audio, impulse)
  const { mode = 'full' } = checkOptions(options, ['mode'])
  const tapCount = responses[0].plane.length
  const range = rangeOf(checkChoice('mode', mode, ['full', 'same', 'valid']), audio.frameCount, tapCount)
  checkSize(audio.channelCount, range.count)
  // Working memory follows the kernel's length, so the shorter operand serves as the kernel.
  const channels = operandsOf(audio)
  const [signals, kernels] = tapCount <= audio.frameCount ? [channels, responses] : [responses, channels]
  return derive(audio, convolvePlanes(signals, kernels, audio.dtype, range), isAudio(impulse) ? [impulse] : [])
}
