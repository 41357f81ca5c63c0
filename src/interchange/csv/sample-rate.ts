// Derives the sample rate from a time column, or checks the caller's rate against it.
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { nameOf } from './columns.js'
import { meanStep } from './counters.js'
import { compareStep, fittingRates, roundingTolerance, singleOut } from './spacing.js'
import type { Filled } from './table.js'
import { timeUnitOf, UNITS_PER_SECOND, type CsvTimeUnit } from './titles.js'

export interface RateSettings {
  readonly sampleRate: number | undefined
  readonly timeUnit: CsvTimeUnit | undefined
  /** The row of the heading that `sampleRate` comes from, if it is not the caller's. */
  readonly statedIn?: number | undefined
}

const IGNORE_TIMES = 'pass sampleRate, columns and timeColumn: false to ignore the times'
/** Times that were accumulated by addition, or stored as f32, can be off by this fraction of a step. */
const ARITHMETIC_DRIFT = 0.01
/** Rounding causes many irregular steps. Fewer than this indicate lost or repeated rows instead. */
const MIN_ODD_STEPS = 4

/** Fewer rounded times than this may be even by chance. */
const MIN_EVEN_TIMES = 12

const approximately = (value: number): number => Number(value.toPrecision(7))

function rejectUneven(time: Filled, rowNumbers: Uint32Array): never {
  const { values } = time
  const steps = values.subarray(1).map((value, i) => value - values[i])
  const usual = steps.slice().sort()[(steps.length - 1) >> 1]
  const oddness = (i: number): number => (usual > 0 ? Math.abs(steps[i] - usual) : Number(steps[i] <= 0))
  const odd = steps.reduce((worst, _, i) => (oddness(i) > oddness(worst) * (1 + 1e-6) ? i : worst), 0)
  const fault = `row ${rowNumbers[odd + 1]}, ${nameOf(time)} moves on by ${approximately(steps[odd])}`
  const rule =
    usual > 0
      ? `where most rows move by ${approximately(usual)}, and times must be evenly spaced`
      : 'and times must rise evenly'
  return fail('FormatError', `${fault} ${rule}; look for a lost or repeated row, or ${IGNORE_TIMES}`)
}

/** The time column's units per second, or `undefined` if no unit is given. */
function statedUnit(time: Filled, { timeUnit }: RateSettings): number | undefined {
  const unit = time.isClock ? 's' : (timeUnit ?? timeUnitOf(time.unit ?? ''))
  return unit && UNITS_PER_SECOND[unit]
}

/** Yields ever wider error bounds for each time: if exact, if rounded for printing, and if also computed roughly. */
function* slacks(time: Filled, step: number): Generator<Float64Array> {
  const { values, precision } = time
  const noise = 2 * Number.EPSILON * Math.max(Math.abs(values[0]), Math.abs(values[values.length - 1]))
  yield values.map(() => noise)
  const tolerance = precision ? roundingTolerance(precision) : (): number => 0
  const rounded = values.map((value) => noise + tolerance(value))
  // If the printed precision is as coarse as the step, a lost row would look like rounding.
  const longer = values.reduce((count, value, i) => count + Number(value - values[i - 1] > step), 0)
  const isCoarse = 4 * Math.max(rounded[0], rounded[rounded.length - 1]) > 1.01 * step
  if (isCoarse && Math.min(longer, values.length - 1 - longer) < MIN_ODD_STEPS) {
    yield values.map(() => noise + ARITHMETIC_DRIFT * step)
    return
  }
  yield rounded
  yield rounded.map((slack) => slack + ARITHMETIC_DRIFT * step)
}

/** The rate of evenly spaced times that fit no integer rate. Throws if they are not evenly spaced. */
function fractionalRate(time: Filled, rowNumbers: Uint32Array, widest: Float64Array, perSecond: number): number {
  const step = meanStep(time.values)
  const isEven =
    compareStep(
      time.values,
      widest.map((slack) => 2 * slack),
      step,
    ) === 0
  return isEven ? perSecond / step : rejectUneven(time, rowNumbers)
}

