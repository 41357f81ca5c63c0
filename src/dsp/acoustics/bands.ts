// The fractional-octave bands of IEC 61260-1, in base ten, and their filters.
import { log10, pow } from '../../kernels/math.js'
import type { Section } from '../filters/cascade.js'
import { butterworth } from '../filters/chebyshev.js'
import { digitize } from '../filters/digitize.js'

/** An octave is a ratio of 10^0.3. */
const DECADES_PER_OCTAVE = 0.3
const REFERENCE_HZ = 1000
/** In bands: a limit that is a band's centre but for rounding includes that band. */
const SLACK = 1e-9
const SECTIONS = 4
/** Near Nyquist the bilinear transform flattens the lower skirt, and class 1 needs a steeper filter. */
const STEEP_SECTIONS = 6
/** The upper edge from which it does, in cycles per frame. */
const STEEP_FROM = 0.4

/** The ratio of a band's upper edge to its centre. */
export const halfBand = (fraction: number): number => pow(10, DECADES_PER_OCTAVE / 2 / fraction)

/** The centres from `low` to `high` Hz. 1 kHz is a centre for an odd fraction, and an edge for an even one. */
export function bandCentres(fraction: number, low: number, high: number): number[] {
  const offset = fraction % 2 === 0 ? 0.5 : 0
  const bandAt = (hz: number): number => (fraction * log10(hz / REFERENCE_HZ)) / DECADES_PER_OCTAVE - offset
  const first = Math.ceil(bandAt(low) - SLACK)
  const length = Math.max(0, Math.floor(bandAt(high) + SLACK) - first + 1)
  return Array.from({ length }, (_, i) => REFERENCE_HZ * pow(10, (3 * (first + i + offset)) / (10 * fraction)))
}

/** A Butterworth band-pass around a centre in cycles per frame. A band that reaches past Nyquist ends just under it. */
export function designBand(centre: number, fraction: number): Section[] {
  const ratio = halfBand(fraction)
  const upper = Math.min(centre * ratio, 0.5 - (0.5 - centre) / 1000)
  const prototype = butterworth(upper < STEEP_FROM ? SECTIONS : STEEP_SECTIONS)
  return digitize(prototype, { type: 'bandpass', edges: [centre / ratio, upper] })
}
