// Which whole sample rates a column of rounded times allows.
import { log10, pow } from '../../kernels/math.js'
import type { PrintedPrecision } from './cells.js'

/** How far a time may lie from its true value. */
export type Tolerance = (time: number) => number

export interface RateRange {
  readonly least: number
  readonly most: number
}

/** Half a unit in the last printed place, whether the writer kept a number of decimals or of significant digits. */
export function roundingTolerance({ decimals, digits }: PrintedPrecision): Tolerance {
  const fixed = pow(10, -decimals)
  return (time) =>
    Math.max(fixed, digits === Infinity ? 0 : pow(10, Math.floor(log10(Math.abs(time))) + 1 - digits)) / 2
}

/**
 * Returns 0 if some line with slope `step` passes within `slack` of every time. Otherwise returns 1 if the step should
 * be longer, and -1 if shorter.
 */
export function compareStep(times: Float64Array, slack: Float64Array, step: number): number {
  let [floor, ceiling] = [-Infinity, Infinity]
  let [floorAt, ceilingAt] = [0, 0]
  for (let i = 0; i < times.length; i++) {
    const offset = times[i] - times[0] - i * step
    if (offset - slack[i] > floor) [floor, floorAt] = [offset - slack[i], i]
    if (offset + slack[i] < ceiling) [ceiling, ceilingAt] = [offset + slack[i], i]
  }
  return floor <= ceiling ? 0 : floorAt > ceilingAt ? 1 : -1
}

/** Binary search: the first integer from `low` to `high` that passes the monotonic `test`, or else `high + 1`. */
function firstPassing(low: number, high: number, test: (value: number) => boolean): number {
  while (low <= high) {
    const middle = low + Math.floor((high - low) / 2)
    if (test(middle)) high = middle - 1
    else low = middle + 1
  }
  return low
}

const MAX_RATE = 2 ** 50

/** The whole rates that fit, for two or more rising times. */
export function fittingRates(times: Float64Array, slack: Float64Array, perSecond: number): RateRange | undefined {
  const last = times.length - 1
  const span = times[last] - times[0]
  const margin = slack[0] + slack[last]
  const low = Math.max(1, Math.floor((last * perSecond) / (span + margin)))
  const high = Math.min(MAX_RATE, span > margin ? Math.ceil((last * perSecond) / (span - margin)) : Infinity)
  const least = firstPassing(low, high, (rate) => compareStep(times, slack, perSecond / rate) >= 0)
  const most = firstPassing(least, high, (rate) => compareStep(times, slack, perSecond / rate) > 0) - 1
  return least <= most && most <= high ? { least, most } : undefined
}

const STANDARD_RATES = [
  8000, 11_025, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000, 352_800, 384_000,
]

/** Picks the range's only rate, or else its only standard rate, or else one that is too round to be chance. */
export function singleOut({ least, most }: RateRange): number | undefined {
  if (least === most) return least
  const standard = STANDARD_RATES.filter((rate) => rate >= least && rate <= most)
  if (standard.length === 1 && most < 1.1 * least) return standard[0]
  let unit = 1
  while (unit < 20 * (most - least)) unit *= 10
  const round = Math.ceil(least / unit) * unit
  return round <= most ? round : undefined
}
