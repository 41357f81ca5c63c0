// Panels for one or more series, or spectra, on one axis.
import { fail } from '../../base/errors.js'
import type { MatrixData, ResultData, SpectrumData, WindowedData } from '../../results/data.js'
import { spanning, TIME_TITLE, type Range } from '../drawing/axis.js'
import type { Panel } from '../drawing/panel.js'
import { capitalized, withUnit } from '../drawing/text.js'
import { bandsAxis, drawBars } from './bands.js'
import { extentOf, frequencyAxis } from './frequency-axis.js'
import { CURVE_DEPTH_DB, drawCurves, type Curve } from './lines.js'
import { readingOf, windowsOf, type ResultView } from './reading.js'

/** A curve over time, with what it measures. */
export interface TimeCurve extends Curve {
  readonly name: string
  readonly unit: string
  readonly extent: Range
}

/** The curve of a series, or one for each row of a matrix. Each is labelled with its name. */
export function timeCurvesOf({ name, unit, values, time, rows }: WindowedData | MatrixData): TimeCurve[] {
  const length = rows?.count ?? 1
  return Array.from({ length }, (_, row) => {
    const label = rows ? (rows.labelAt?.(row) ?? `${name} row ${row}`) : name
    return { ...windowsOf(time), name, unit, label, valueAt: (window: number) => values[window * length + row] }
  })
}

/** The one unit of things that share an axis. One with no unit goes with any. */
function sharedUnit(things: readonly { unit: string }[]): string {
  const [unit = '', other] = new Set(things.map((thing) => thing.unit).filter(Boolean))
  if (other === undefined) return unit
  const fix = 'convert one, or give each its own axis with stack([plot(a), plot(b)])'
  return fail('MismatchError', `values in '${unit}' and in '${other}' cannot share an axis; ${fix}`)
}

/** The title of an axis that these share. */
export function sharedTitle(things: readonly { name: string; unit: string }[]): string {
  const isOneName = things.every(({ name }) => name === things[0].name)
  return withUnit(isOneName ? things[0].name : 'value', sharedUnit(things))
}

/** Names for a legend. Those that repeat are numbered, so that they can be told apart. */
export function distinctLabels(names: readonly string[]): string[] {
  return names.map((name, i) => (names.indexOf(name) === names.lastIndexOf(name) && name ? name : `${name} ${i + 1}`))
}

const describeAll = (things: readonly Pick<ResultData, 'name'>[]): string =>
  capitalized([...new Set(things.map(({ name }) => name))].join(', '))

/** With no `labels` there is no legend. */
export function seriesPanel(series: readonly TimeCurve[], view: ResultView, labels?: readonly string[]): Panel {
  const { height = series.length > 1 ? 200 : 150, range } = view
  const curves = series.map((curve, i) => ({ ...curve, label: labels?.[i] }))
  const title = sharedTitle(series)
  return {
    description: describeAll(series),
    height,
    x: { title: TIME_TITLE, range: spanning(series.map(({ extent }) => extent)) },
    yUnit: sharedUnit(series),
    draw: (area) => drawCurves(curves, { title, range }, area),
  }
}

/** Octave bands are bars, if all the spectra have bands of one width. */
export function spectraPanel(spectra: readonly SpectrumData[], view: ResultView, labels?: readonly string[]): Panel {
  const readings = spectra.map((data) => readingOf(data, view))
  const unit = sharedUnit(readings)
  const title = readings.every((each) => each.title === readings[0].title) ? readings[0].title : withUnit('value', unit)
  const curves = spectra.map(({ rows, values }, i) => {
    const valueAt = (bin: number): number => readings[i].shown(values[bin])
    return { count: rows.count, at: rows.frequencyAt, valueAt, label: labels?.[i] }
  })
  const [lowest] = curves.toSorted((a, b) => a.at(0) - b.at(0))
  const { height = 240, range, scale = lowest.at(0) < 0 ? 'linear' : 'log' } = view
  const y = { title, range, depth: unit.startsWith('dB') ? CURVE_DEPTH_DB : undefined }
  const panel = { description: describeAll(spectra), height }
  const perOctave = spectra[0].rows.bandsPerOctave
  if (perOctave && spectra.every(({ rows }) => rows.bandsPerOctave === perOctave)) {
    const x = bandsAxis(curves, perOctave, { ...view, scale })
    return { ...panel, x, draw: (area) => drawBars(curves, perOctave, y, area) }
  }
  const ends = spanning(curves.map(({ count, at }) => [at(0), at(count - 1)]))
  const x = frequencyAxis(lowest, ends[0] < ends[1] ? ends : extentOf({ ...lowest, count: 1 }, scale), {
    ...view,
    scale,
  })
  return { ...panel, x, draw: (area) => drawCurves(curves, y, area) }
}
