// The axes of a result that is made from the user's own numbers.
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkNumber, checkNumbers, type Bounds } from '../../checks/arguments.js'
import { melOfHz, MEL_SCALES } from '../../dsp/spectral/scales.js'
import { log } from '../../kernels/math.js'
import { isEvenlySpaced, timeAt, type FrequencyAxis, type RowAxis, type RowScale, type TimeAxis } from '../data.js'

/** Steps are tried as whole numbers of ticks, down to nanoseconds. */
const MAX_TICKS_PER_SECOND = 1e9

function checkPositions(name: string, list: unknown, count: number, noun: string, bounds?: Bounds): Float64Array {
  const positions = checkNumbers(name, list, bounds)
  if (positions.length !== count) {
    fail('ParameterError', `${name} has ${positions.length} for ${counted(count, noun)}; give one for each`)
  }
  const fall = positions.findIndex((position, index) => index > 0 && position <= positions[index - 1])
  if (fall < 0) return positions
  const problem = `${name}[${fall}] is ${positions[fall]}, after ${positions[fall - 1]}`
  return fail('ParameterError', `${problem}, and each must be greater than the last; sort them and drop repeats`)
}

/** Counts in decimal ticks where it can, so that the fourth time at a step of 0.1 is 0.3 and not 0.30000000000000004. */
function steppedTimes(count: number, start: number, step: number): TimeAxis {
  for (let sampleRate = 1; sampleRate <= MAX_TICKS_PER_SECOND; sampleRate *= 10) {
    const hop = Math.round(step * sampleRate)
    const firstCenter = Math.round(start * sampleRate)
    const isExact = hop / sampleRate === step && firstCenter / sampleRate === start
    if (isExact && Number.isSafeInteger(Math.abs(firstCenter) + count * hop))
      return { count, sampleRate, hop, firstCenter }
  }
  return { count, sampleRate: 1, hop: step, firstCenter: start }
}

function listedTimes(times: Float64Array): TimeAxis {
  const count = times.length
  const meanStep = (times[count - 1] - times[0]) / Math.max(1, count - 1)
  const even = steppedTimes(count, times[0], meanStep)
  return count > 1 && times.every((time, window) => time === timeAt(even, window)) ? even : { ...even, times }
}

/** Far from zero, floats are too coarse to tell close times apart. */
export function checkDistinct(time: TimeAxis): TimeAxis {
  for (let window = 0, last = -Infinity; window < time.count; window++) {
    const next = timeAt(time, window)
    if (!(next > last && next < Infinity)) {
      fail('ParameterError', `times near ${next} s are too large for steps this small; count from a nearer start`)
    }
    last = next
  }
  return time
}

/** `noun` is what there are `count` of. */
export function checkTimes(
  { times, step, start }: { readonly times?: unknown; readonly step?: unknown; readonly start?: unknown },
  count: number,
  noun: string,
): TimeAxis {
  if (times !== undefined) {
    if (step === undefined && start === undefined) return listedTimes(checkPositions('times', times, count, noun))
    fail('ParameterError', 'times is given with step or start; give either times, or step and start')
  }
  if (step === undefined)
    fail('ParameterError', 'the times are missing; give times, or the step between them, in seconds')
  const first = start === undefined ? 0 : checkNumber('start', start)
  return checkDistinct(steppedTimes(count, first, checkNumber('step', step, { above: 0 })))
}

function scaleOf(frequencies: Float64Array): RowScale {
  const isEvenIn = (warp: (hz: number) => number): boolean => isEvenlySpaced(frequencies.map((hz) => warp(hz)))
  if (isEvenlySpaced(frequencies)) return 'linear'
  if (frequencies[0] > 0 && isEvenIn(log)) return 'log'
  return MEL_SCALES.some((scale) => isEvenIn((hz) => melOfHz(hz, scale))) ? 'mel' : 'index'
}

export function checkFrequencies(list: unknown, count: number, noun: string): FrequencyAxis {
  const frequencies = checkPositions('frequencies', list, count, noun, { min: 0 })
  return { count, scale: scaleOf(frequencies), title: 'frequency', frequencyAt: (row) => frequencies[row] }
}

export function plainRows(count: number): RowAxis {
  return { count, scale: 'index', title: 'row' }
}
