import type { DType } from '../../base/dtype.js'
import { checkChoice, checkNumber, checkOptions, checkSampleRate } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { runStage, type Stage } from '../../pipeline/stage.js'
import { derive, type Signal } from '../../value/value.js'
import { createResampler, resampledLength } from '../../dsp/resample/resampler.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'

/**
 * Options of `resample`.
 *
 * @category Core
 * @api type
 */
export interface ResampleOptions {
  /**
   * `'high'` (default) is flat within 0.01 dB to 91% of the lower Nyquist frequency, with aliases, images and noise
   * under -125 dB. `'best'` has the same band, under -170 dB for `f64`; for `u8`, `i16` and `f32`, whose arithmetic is f32, it gains little.
   * `'fast'` is flat to 80%, under -90 dB.
   */
  readonly quality?: 'fast' | 'high' | 'best'
}

export function resampleStage(input: Signal, rate: number, options?: ResampleOptions): Stage {
  const { dtype, channelCount, sampleRate: from } = input
  const to = checkSampleRate(rate, 'rate')
  const { quality = 'high' } = checkOptions(options, ['quality'])
  checkChoice('quality', quality, ['fast', 'high', 'best'])
  if (from === to) return { push: (planes) => ({ planes, saturated: 0 }) }
  const resampler = createResampler({ from, to, quality, dtype, channelCount })
  return { changes: { sampleRate: to }, push: (planes, last) => resampler.push(planes, last) }
}

/**
 * The same sound at another sample rate, in Hz (not kHz), with no delay and exactly ceil(frames × to / from) frames. The audio
 * counts as silent outside its ends. Peaks between samples can pass ±1, where integer dtypes saturate.
 *
 * @throws `ParameterError` unless `rate` is a whole number above zero. `LimitError` if the result is too long.
 * @example
 * ```ts
 * sine({ frequency: 440, duration: 1, sampleRate: 44_100 }).resample(16_000).frameCount // => 16000
 * ```
 * @category Core
 * @api method
 */
export function resample<D extends DType, C extends number, To extends number>(
  audio: AudioSamples<D, C>,
  rate: To,
  options?: ResampleOptions,
): AudioSamples<D, C, To> {
  checkSize(audio.channelCount, resampledLength(audio.frameCount, audio.sampleRate, checkSampleRate(rate, 'rate')))
  return runStage(audio, resampleStage(audio, rate, options))
}

/**
 * {@link AudioSamples.resample} to `Math.round(sampleRate * ratio)`.
 *
 * @throws `ParameterError` if that is less than 1 Hz.
 * @example
 * ```ts
 * silence({ duration: 1, sampleRate: 8000 }).resampleBy(1.5).sampleRate // => 12000
 * ```
 * @category Core
 * @api method
 */
export function resampleBy<D extends DType, C extends number>(
  audio: AudioSamples<D, C>,
  ratio: number,
  options?: ResampleOptions,
): AudioSamples<D, C> {
  const rate = Math.round(audio.sampleRate * checkNumber('ratio', ratio, { above: 0 }))
  return resample(audio, checkSampleRate(rate, `the new rate, ${audio.sampleRate} Hz × ${ratio},`), options)
}

/**
 * The same samples labelled with another rate, in Hz, so pitch and duration change. To keep them, `resample`.
 *
 * @throws `ParameterError` unless `rate` is a whole number above zero.
 * @example
 * ```ts
 * silence({ duration: 1, sampleRate: 8000 }).withSampleRate(16_000).duration // => 0.5
 * ```
 * @category Core
 * @api method
 */
export function withSampleRate<D extends DType, C extends number, To extends number>(
  audio: AudioSamples<D, C>,
  rate: To,
): AudioSamples<D, C, To> {
  return derive(audio, { sampleRate: checkSampleRate(rate, 'rate') })
}
