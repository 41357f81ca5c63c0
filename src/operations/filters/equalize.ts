import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, checkOptions, checkSampleRate, reject } from '../../checks/arguments.js'
import { biquad, type BiquadType } from '../../dsp/filters/biquad.js'
import type { Section } from '../../dsp/filters/cascade.js'
import { isStable } from '../../dsp/filters/response.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { checkFrequency } from './band.js'
import { cascading } from './filter.js'
import { responseOf, type FrequencyResponse } from './response.js'

/**
 * One band of an equalizer: a second-order filter from the Audio EQ Cookbook.
 *
 * @category Filters
 * @api type
 */
export type EqBand = {
  /** The centre or corner in Hz, between 0 and Nyquist. A shelf has half its gain in dB there. */
  readonly frequency: number
  /** Above 0; higher is narrower or more resonant. Default: 1/√2, the steepest shelf or pass with no overshoot. */
  readonly q?: number
} & (
  | {
      /** Raises or lowers the level around the frequency, below it, or above it. */
      readonly type: 'peak' | 'lowShelf' | 'highShelf'
      /** By how many dB. */
      readonly gainDb: number
    }
  | {
      /** `'bandpass'` has a gain of 1 at its centre, and `'allpass'` changes only the phase. */
      readonly type: 'notch' | 'lowpass' | 'highpass' | 'bandpass' | 'allpass'
      /** These types have no gain to set. */
      readonly gainDb?: 0
    }
)

/**
 * Options of `threeBandEq`. Frequencies lie between 0 and Nyquist.
 *
 * @category Filters
 * @api type
 */
export interface ThreeBandEqOptions {
  /** The gain of the low shelf in dB. Default: 0. */
  readonly lowDb?: number
  /** The gain of the middle peak in dB. Default: 0. */
  readonly midDb?: number
  /** The gain of the high shelf in dB. Default: 0. */
  readonly highDb?: number
  /** The low shelf's corner in Hz. Default: 250. */
  readonly lowFrequency?: number
  /** The peak's centre in Hz. Default: 1000. */
  readonly midFrequency?: number
  /** The high shelf's corner in Hz. Default: 3000. */
  readonly highFrequency?: number
  /** The peak's Q, above 0. Default: 1/√2, about two octaves wide. */
  readonly midQ?: number
}

const TYPES_WITH_GAIN: readonly BiquadType[] = ['peak', 'lowShelf', 'highShelf']
const TYPES: readonly BiquadType[] = [...TYPES_WITH_GAIN, 'notch', 'lowpass', 'highpass', 'bandpass', 'allpass']

const THREE_BANDS = [
  { name: 'low', type: 'lowShelf', hz: 250 },
  { name: 'mid', type: 'peak', hz: 1000 },
  { name: 'high', type: 'highShelf', hz: 3000 },
] as const

function stableBiquad(name: string, ...parameters: Parameters<typeof biquad>): Section {
  const section = biquad(...parameters)
  if (isStable(section)) return section
  const fix = 'bring its q and gain nearer to ordinary values, or its frequency further from 0 Hz and Nyquist'
  return fail('ParameterError', `${name} is too extreme to be stable in 64-bit floats; ${fix}`)
}

function checkEqBand(band: EqBand, name: string, sampleRate: number): Section {
  const { q = Math.SQRT1_2, gainDb, ...given } = checkOptions(band, ['type', 'frequency', 'gainDb', 'q'], name)
  const type = checkChoice(`${name}.type`, given.type, TYPES)
  const hasGain = TYPES_WITH_GAIN.includes(type)
  if (!hasGain && gainDb !== undefined && gainDb !== 0) {
    reject(`${name}.gainDb`, gainDb, `0 or left out, as a ${type} has no gain to set`)
  }
  return stableBiquad(
    name,
    type,
    checkFrequency(`${name}.frequency`, given.frequency, sampleRate),
    checkNumber(`${name}.q`, q, { above: 0 }),
    hasGain ? checkNumber(`${name}.gainDb`, gainDb) : 0,
  )
}

function checkEqBands(bands: readonly EqBand[], sampleRate: number): Section[] {
  if (!Array.isArray(bands)) reject('bands', bands, 'an array such as [{ type, frequency, gainDb, q }]')
  return Array.from(bands, (band: EqBand, i) => checkEqBand(band, `bands[${i}]`, sampleRate))
}

/**
 * Runs the bands one after another over each channel, from rest and in f64. No bands change nothing. Integer dtypes
 * saturate.
 *
 * @throws `ParameterError` if a frequency is not between 0 Hz and Nyquist, or a type with no gain is given one.
 * @example
 * ```ts
 * const tone = sine({ frequency: 1000, duration: 1, sampleRate: 8000 })
 * tone.equalize([{ type: 'peak', frequency: 1000, gainDb: -20, q: 2 }]).trim(0.5).peak() // ≈ 0.100
 * ```
 * @category Filters
 * @api operation
 */
export function equalize(input: Input, bands: readonly EqBand[]): Operation {
  return cascading(input, checkEqBands(bands, input.sampleRate))
}

/**
 * Tone controls: {@link AudioSamples.equalize} with a low shelf, a middle peak and a high shelf.
 *
 * @throws `ParameterError` if the frequency of a band in use is not between 0 Hz and Nyquist.
 * @example
 * ```ts
 * sine({ frequency: 1000, duration: 1, sampleRate: 8000 }).threeBandEq({ midDb: -20 }).trim(0.5).peak() // ≈ 0.100
 * ```
 * @category Filters
 * @api operation
 */
export function threeBandEq(input: Input, options: ThreeBandEqOptions): Operation {
  const keys = ['lowDb', 'midDb', 'highDb', 'lowFrequency', 'midFrequency', 'highFrequency', 'midQ']
  const { midQ = Math.SQRT1_2, ...given } = checkOptions(options, keys)
  checkNumber('midQ', midQ, { above: 0 })
  const sections = THREE_BANDS.flatMap(({ name, type, hz }) => {
    const { [`${name}Db` as const]: gainDb = 0, [`${name}Frequency` as const]: chosen } = given
    // A band left alone is left out, so that its default frequency need not suit the sample rate.
    if (checkNumber(`${name}Db`, gainDb) === 0 && chosen === undefined) return []
    const frequency = checkFrequency(`${name}Frequency`, chosen === undefined ? hz : chosen, input.sampleRate)
    return [stableBiquad(`the ${name} band`, type, frequency, type === 'peak' ? midQ : Math.SQRT1_2, gainDb)]
  })
  return cascading(input, sections)
}

/**
 * The gain and phase that `equalize(bands)` would give at each of `frequencies`, in Hz, on audio at `sampleRate`.
 *
 * @throws `ParameterError` for bands that `equalize` refuses, or a frequency outside 0 to Nyquist.
 * @example
 * ```ts
 * const bands = [{ type: 'lowShelf', frequency: 200, gainDb: 6 }] as const
 * eqResponse(bands, { frequencies: [200], sampleRate: 48_000 }).magnitudeDb[0] // ≈ 3.000
 * ```
 * @category Filters
 * @api function
 */
export function eqResponse(
  bands: readonly EqBand[],
  options: { readonly frequencies: ArrayLike<number>; readonly sampleRate: number },
): FrequencyResponse {
  const given = checkOptions(options, ['frequencies', 'sampleRate'])
  const sampleRate = checkSampleRate(given.sampleRate)
  return responseOf(checkEqBands(bands, sampleRate), given.frequencies, sampleRate)
}
