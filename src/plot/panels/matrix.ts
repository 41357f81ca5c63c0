// The panel of a matrix: a heatmap with a colour bar.
import { hypot } from '../../kernels/math.js'
import { windowLength, type MatrixData, type RowAxis } from '../../results/data.js'
import { firstAtLeast } from '../../results/slicing.js'
import { clamp, ticksOf, TIME_TITLE, type Axis, type Range } from '../drawing/axis.js'
import type { Area, Drawing, Panel } from '../drawing/panel.js'
import { capitalized, withUnit } from '../drawing/text.js'
import { extentOf, frequencyAxis } from './frequency-axis.js'
import * as heatmap from './heatmap.js'
import { finiteRange } from './lines.js'
import { readingOf, windowsOf, type ResultView } from './reading.js'

/** Where frequencies lie among rows that are drawn as equal steps: in proportion between the two nearest. */
function steppedPlaces({ count, scale, frequencyAt }: RowAxis, height: number): Partial<Drawing> {
  if (scale !== 'index' || !frequencyAt || count < 2) return {}
  function place(hz: number): number {
    const below = clamp(firstAtLeast(count, at, hz) - 1, 0, count - 2)
    return height * (1 - (below + 0.5 + (hz - at(below)) / (at(below + 1) - at(below))) / count)
  }
  const at = frequencyAt
  const valueAt = (y: number): number => at(clamp(Math.floor((1 - y / height) * count), 0, count - 1))
  return { places: [place], readout: { title: 'Frequency (Hz)', valueAt } }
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
  const isLevel =
    rows.frequencyAt !== undefined && (unit.startsWith('dB') || /\blog\b/.test(name)) && !name.includes('delta')
  if (complex || isLevel) return false
  const [low, high] = finiteRange(values)
  return low < 0 && (high >= 0 || name === 'MFCC')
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
    // A density that is averaged over long stretches has no deep valleys, and would use few of the colours.
    const isTight = isConverted && data.unit === 'power/Hz'
    const look = { y, title, colors, range, depth, isTight, ...(range ? {} : cepstralLook(data)) }
    return { ...heatmap.paintHeatmap(pixels, look, area), ...steppedPlaces(data.rows, height) }
  }

  const x = { title: TIME_TITLE, range: windows.extent }
  const isInHz = data.rows.frequencyAt && (data.rows.scale !== 'index' || data.rows.count > 1)
  return { description: capitalized(data.name), height, x, yUnit: isInHz ? 'Hz' : undefined, hasColorBar: true, draw }
}
