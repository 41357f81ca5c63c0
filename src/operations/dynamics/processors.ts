import type { Input, Operation } from '../../pipeline/operation.js'
import { controllingGain } from './control.js'
import type { DynamicsOptions, ExpanderOptions, LimiterOptions } from './options.js'
import { checkSettings } from './settings.js'

/**
 * Turns down what is over a threshold: by default 4:1 from -20 dBFS, with a 6 dB knee, a 10 ms attack and a 100 ms
 * release. All channels get the same gain. Silence is taken to go before and after the audio.
 *
 * @throws `MismatchError` if the side chain's rate or length differs.
 * @example
 * ```ts
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 44_100 })
 * tone.compress({ thresholdDb: -20, ratio: 4 }).trim(0.5).stats().peakDb // ≈ -15.0
 * ```
 * @category Dynamics
 * @api operation
 */
export function compress(input: Input, options?: DynamicsOptions): Operation {
  return controllingGain(input, checkSettings('compress', options))
}

/**
 * Keeps every sample at or under a ceiling, -1 dBFS by default: from the first frame on, in every dtype after rounding,
 * and with no delay. The gain ramps down over `attack` before a peak. Audio under the threshold comes back unchanged.
 * `makeupDb` comes before the ceiling, so it drives the limiter. Peaks between samples may pass the ceiling; for those,
 * see {@link AudioSamples.normalizeLoudness}.
 *
 * With a side chain, the RMS detector or a gentler curve, it also watches the audio's own peaks, so the ceiling still
 * holds. Silence is taken to go before and after the audio.
 *
 * @throws `ParameterError` if `attack` is longer than `lookahead`. `MismatchError` if the side chain's rate or length
 * differs.
 * @example
 * ```ts
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 44_100 })
 * tone.limit({ ceilingDb: -6 }).stats().peakDb // ≈ -6.00
 * ```
 * @category Dynamics
 * @api operation
 */
export function limit(input: Input, options?: LimiterOptions): Operation {
  return controllingGain(input, checkSettings('limit', options))
}

/**
 * Shuts out what is under a threshold: by default by 80 dB, from -40 dBFS down. It opens 5 ms ahead of a sound and
 * stays open for 50 ms after it. All channels get the same gain. Silence is taken to go before and after the audio.
 *
 * @throws `MismatchError` if the side chain's rate or length differs.
 * @example
 * ```ts
 * const hum = sine({ frequency: 50, amplitude: 0.001, duration: 1, sampleRate: 8000 })
 * hum.gate({ thresholdDb: -40, rangeDb: 30 }).stats().peakDb // ≈ -90.0
 * ```
 * @category Dynamics
 * @api operation
 */
export function gate(input: Input, options?: ExpanderOptions): Operation {
  return controllingGain(input, checkSettings('gate', options))
}

/**
 * Turns down what is under a threshold, more gently than {@link AudioSamples.gate}: by default each dB under -40 dBFS
 * becomes two. All channels get the same gain. Silence is taken to go before and after the audio.
 *
 * @throws `MismatchError` if the side chain's rate or length differs.
 * @example
 * ```ts
 * const hum = sine({ frequency: 50, amplitude: 0.001, duration: 1, sampleRate: 8000 })
 * hum.expand({ thresholdDb: -40, ratio: 2 }).stats().peakDb // ≈ -80.0
 * ```
 * @category Dynamics
 * @api operation
 */
export function expand(input: Input, options?: ExpanderOptions): Operation {
  return controllingGain(input, checkSettings('expand', options))
}
