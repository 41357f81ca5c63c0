import { fail } from '../../base/errors.js'
import { firstAtLeast } from '../../results/slicing.js'
import { FREQUENCY_TITLE, roomyRange, WARPS, type Axis, type AxisScale, type Range } from '../drawing/axis.js'
import type { Positions } from '../drawing/panel.js'

export interface FrequencyView {
  readonly scale?: AxisScale
  readonly fMin?: number
  readonly fMax?: number
}

/** Where a logarithmic axis starts if its data go down to 0 Hz and up to well above this. */
const LOWEST_HEARD = 20

/** From half a step before the first position to half a step after the last, and below zero only if they are. */
export function extentOf({ count, at }: Positions, scale: AxisScale): Range {
  if (count === 1) return at(0) === 0 ? [0, 1] : roomyRange([at(0), at(0)])
  const { to, from } = WARPS[at(0) > 0 ? scale : 'linear']
  const beyond = (end: number, next: number): number => from(1.5 * to(at(end)) - 0.5 * to(at(next)))
  return [at(0) < 0 ? beyond(0, 1) : Math.max(0, beyond(0, 1)), beyond(count - 1, count - 2)]
}

/** A frequency axis over `extent`, the range that the `bins` cover, unless the view sets `fMin` or `fMax`. */
export function frequencyAxis(bins: Positions, extent: Range, view: FrequencyView & { scale: AxisScale }): Axis {
  const { scale, fMax = extent[1] } = view
  const lowestBin = (): number => bins.at(Math.min(bins.count - 1, firstAtLeast(bins.count, bins.at, Number.MIN_VALUE)))
  const logStart = (): number =>
    Math.min(fMax / 2, Math.max(lowestBin() || fMax, fMax >= 50 * LOWEST_HEARD ? LOWEST_HEARD : 0))
  const { fMin = scale === 'log' && extent[0] <= 0 ? logStart() : extent[0] } = view
  if (scale === 'log' && fMin === 0) {
    fail('ParameterError', "fMin is 0; a 'log' axis must start above 0 Hz, so raise fMin or leave it out")
  }
  if (fMin >= fMax || fMin >= extent[1] || fMax <= extent[0]) {
    const [asked, held] = [[fMin, fMax], extent].map((ends) => ends.map((hz) => Number(hz.toPrecision(6))).join(' to '))
    fail('ParameterError', `nothing lies from ${asked} Hz; the data go from ${held} Hz, so change fMin or fMax`)
  }
  return { title: FREQUENCY_TITLE, range: [fMin, fMax], scale }
}