function checkGivenRate(
  time: Filled,
  rowNumbers: Uint32Array,
  sampleRate: number,
  stated: number | undefined,
  statedIn?: number,
): number {
  const step = meanStep(time.values)
  const all = [...slacks(time, step)]
  const widest = all[all.length - 1]
  // With no stated unit, the times may be in any unit, or may count frames.
  const units = stated === undefined ? [...Object.values(UNITS_PER_SECOND), sampleRate] : [stated]
  if (units.some((perSecond) => compareStep(time.values, widest, perSecond / sampleRate) === 0)) return sampleRate
  const rate = fractionalRate(time, rowNumbers, widest, stated ?? 1)
  if (Math.round(rate) === sampleRate || (stated === undefined && time.unit !== undefined)) return sampleRate
  if (statedIn !== undefined) {
    const rates = `row ${statedIn} states ${sampleRate} Hz but ${nameOf(time)} gives ${approximately(rate)} Hz`
    fail('MismatchError', `${rates}; pass skipRows: ${statedIn} to go by the times, or timeUnit`)
  }
  const fix = 'leave sampleRate out and call resample() or withSampleRate(), or pass timeUnit'
  const problem = `sampleRate is ${sampleRate} but ${nameOf(time)} gives ${approximately(rate)} Hz`
  return fail('MismatchError', `${problem}; ${fix}`)
}

function deriveRate(time: Filled, rowNumbers: Uint32Array, stated: number | undefined): number {
  const { values, unit } = time
  if (stated === undefined && (unit !== undefined || values.every(Number.isInteger))) {
    const fault = unit === undefined ? 'holds whole numbers of no stated unit' : `is in ${describe(unit)}`
    const problem = `${nameOf(time)}, from row ${rowNumbers[0]} on, ${fault}`
    fail('FormatError', `${problem}; pass timeUnit ('s', 'ms', 'us' or 'ns') or sampleRate`)
  }
  let widest: Float64Array = values
  for (widest of slacks(time, meanStep(values))) {
    const range = fittingRates(values, widest, stated ?? 1)
    // Looser bounds would only hide that a long, even column has a fractional rate.
    if (!range && values.length >= MIN_EVEN_TIMES && compareStep(values, widest, meanStep(values)) === 0) break
    if (!range) continue
    const fault = `${nameOf(time)}, rows ${rowNumbers[0]} to ${rowNumbers.at(-1)}, has too few digits to tell ${range.least} Hz from ${range.most} Hz`
    return singleOut(range) ?? fail('FormatError', `${fault}; pass sampleRate`)
  }
  const rate = fractionalRate(time, rowNumbers, widest, stated ?? 1)
  if (Math.abs(rate - Math.round(rate)) <= 1e-6 * rate && Number.isSafeInteger(Math.round(rate)))
    return Math.round(rate)
  const fix =
    rate >= 0.5 && rate <= Number.MAX_SAFE_INTEGER ? `pass sampleRate: ${Math.round(rate)} to round it` : IGNORE_TIMES
  const problem = `${nameOf(time)} gives ${approximately(rate)} Hz, and a sample rate is a whole number above zero`
  return fail('UnsupportedError', `${problem}; ${fix}`)
}

export function findSampleRate(time: Filled | undefined, rowNumbers: Uint32Array, settings: RateSettings): number {
  const { sampleRate } = settings
  if (time === undefined || rowNumbers.length < 2) {
    const fault = time ? 'one row gives no spacing' : 'there is no time column'
    return (
      sampleRate ??
      fail('ParameterError', `sampleRate is missing and ${fault}; pass sampleRate${time ? '' : ', or timeColumn'}`)
    )
  }
  const step = meanStep(time.values)
  if (!(step > 0 && step < Infinity)) rejectUneven(time, rowNumbers)
  const stated = statedUnit(time, settings)
  return sampleRate === undefined
    ? deriveRate(time, rowNumbers, stated)
    : checkGivenRate(time, rowNumbers, sampleRate, stated, settings.statedIn)
}
