// Orders a filter's sections to limit rounding error. The error between two sections is proportional to the signal
// there, and the later sections amplify it. In SciPy's order, a wide band-stop first boosts one end of the spectrum by
// 10^20 or more, and the error then swamps the rest.
import { acos } from '../../kernels/math.js'
import type { Section } from './cascade.js'
import { modulus } from './complex.js'
import { responseAt } from './response.js'

/** With fewer sections than this, the order hardly matters. */
const MIN_SECTIONS = 4
/** The search takes cubic time. Designed filters have at most half this many sections. */
const MAX_SECTIONS = 64
const HARMLESS_AMPLIFICATION = 1e3
/** Keeps a zero on the unit circle from hiding the other sections' gains. */
const MIN_GAIN = 1e-9

/** Where a section's poles act, in cycles per frame: the centre of the analog section that it came from. */
const centreOf = ([, , , , a1, a2]: Section): number => acos(-a1 / (1 + a2)) / (2 * Math.PI)

/** The same filter, with its sections in an order that keeps rounding small. A harmless order is kept. */
export function inRunOrder(sections: readonly Section[]): readonly Section[] {
  if (sections.length < MIN_SECTIONS || sections.length > MAX_SECTIONS) return sections
  const frequencies = [0, 0.25, 0.5, ...sections.map(centreOf)]
  const gains = sections.map((section) => {
    const row = frequencies.map((frequency) => modulus(responseAt([section], frequency)))
    const peak = Math.max(...row) || 1
    return row.map((gain) => Math.max(MIN_GAIN, gain / peak))
  })
  const joined = (before: readonly number[], index: number): number[] => before.map((gain, i) => gain * gains[index][i])
  const unity = frequencies.map(() => 1)
  const whole = gains.reduce((before, _, index) => joined(before, index), unity)
  const amplification = (before: readonly number[]): number =>
    (Math.max(...before) * Math.max(...whole.map((gain, i) => gain / before[i]))) / Math.max(...whole)

  let before = unity
  if (sections.every((_, index) => amplification((before = joined(before, index))) < HARMLESS_AMPLIFICATION)) {
    return sections
  }
  before = unity
  const waiting = [...sections.keys()]
  return sections.map(() => {
    const costs = waiting.map((index) => amplification(joined(before, index)))
    const [index] = waiting.splice(costs.indexOf(Math.min(...costs)), 1)
    before = joined(before, index)
    return sections[index]
  })
}
