import { fail } from '../../base/errors.js'
import {
  checkBoolean,
  checkFunction,
  checkNumbers,
  checkOptions,
  checkSampleRate,
  reject,
} from '../../checks/arguments.js'
import { createCascadeProcessor, type Section } from '../../dsp/filters/cascade.js'
import { isStable } from '../../dsp/filters/response.js'
import { inRunOrder } from '../../dsp/filters/run-order.js'
import { filterBothWays, paddingOf } from '../../dsp/filters/zero-phase.js'
import type { Input, Operation } from '../../pipeline/operation.js'
import { blockByBlock, mapping, wholeClip } from '../../pipeline/stages.js'
import type { Signal } from '../../value/signal.js'
import { planesOf } from '../../value/value.js'
import { designSections, SPECIFICATION_KEYS, type FilterSpecification } from './design.js'

/**
 * A filter given by its coefficients. The result of `designFilter` is one.
 *
 * @category Filters
 * @api type
 */
export interface FilterSections {
  /** Rows of `[b0, b1, b2, a0, a1, a2]`, as SciPy's `sos`. Each is divided by its `a0`, and must be stable. */
  readonly sections: readonly ArrayLike<number>[]
}

/**
 * Options of `filter`: a filter to design or its sections, and how to run it.
 *
 * @category Filters
 * @api type
 */
export type FilterOptions = (FilterSpecification | FilterSections) & {
  /** The rate that the filter is meant for, in Hz, which the audio must then have. Default: not checked. */
  readonly sampleRate?: number
  /**
   * Runs the filter forward and then backward, as `scipy.signal.sosfiltfilt`: nothing is delayed, and every gain in dB
   * doubles. On a stream it is an `UnsupportedError`. Default: `false`.
   *
   * Each end is first extended by its odd reflection, over 3 × (poles + 1) frames.
   */
  readonly zeroPhase?: boolean
}

function checkSection(row: unknown, name: string): Section {
  const values = checkNumbers(name, row)
  if (values.length !== 6 || values[3] === 0) reject(name, row, 'six numbers [b0, b1, b2, a0, a1, a2], with a0 not 0')
  const [b0, b1, b2, a0, a1, a2] = values
  const section = [b0 / a0, b1 / a0, b2 / a0, 1, a1 / a0, a2 / a0] as const
  if (isStable(section)) return section
  return reject(name, [...values], 'stable, with both poles inside the unit circle: |a2| < a0 and |a1| < a0 + a2')
}

function checkSections({ sections, response }: Record<string, unknown>): Section[] {
  if (!Array.isArray(sections) || sections.length === 0) {
    return reject('sections', sections, 'an array of at least one row [b0, b1, b2, a0, a1, a2]')
  }
  if (response !== undefined) checkFunction('response', response)
  return Array.from(sections, (row, i) => checkSection(row, `sections[${i}]`))
}

function checkFilter(options: FilterOptions, sampleRate: number): { sections: readonly Section[]; zeroPhase: boolean } {
  const hasSections = typeof options === 'object' && options !== null && 'sections' in options
  const keys = hasSections ? ['sections', 'response'] : SPECIFICATION_KEYS
  const checked = checkOptions(options, [...keys, 'sampleRate', 'zeroPhase'])
  const { zeroPhase = false, sampleRate: meantFor = sampleRate, ...given } = checked
  if (checkSampleRate(meantFor) !== sampleRate) {
    const fix = `design it with sampleRate: ${sampleRate}, or call resample(${meantFor}) first`
    fail('MismatchError', `the filter is for ${meantFor} Hz and the audio is at ${sampleRate} Hz; ${fix}`)
  }
  return {
    sections: inRunOrder((hasSections ? checkSections : designSections)(given as Record<string, unknown>, sampleRate)),
    zeroPhase: checkBoolean('zeroPhase', zeroPhase),
  }
}

export function cascading(input: Signal, sections: readonly Section[]): Operation {
  const { dtype, channelCount } = input
  return {
    output: input,
    start: ({ allocate }) => blockByBlock(createCascadeProcessor(sections, dtype, channelCount, allocate)),
  }
}

/**
 * Runs a recursive filter over each channel, from rest and in f64: `scipy.signal.iirfilter` with `sosfilt`, or with
 * `sosfiltfilt` under `zeroPhase`. The length stays, so ringing past the end is lost. Integer dtypes saturate.
 *
 * @throws `ParameterError` if a cutoff is not between 0 Hz and Nyquist, or a section is unstable. `MismatchError` if
 * the design is for another rate, or under `zeroPhase` if the audio has no more than 3 × (poles + 1) frames.
 * `UnsupportedError` for `zeroPhase` on a stream.
 * @example
 * ```ts
 * const tone = sine({ frequency: 3000, duration: 1, sampleRate: 8000 })
 * const quiet = tone.filter({ family: 'chebyshev2', type: 'lowpass', order: 6, cutoff: 1000, attenuationDb: 60 })
 * quiet.trim(0.1).peak() <= 0.001 // => true
 * ```
 * @category Filters
 * @api operation
 */
export function filter(input: Input, options: FilterOptions): Operation {
  const { sections, zeroPhase } = checkFilter(options, input.sampleRate)
  if (!zeroPhase) return cascading(input, sections)
  const audio = wholeClip(input, 'zeroPhase runs backward from the end, which a stream cannot; call collect() first')
  const padding = paddingOf(sections)
  if (audio.frameCount <= padding) {
    const rule = `zeroPhase needs more than ${padding} frames with this filter and the audio has ${audio.frameCount}`
    fail('MismatchError', `${rule}; lower the order, or lengthen the audio with pad()`)
  }
  return mapping(input, () => filterBothWays(sections, planesOf(audio), audio.dtype))
}
