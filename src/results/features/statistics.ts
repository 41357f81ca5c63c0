// Statistics of results. NaN marks a missing value, so all of them pass over it.
import { allocatePlane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkBoolean, checkChoice, checkOptions } from '../../checks/arguments.js'
import { percentileInPlace } from '../../dsp/levels/percentile.js'
import { precisionOfValues } from '../../dsp/spectral/numeric.js'
import type { Floats, MatrixData, SpectrumData, WindowedData } from '../data.js'

/**
 * How a row or a window of a matrix becomes one number.
 *
 * @category Analysis
 * @api type
 */
export type MatrixStatistic = 'mean' | 'median' | 'max' | 'sum'

/**
 * Options of {@link FeatureMatrix.standardize}.
 *
 * @category Analysis
 * @api type
 */
export interface StandardizeOptions<V extends boolean = boolean> {
  /** Whether each row is also divided by its standard deviation. Default true. */
  readonly variance?: V
}

/** It gets at least one value, and may reorder them. */
type Statistic = (values: Floats) => number

function sum(values: Floats): number {
  let total = 0
  for (let i = 0; i < values.length; i++) total += values[i]
  return total
}

function extreme(values: Floats, sign: 1 | -1): number {
  let best = values[0]
  for (let i = 1; i < values.length; i++) if (sign * values[i] > sign * best) best = values[i]
  return best
}

export const STATISTICS = {
  sum,
  mean: (values) => sum(values) / values.length,
  median: (values) => percentileInPlace(values, 50),
  min: (values) => extreme(values, -1),
  max: (values) => extreme(values, 1),
} satisfies Record<string, Statistic>

/** Fills `scratch` from every `stride`-th value, starting at `first`, and gives the part that is not NaN. */
function gather(values: Floats, first: number, stride: number, scratch: Floats): Floats {
  let count = 0
  for (let i = 0; i < scratch.length; i++) {
    const value = values[first + i * stride]
    if (!Number.isNaN(value)) scratch[count++] = value
  }
  return count === scratch.length ? scratch : scratch.subarray(0, count)
}

const allocateLike = (values: Floats, length: number): Floats => allocatePlane(precisionOfValues(values), length)
const orNaN = (statistic: Statistic, defined: Floats): number => (defined.length > 0 ? statistic(defined) : NaN)

/** NaN if all the values are. */
export function statisticOf(values: Floats, statistic: Statistic): number {
  return orNaN(statistic, gather(values, 0, 1, allocateLike(values, values.length)))
}

/** One number for each row or each window, with its name. */
function reduce(data: MatrixData, name: MatrixStatistic, each: 'row' | 'window'): { name: string; values: Floats } {
  const statistic = STATISTICS[checkChoice('statistic', name, ['mean', 'median', 'max', 'sum'])]
  const { values, rows, time } = data
  const result = allocateLike(values, each === 'row' ? rows.count : time.count)
  const scratch = allocateLike(values, values.length / result.length)
  for (let i = 0; i < result.length; i++) {
    const defined = each === 'row' ? gather(values, i, rows.count, scratch) : gather(values, i * rows.count, 1, scratch)
    result[i] = orNaN(statistic, defined)
  }
  return { name: `${name} of ${data.name}`, values: result }
}

export function overTimeData(data: MatrixData, statistic: MatrixStatistic): SpectrumData {
  const { frequencyAt } = data.rows
  if (!frequencyAt) {
    const fix = 'take one row at a time, as in row(0).mean()'
    fail('MismatchError', `the rows of ${data.name} are not frequencies, so they make no spectrum; ${fix}`)
  }
  return { ...reduce(data, statistic, 'row'), unit: data.unit, rows: { ...data.rows, frequencyAt } }
}

export function overRowsData(data: MatrixData, statistic: MatrixStatistic): WindowedData {
  return { ...reduce(data, statistic, 'window'), unit: data.unit, time: data.time }
}

/** The population's. Scaled by `range` first, so that the squares neither overflow nor underflow. */
function deviationOf(values: Floats, mean: number, range: number): number {
  let squares = 0
  for (let i = 0; i < values.length; i++) {
    const offset = (values[i] - mean) / range
    squares += offset * offset
  }
  return range * Math.sqrt(squares / values.length)
}

export function standardizedData(data: MatrixData, options: StandardizeOptions | undefined): MatrixData {
  const { variance = true } = checkOptions(options, ['variance'])
  checkBoolean('variance', variance)
  const { name, values: source, rows, time } = data
  const values = allocateLike(source, source.length)
  const scratch = allocateLike(source, time.count)
  for (let row = 0; row < rows.count; row++) {
    const defined = gather(source, row, rows.count, scratch)
    const range = STATISTICS.max(defined) - STATISTICS.min(defined)
    if (defined.length > 0 && !Number.isFinite(range)) {
      fail(
        'MismatchError',
        `row ${row} of ${name} holds an infinity, so it has no mean; make it a number or NaN with map()`,
      )
    }
    // The rounding in the mean of a constant row must not be scaled up to ±1.
    const mean = range === 0 ? defined[0] : STATISTICS.mean(defined)
    const scale = variance && range > 0 ? deviationOf(defined, mean, range) : 1
    for (let at = row; at < values.length; at += rows.count) values[at] = (source[at] - mean) / scale
  }
  return {
    name: `${variance ? 'standardized' : 'centred'} ${name}`,
    unit: variance ? '' : data.unit,
    values,
    time,
    rows,
  }
}
