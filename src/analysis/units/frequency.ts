import { checkChoice, checkNumber, checkOptions } from '../../checks/arguments.js'
import { hzOfMel, hzOfMidi, MEL_SCALES, melOfHz, midiOfHz, type MelScale } from '../../dsp/spectral/scales.js'
import { log2, pow } from '../../kernels/math.js'
import { fromLogarithmic } from './logarithm.js'

const CENTS_PER_OCTAVE = 1200

/**
 * Options of {@link hzToMel} and {@link melToHz}.
 *
 * @category Units
 * @api type
 */
export interface MelScaleOptions {
  /** Default: `'slaney'`, as in librosa. */
  readonly scale?: MelScale
}

function checkScale(options: MelScaleOptions | undefined): MelScale {
  const { scale = 'slaney' } = checkOptions(options, ['scale'])
  return checkChoice('scale', scale, MEL_SCALES)
}

/**
 * A frequency in mels, as librosa's `hz_to_mel`.
 *
 * @throws `ParameterError` if the frequency is negative or not finite.
 * @example
 * ```ts
 * hzToMel(1000) // => 15
 * hzToMel(1000, { scale: 'htk' }) // ≈ 999.99
 * ```
 * @category Units
 * @api function
 */
export function hzToMel(hz: number, options?: MelScaleOptions): number {
  return melOfHz(checkNumber('hz', hz, { min: 0 }), checkScale(options))
}

/**
 * Mels in Hz, the inverse of {@link hzToMel}.
 *
 * @throws `ParameterError` if `mel` is negative, NaN, or so large that the result would be infinite.
 * @example
 * ```ts
 * melToHz(15) // => 1000
 * ```
 * @category Units
 * @api function
 */
export function melToHz(mel: number, options?: MelScaleOptions): number {
  const scale = checkScale(options)
  return fromLogarithmic('mel', checkNumber('mel', mel, { min: 0 }), (value) => hzOfMel(value, scale))
}

/**
 * A frequency as a MIDI note number, not rounded. A4 is 440 Hz and 69; 0 Hz gives -Infinity.
 *
 * @throws `ParameterError` if the argument is negative or not finite.
 * @example
 * ```ts
 * hzToMidi(880) // => 81
 * ```
 * @category Units
 * @api function
 */
export function hzToMidi(hz: number): number {
  return midiOfHz(checkNumber('hz', hz, { min: 0 }))
}

/**
 * A MIDI note number in Hz, the inverse of {@link hzToMidi}. It may be fractional or outside 0 to 127.
 *
 * @throws `ParameterError` if the argument is NaN, or so large that the result would be infinite.
 * @example
 * ```ts
 * midiToHz(60) // ≈ 261.63
 * ```
 * @category Units
 * @api function
 */
export function midiToHz(midi: number): number {
  return fromLogarithmic('midi', midi, hzOfMidi)
}

/**
 * A ratio of frequencies in cents, 1,200 to the octave. Zero gives -Infinity.
 *
 * @throws `ParameterError` if the argument is negative or not finite.
 * @example
 * ```ts
 * ratioToCents(3 / 2) // ≈ 701.96
 * ```
 * @category Units
 * @api function
 */
export function ratioToCents(ratio: number): number {
  return CENTS_PER_OCTAVE * log2(checkNumber('ratio', ratio, { min: 0 }))
}

/**
 * Cents as a ratio of frequencies, the inverse of {@link ratioToCents}.
 *
 * @throws `ParameterError` if the argument is NaN, or so large that the result would be infinite.
 * @example
 * ```ts
 * centsToRatio(-1200) // => 0.5
 * ```
 * @category Units
 * @api function
 */
export function centsToRatio(cents: number): number {
  return fromLogarithmic('cents', cents, (value) => pow(2, value / CENTS_PER_OCTAVE))
}
