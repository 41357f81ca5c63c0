// Panels for what an analysis gives.
import {
  timeAt,
  windowLength,
  type MatrixData,
  type ResultData,
  type RowAxis,
  type TimeAxis,
} from '../../results/data.js'
import { dbOfAmplitude, dbOfPower } from '../../dsp/levels/decibels.js'
import { hypot } from '../../kernels/math.js'
import { ticksOf, TIME_TITLE, type Axis, type Range } from '../drawing/axis.js'
import type { ColorMap } from '../drawing/colors.js'
import type { Area, Drawing, Panel } from '../drawing/panel.js'
import { capitalized, withUnit } from '../drawing/text.js'
import { extentOf, frequencyAxis, type FrequencyView } from './frequency-axis.js'
import * as heatmap from './heatmap.js'
import { CURVE_DEPTH_DB, drawCurves, finiteRange } from './lines.js'

export interface ResultView extends FrequencyView {
  readonly height?: number
  readonly range?: Range
  readonly colors?: ColorMap
  readonly decibels?: boolean
}

interface Reading {
  readonly title: string
  readonly shown: (value: number) => number
  readonly isConverted: boolean
}

const MATRIX_DECIBELS: Readonly<Record<string, Reading['shown']>> = {
  power: dbOfPower,
  magnitude: dbOfAmplitude,
  complex: dbOfAmplitude,
}

/** The conversion to dB if the values are powers or magnitudes, which a linear scale would show as nearly all zero. */
export function decibelsOf({ unit, time, rows }: ResultData): Reading['shown'] | undefined {
  if (time) return rows?.frequencyAt && MATRIX_DECIBELS[unit]
  return unit === 'amplitude' ? dbOfAmplitude : unit === 'power/Hz' ? dbOfPower : undefined
}

function readingOf(data: ResultData, { decibels = true }: ResultView): Reading {
  const unit = data.complex ? 'magnitude' : data.unit
  const shown = decibels ? decibelsOf(data) : undefined
  if (!shown) return { title: withUnit(data.name, unit), shown: (value) => value, isConverted: false }
  return { title: unit === 'power/Hz' ? 'Power density (dB/Hz)' : withUnit(unit, 'dB'), shown, isConverted: true }
}

function windowsOf(time: TimeAxis): heatmap.Cells {
  const at = (window: number): number => timeAt(time, window)
  return { count: time.count, at, extent: [Math.max(0, at(-0.5)), at(time.count - 0.5)] }
}

export function seriesPanel(data: ResultData, time: TimeAxis, { height = 150, range }: ResultView): Panel {
  const windows = windowsOf(time)
  const curve = { ...windows, valueAt: (window: number) => data.values[window] }
  return {
    description: capitalized(data.name),
    height,
    x: { title: TIME_TITLE, range: windows.extent },
    draw: (area) => drawCurves([curve], { title: withUnit(data.name, data.unit), range }, area),
  }
}

export function binsPanel(data: ResultData, frequencyAt: (bin: number) => number, view: ResultView): Panel {
  const { height = 240, range, scale = 'log' } = view
  const { title, shown } = readingOf(data, view)
  const bins = { count: data.values.length, at: frequencyAt }
  const extent: Range = bins.count > 1 ? [bins.at(0), bins.at(bins.count - 1)] : extentOf(bins, scale)
  const curve = { ...bins, valueAt: (bin: number) => shown(data.values[bin]) }
  const depth = title.includes('(dB') ? CURVE_DEPTH_DB : undefined
  return {
    description: capitalized(data.name),
    height,
    x: frequencyAxis(bins, extent, { ...view, scale }),
    draw: (area) => drawCurves([curve], { title, range, depth }, area),
  }
}

