import { checkOptions } from '../../checks/arguments.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import type { FilterBand } from './band.js'
import { filter, type FilterOptions } from './filter.js'

/**
 * Options of `lowpass`, `highpass`, `bandpass` and `bandstop`.
 *
 * @category Filters
 * @api type
 */
export interface ButterworthOptions {
  /** From 1 to 32. Each step steepens every slope by 6 dB an octave. Default: 4. */
  readonly order?: number
  /**
   * Runs forward and then backward: no delay, and 6.02 dB down at a cutoff. On a stream it is an `UnsupportedError`.
   * Default: `false`.
   */
  readonly zeroPhase?: boolean
}

function butterworth(band: FilterBand, options: ButterworthOptions | undefined): FilterOptions {
  return { ...checkOptions(options, ['order', 'zeroPhase']), ...band }
}

/**
 * A Butterworth filter that keeps what lies below `hz`, and is 3.01 dB down there.
 * Edges and errors are those of {@link AudioSamples.filter}.
 *
 * @throws `ParameterError` unless `hz` is between 0 and Nyquist.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, duration: 1, sampleRate: 8000 })
 * tone.lowpass(1000).trim(0.25, 0.75).rms() // ≈ 0.500
 * ```
 * @category Filters
 * @api operation
 */
export function lowpass(input: Input, hz: number, options?: ButterworthOptions): Operation {
  return filter(input, butterworth({ type: 'lowpass', cutoff: hz }, options))
}

/**
 * A Butterworth filter that keeps what lies above `hz`, and is 3.01 dB down there.
 * Edges and errors are those of {@link AudioSamples.filter}.
 *
 * @throws `ParameterError` unless `hz` is between 0 and Nyquist.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, duration: 1, sampleRate: 8000 })
 * tone.highpass(1000, { zeroPhase: true }).trim(0.25, 0.75).rms() // ≈ 0.354
 * ```
 * @category Filters
 * @api operation
 */
export function highpass(input: Input, hz: number, options?: ButterworthOptions): Operation {
  return filter(input, butterworth({ type: 'highpass', cutoff: hz }, options))
}

/**
 * A Butterworth filter that keeps what lies between `low` and `high`, in Hz, and is 3.01 dB down at both.
 * Edges and errors are those of {@link AudioSamples.filter}.
 *
 * @throws `ParameterError` unless 0 < `low` < `high` < Nyquist.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, duration: 1, sampleRate: 8000 })
 * tone.bandpass(300, 3400).trim(0.25, 0.75).rms() // ≈ 0.707
 * ```
 * @category Filters
 * @api operation
 */
export function bandpass(input: Input, low: number, high: number, options?: ButterworthOptions): Operation {
  return filter(input, butterworth({ type: 'bandpass', cutoff: [low, high] }, options))
}

/**
 * A Butterworth filter that removes what lies between `low` and `high`, in Hz, and is 3.01 dB down at both.
 * Edges and errors are those of {@link AudioSamples.filter}.
 *
 * @throws `ParameterError` unless 0 < `low` < `high` < Nyquist.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, duration: 1, sampleRate: 8000 })
 * tone.bandstop(900, 1100).trim(0.25, 0.75).rms() // ≈ 0.000
 * ```
 * @category Filters
 * @api operation
 */
export function bandstop(input: Input, low: number, high: number, options?: ButterworthOptions): Operation {
  return filter(input, butterworth({ type: 'bandstop', cutoff: [low, high] }, options))
}
