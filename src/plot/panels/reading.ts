// How the values of a result are shown: in which unit, and under what title.
import { dbOfAmplitude, dbOfPower } from '../../dsp/levels/decibels.js'
import { timeAt, type ResultData, type TimeAxis } from '../../results/data.js'
import type { Range } from '../drawing/axis.js'
import type { ColorMap } from '../drawing/colors.js'
import { withUnit } from '../drawing/text.js'
import type { FrequencyView } from './frequency-axis.js'
import type { Cells } from './heatmap.js'

export interface ResultView extends FrequencyView {
  readonly height?: number
  readonly range?: Range
  readonly colors?: ColorMap
  readonly decibels?: boolean
}

export interface Reading {
  readonly title: string
  /** Of the values as they are shown. */
  readonly unit: string
  readonly shown: (value: number) => number
  readonly isConverted: boolean
}

const MATRIX_DECIBELS = new Map([
  ['power', dbOfPower],
  ['power/Hz', dbOfPower],
  ['magnitude', dbOfAmplitude],
  ['complex', dbOfAmplitude],
])
/** Names that say only what kind of result it is, which the figure shows anyway. */
const NAMES_A_KIND = /spectr|STFT|transform|^$/i

/** The conversion to dB if the values are powers or magnitudes, which a linear scale would show as nearly all zero. */
export function decibelsOf({ unit, time, rows }: ResultData): Reading['shown'] | undefined {
  if (time) return rows?.frequencyAt && MATRIX_DECIBELS.get(unit)
  return unit === 'amplitude' ? dbOfAmplitude : unit === 'power/Hz' ? dbOfPower : undefined
}

export function readingOf(data: ResultData, { decibels = true }: ResultView): Reading {
  const held = data.complex ? 'magnitude' : data.unit
  const shown = decibels ? decibelsOf(data) : undefined
  if (!shown) return { title: withUnit(data.name, held), unit: held, shown: (value) => value, isConverted: false }
  const [quantity, unit] = held === 'power/Hz' ? ['power density', 'dB/Hz'] : [held, 'dB']
  return { title: withUnit(NAMES_A_KIND.test(data.name) ? quantity : data.name, unit), unit, shown, isConverted: true }
}

/** The times, and half a step beyond each end. Times that start at zero or later get no room before zero. */
export function windowsOf(time: TimeAxis): Cells {
  const { count, hop, sampleRate } = time
  const at = (window: number): number => timeAt(time, window)
  const [first, last] = [at(0), at(count - 1)]
  const steps = count > 1 ? [at(1) - first, last - at(count - 2)] : [hop / sampleRate, hop / sampleRate]
  const [before, after] = steps.map((step) => (step > 0 && step < Infinity ? step / 2 : first < last ? 0 : 0.5))
  return { count, at, extent: [first < 0 ? first - before : Math.max(0, first - before), last + after] }
}