function steppedRows({ count, title, labelAt, frequencyAt }: RowAxis, height: number): [heatmap.Cells, Axis] {
  const extent: Range = [-0.5, count - 0.5]
  const nameOf = labelAt ?? (frequencyAt && ((row: number) => String(Number(frequencyAt(row).toPrecision(3)))))
  const ticks = nameOf
    ? Array.from({ length: count }, (_, row) => ({ value: row, label: nameOf(row) }))
    : ticksOf({ title, range: extent }, height, 40, () => 0).filter(({ value }) => Number.isInteger(value))
  const unit = frequencyAt && !labelAt ? 'Hz' : ''
  return [
    { count, at: (row) => row, extent },
    { title: withUnit(title, unit), range: extent, ticks },
  ]
}

function rowsOf(rows: RowAxis, height: number, view: ResultView): [heatmap.Cells, Axis] {
  if (rows.scale === 'index' || !rows.frequencyAt) return steppedRows(rows, height)
  const bins = { count: rows.count, at: rows.frequencyAt }
  const extent = extentOf(bins, rows.scale)
  return [{ ...bins, extent }, frequencyAxis(bins, extent, { ...view, scale: view.scale ?? rows.scale })]
}

function windowPooler(data: MatrixData, pooling: heatmap.Pooling): heatmap.Heatmap['poolWindows'] {
  const { values, rows, complex } = data
  const pooled = new Float64Array(rows.count)
  const length = windowLength(data)
  return (first, end) => {
    pooled.fill(NaN)
    for (let start = first * length; start < end * length; start += length) {
      for (let row = 0, at = start; row < pooled.length; row++, at++) {
        pooled[row] = pooling(pooled[row], complex ? hypot(values[at], values[at + pooled.length]) : values[at])
      }
    }
    return pooled
  }
}

/** Whether to centre the colour scale on zero. Logarithmic levels may be negative, but zero is not their centre. */
function isSigned({ name, unit, values, rows, complex }: MatrixData): boolean {
  const isLevel = rows.frequencyAt !== undefined && (unit === 'dB' || /\blog\b/.test(name)) && !name.includes('delta')
  if (complex || isLevel) return false
  return finiteRange(values)[0] < 0
}

/** Coefficient 0 of an MFCC is the overall level, several times the size of the others, and would leave them all pale. */
function cepstralLook({ name, values, rows }: MatrixData): Partial<heatmap.HeatmapLook> {
  if (name !== 'MFCC' || rows.count < 2) return {}
  // `shape` starts at 1 because in silence the other coefficients are rounding noise, which must not fill the scale.
  let level = 0
  let shape = 1
  values.forEach((value, i) => {
    if (i % rows.count === 0) level = Math.max(level, Math.abs(value))
    else shape = Math.max(shape, Math.abs(value))
  })
  return level > shape ? { fitted: [-shape, shape], title: 'MFCC (row 0 off scale)' } : {}
}

export function matrixPanel(data: MatrixData, view: ResultView): Panel {
  const { height = data.rows.count <= 24 ? 180 : 240, range } = view
  const windows = windowsOf(data.time)
  const [rows, y] = rowsOf(data.rows, height, view)
  const { title, shown, isConverted } = readingOf(data, view)

  function draw(area: Area): Drawing {
    const signed = isSigned(data)
    const { colors = signed ? 'diverging' : 'magma' } = view
    // Phases keep the first value, since the maximum of many angles is always close to π.
    const pooling =
      data.unit === 'radians' ? heatmap.keepFirst : signed ? heatmap.keepFurthestFromZero : heatmap.keepGreatest
    const pixels = heatmap.poolIntoPixels(
      { windows, rows, y, poolWindows: windowPooler(data, pooling), pooling, shown },
      area,
    )
    const depth = isConverted ? heatmap.HEATMAP_DEPTH_DB : undefined
    const look = { y, title, colors, range, depth, ...(range ? {} : cepstralLook(data)) }
    return heatmap.paintHeatmaps([pixels], look, area)[0]
  }

  const x = { title: TIME_TITLE, range: windows.extent }
  return { description: capitalized(data.name), height, x, hasColorBar: true, draw }
}
