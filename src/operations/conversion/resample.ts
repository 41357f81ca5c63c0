import { checkChoice, checkNumber, checkOptions, checkSampleRate } from '../../checks/arguments.js'
import { createResampler, resampledLength, resamplerLatency } from '../../dsp/resample/resampler.js'
import { OWN_INPUT, type Input, type Operation } from '../../pipeline/operation.js'
import { unchanged } from '../../pipeline/stages.js'
import { signalOf } from '../../value/signal.js'

/**
 * Options of `resample`.
 *
 * @category Core
 * @api type
 */
export interface ResampleOptions {
  /**
   * `'high'` (default) is flat within 0.01 dB to 91% of the lower Nyquist frequency, with aliases, images and noise
   * under -125 dB. `'best'` has the same band, under -170 dB for `f64`; for `u8`, `i16` and `f32`, whose arithmetic is
   * f32, it gains little. `'fast'` is flat to 80%, under -90 dB. Those three hold back up to 0.5 s of a stream. `'live'` holds back
   * at most 20 ms at rates from 4 kHz up, and is flat within 0.1 dB to 85%, under -100 dB.
   */
  readonly quality?: 'fast' | 'high' | 'best' | 'live'
}

/**
 * The same sound at another sample rate, in Hz (not kHz), with no delay and exactly ceil(frames × to / from) frames. The audio
 * counts as silent outside its ends. Peaks between samples can pass ±1, where integer dtypes saturate.
 *
 * @throws `ParameterError` unless `rate` is a whole number above zero. `LimitError` if the result is too long for a value.
 * @example
 * ```ts
 * sine({ frequency: 440, duration: 1, sampleRate: 44_100 }).resample(16_000).frameCount // => 16000
 * ```
 * @category Core
 * @api operation
 */
export function resample<To extends number>(
  input: Input,
  rate: To,
  options?: ResampleOptions,
): Operation<{ sampleRate: To }> {
  const { dtype, channelCount, sampleRate: from } = input
  const to = checkSampleRate(rate, 'rate')
  const { quality = 'high' } = checkOptions(options, ['quality'])
  checkChoice('quality', quality, ['fast', 'high', 'best', 'live'])
  const output = { ...signalOf(input), sampleRate: rate }
  if (from === to) return unchanged(output)
  const resampling = { from, to, quality, dtype, channelCount }
  return {
    output,
    outputLength: (frames) => frames && resampledLength(frames, from, to),
    get latency() {
      return resamplerLatency(resampling) / from
    },
    *start({ allocate, maxSamples }) {
      const resampler = createResampler(resampling, allocate)
      for (let delivery = yield OWN_INPUT; ; delivery = yield OWN_INPUT) {
        yield* resampler.pushInParts(delivery.planes, delivery.last, Math.ceil(maxSamples / channelCount))
        if (delivery.last) return
      }
    },
  }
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
 * @api operation
 */
export function resampleBy(input: Input, ratio: number, options?: ResampleOptions): Operation<{ sampleRate: number }> {
  const rate = Math.round(input.sampleRate * checkNumber('ratio', ratio, { above: 0 }))
  return resample(input, checkSampleRate(rate, `the new rate, ${input.sampleRate} Hz × ${ratio},`), options)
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
 * @api operation
 */
export function withSampleRate<To extends number>(input: Input, rate: To): Operation<{ sampleRate: To }> {
  checkSampleRate(rate, 'rate')
  return unchanged({ ...signalOf(input), sampleRate: rate })
}
