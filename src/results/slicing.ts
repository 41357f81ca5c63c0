import { allocatePlane } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkNumber } from '../checks/arguments.js'
import { precisionOfValues } from '../dsp/spectral/numeric.js'
import {
  timeAt,
  windowLength,
  type Origin,
  type ResultData,
  type RowAxis,
  type TimeAxis,
  type WindowedData,
} from './data.js'

type Position = (index: number) => number

const short = (value: number): number => Number(value.toPrecision(6))

/** `0 to 1.5 s` */
export function describeSpan(count: number, at: Position, unit: string): string {
  return `${short(at(0))} to ${short(at(count - 1))} ${unit}`
}

/** The first of `count` rising positions that is at least `bound`, or `count`. */
export function firstAtLeast(count: number, at: Position, bound: number): number {
  let [low, high] = [0, count]
  while (low < high) {
    const middle = Math.floor((low + high) / 2)
    if (at(middle) < bound) low = middle + 1
    else high = middle
  }
  return low
}

function indicesWithin(count: number, at: Position, from: number, to: number, unit: string): [number, number] {
  const [first, end] = [firstAtLeast(count, at, from), firstAtLeast(count, at, to)]
  if (first < end) return [first, end]
  const asked = `${from} ${unit} to ${to === Infinity ? 'the end' : `${to} ${unit}`}`
  const fix = `the result goes from ${describeSpan(count, at, unit)}, so widen the range`
  return fail('ParameterError', `nothing lies in the range ${asked}; ${fix}`)
}

/** The windows centred from `start` up to `end` seconds, and the index of the first. */
export function sliceTimeAxis(time: TimeAxis, start: unknown, end: unknown): [TimeAxis, number] {
  const [from, to] = [checkNumber('start', start), end === undefined ? Infinity : checkNumber('end', end)]
  const [first, last] = indicesWithin(time.count, (window) => timeAt(time, window), from, to, 's')
  const count = last - first
  const sliced = { ...time, count, firstCenter: time.firstCenter + first * time.hop }
  if (time.times) return [{ ...sliced, times: time.times.subarray(first, last) }, first]
  if (Number.isInteger(time.hop) && Number.isInteger(2 * time.firstCenter)) return [sliced, first]
  // Counting fractions of a frame from a new start would round differently.
  return [{ ...sliced, times: Float64Array.from({ length: count }, (_, i) => timeAt(time, first + i)) }, first]
}

/** The audio of a slice runs from the centre of the first window kept to that of the window after the last. */
export function sliceOrigin(origin: Origin, skipped: number, count: number): Origin {
  const { synthesis } = origin
  if (count === synthesis.count) return origin
  const { start, hop, weights, frameCount } = synthesis
  const centerOf = (window: number): number =>
    Math.min(frameCount, start + window * hop + Math.floor(weights.length / 2))
  const from = skipped === 0 ? 0 : centerOf(skipped)
  const to = skipped + count === synthesis.count ? frameCount : centerOf(skipped + count)
  const kept = { ...synthesis, count, start: start + skipped * hop - from, frameCount: to - from }
  return { ...origin, synthesis: kept, padMode: undefined }
}

/** The values of those windows, sharing storage. */
export function sliceWindows<Data extends WindowedData>(data: Data, start: unknown, end: unknown): Data {
  const [time, first] = sliceTimeAxis(data.time, start, end)
  return {
    ...data,
    time,
    origin: data.origin && sliceOrigin(data.origin, first, time.count),
    values: data.values.subarray(first * windowLength(data), (first + time.count) * windowLength(data)),
  }
}

/** The rows centred from `low` up to `high` Hz. */
export function sliceRows<Data extends ResultData & { readonly rows: RowAxis }>(
  data: Data,
  low: unknown,
  high: unknown,
): Data {
  const { rows, values, name } = data
  const { frequencyAt } = rows
  if (!frequencyAt) fail('MismatchError', `the rows of ${name} are not frequencies; pick one with row()`)
  const [from, to] = [checkNumber('low', low), high === undefined ? Infinity : checkNumber('high', high)]
  const [first, end] = indicesWithin(rows.count, frequencyAt, from, to, 'Hz')
  const count = end - first
  if (count === rows.count) return data
  const runCount = values.length / rows.count
  const kept = allocatePlane(precisionOfValues(values), runCount * count)
  for (let run = 0; run < runCount; run++) {
    kept.set(values.subarray(run * rows.count + first, run * rows.count + end), run * count)
  }
  const { scale, title, bandsPerOctave } = rows
  const axis = { count, scale, title, bandsPerOctave, frequencyAt: (row: number) => frequencyAt(first + row) }
  return { ...data, values: kept, rows: axis }
}
