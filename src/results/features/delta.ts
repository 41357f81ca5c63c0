import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkInteger, checkOptions, reject } from '../../checks/arguments.js'
import { deltaOf } from '../../dsp/spectral/delta.js'
import { isEvenlySpaced, type WindowedData } from '../data.js'

/**
 * How a rate of change is estimated.
 *
 * @category Analysis
 * @api type
 */
export interface DeltaOptions {
  /** How many windows each estimate is fitted to: odd, and at least 3. Default 9. */
  readonly width?: number
  /** 1 for the first derivative, 2 for the second. Default 1. */
  readonly order?: 1 | 2
}

export function deltaData<Data extends WindowedData>(data: Data, options: DeltaOptions | undefined): Data {
  const { width = 9, order = 1 } = checkOptions(options, ['width', 'order'])
  checkChoice('order', order, [1, 2])
  if (checkInteger('width', width, { min: 3 }) % 2 === 0) reject('width', width, 'odd')
  if (width > data.time.count) {
    const lengths = `the result has ${counted(data.time.count, 'window')} and a width of ${width} needs that many`
    fail('MismatchError', `${lengths}; use a smaller width, a shorter hop or longer audio`)
  }
  if (data.time.times && !isEvenlySpaced(data.time.times)) {
    const fix = 'interpolate the values to even times, or make the result with a step'
    fail('MismatchError', `the times of ${data.name} are uneven, and a rate per window needs even steps; ${fix}`)
  }
  return {
    ...data,
    name: `${data.name} ${order === 1 ? 'delta' : 'delta-delta'}`,
    unit: `${data.unit || '1'}/window${order === 1 ? '' : '²'}`,
    values: deltaOf(data.values, data.rows?.count ?? 1, width, order),
  }
}
