import { run } from '../../base/boundary.js'
import { fail } from '../../base/errors.js'
import {
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  checkSampleRate,
  reject,
} from '../../checks/arguments.js'
import { bessel } from '../../dsp/filters/bessel.js'
import type { Section } from '../../dsp/filters/cascade.js'
import { butterworth, chebyshev1, chebyshev2 } from '../../dsp/filters/chebyshev.js'
import { digitize } from '../../dsp/filters/digitize.js'
import { elliptic } from '../../dsp/filters/elliptic.js'
import type { Prototype } from '../../dsp/filters/prototype.js'
import { isStable } from '../../dsp/filters/response.js'
import { checkBand, type FilterBand } from './band.js'
import { responseOf, type FrequencyResponse } from './response.js'

/**
 * A family of recursive filters, with the parameters that it needs. The family decides what the cutoff means.
 *
 * @category Filters
 * @api type
 */
export type FilterFamily =
  | {
      /**
       * `'butterworth'` (default) is flattest, and 3.01 dB down at the cutoff. `'bessel'` has the most even delay; its
       * cutoff is where the phase has made about half its turn, as in SciPy, and the gain there falls with the order.
       */
      readonly family?: 'butterworth' | 'bessel'
    }
  | {
      /** Ripples in the pass band, and is `rippleDb` down at the cutoff. */
      readonly family: 'chebyshev1'
      /** The depth of the pass band's ripple in dB, above 0. */
      readonly rippleDb: number
    }
  | {
      /** Ripples in the stop band, and is already `attenuationDb` down at the cutoff. */
      readonly family: 'chebyshev2'
      /** The least attenuation of the stop band in dB, above 0. */
      readonly attenuationDb: number
    }
  | {
      /** The steepest: ripples in both bands, and is `rippleDb` down at the cutoff. */
      readonly family: 'elliptic'
      /** The depth of the pass band's ripple in dB, above 0. */
      readonly rippleDb: number
      /** The least attenuation of the stop band in dB, above `rippleDb`. */
      readonly attenuationDb: number
    }

/**
 * A recursive filter, described as for `scipy.signal.iirfilter`.
 *
 * @category Filters
 * @api type
 */
export type FilterSpecification = FilterFamily &
  FilterBand & {
    /** From 1 to 32. A band-pass or band-stop has twice as many poles. Default: 4. */
    readonly order?: number
  }

/**
 * A designed filter, frozen. Pass it to `filter`, which checks that the sample rates agree.
 *
 * @category Filters
 * @api type
 */
export interface FilterDesign {
  /** Second-order sections in the order they run, as the rows of SciPy's `sos`. `a0` is 1. */
  readonly sections: readonly (readonly [b0: number, b1: number, b2: number, a0: number, a1: number, a2: number])[]
  /** The rate it was designed for, in Hz. */
  readonly sampleRate: number
  /** Gain and phase at each of `frequencies`, in Hz. One outside 0 to Nyquist is a `ParameterError`. */
  readonly response: (frequencies: ArrayLike<number>) => FrequencyResponse
}

export const SPECIFICATION_KEYS = ['family', 'type', 'cutoff', 'order', 'rippleDb', 'attenuationDb'] as const

type UncheckedSpecification = Partial<Record<(typeof SPECIFICATION_KEYS)[number], unknown>>

const MAX_ORDER = 32
/** f64 resolves no more than this. */
const MAX_DB = 300
/** The first section carries the whole gain, and must leave the signal well above the level that the kernel flushes to 0. */
const MIN_GAIN = 1e-200

const PARAMETERS = {
  butterworth: [],
  chebyshev1: ['rippleDb'],
  chebyshev2: ['attenuationDb'],
  elliptic: ['rippleDb', 'attenuationDb'],
  bessel: [],
} as const

function checkPrototype(given: UncheckedSpecification): Prototype {
  const { family: name = 'butterworth', order: count = 4 } = given
  const family = checkChoice('family', name, Object.keys(PARAMETERS) as (keyof typeof PARAMETERS)[])
  const order = checkInteger('order', count, { min: 1, max: MAX_ORDER })
  const needed: readonly string[] = PARAMETERS[family]
  for (const key of PARAMETERS.elliptic) {
    if (given[key] !== undefined && !needed.includes(key)) reject(key, given[key], `left out of a ${family} filter`)
  }
  const decibels = (key: 'rippleDb' | 'attenuationDb', above = 0): number =>
    checkNumber(key, given[key], { above, max: MAX_DB })
  if (family === 'butterworth') return butterworth(order)
  if (family === 'bessel') return bessel(order)
  if (family === 'chebyshev1') return chebyshev1(order, decibels('rippleDb'))
  if (family === 'chebyshev2') return chebyshev2(order, decibels('attenuationDb'))
  return elliptic(order, decibels('rippleDb'), decibels('attenuationDb', decibels('rippleDb')))
}

export function designSections(given: UncheckedSpecification, sampleRate: number): Section[] {
  const sections = digitize(checkPrototype(given), checkBand(given, sampleRate))
  if (sections.every(isStable) && sections[0][0] >= MIN_GAIN) return sections
  const fix = 'lower the order, or move the cutoff away from 0 Hz and Nyquist, for example by resampling first'
  return fail('ParameterError', `this filter is too sharp to be stable in 64-bit floats at ${sampleRate} Hz; ${fix}`)
}

/**
 * Designs a recursive filter: the second-order sections of `scipy.signal.iirfilter`, paired and ordered as there.
 *
 * @throws `ParameterError` if a cutoff is not between 0 Hz and Nyquist, if the family lacks a parameter or is given one
 * that it has no use for, or if the filter would not be stable.
 * @example
 * ```ts
 * const design = designFilter({ family: 'butterworth', type: 'lowpass', order: 4, cutoff: 1000, sampleRate: 8000 })
 * design.sections.length // => 2
 * design.response([1000]).magnitudeDb[0] // ≈ -3.01
 * ```
 * @category Filters
 * @api function
 */
export function designFilter(options: FilterSpecification & { readonly sampleRate: number }): FilterDesign {
  const given = checkOptions(options, [...SPECIFICATION_KEYS, 'sampleRate'])
  const sampleRate = checkSampleRate(given.sampleRate)
  const sections = Object.freeze(designSections(given, sampleRate).map((section) => Object.freeze(section)))
  return Object.freeze({
    sections,
    sampleRate,
    response: (frequencies: ArrayLike<number>) => run('response', () => responseOf(sections, frequencies, sampleRate)),
  })
}
