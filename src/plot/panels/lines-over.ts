// Series drawn over a waveform or a heatmap.
import { fail } from '../../base/errors.js'
import { projection } from '../drawing/axis.js'
import { lineLook } from '../drawing/colors.js'
import { placesOf, type Area, type Drawing, type Panel } from '../drawing/panel.js'
import { distinctLabels, sharedTitle, type TimeCurve } from './curves.js'
import { drawPoints, finiteRange, fitValueAxis, pointsOf } from './lines.js'

/** They stand out from a blue waveform, and with a dark edge from every colour map. */
const OVER_WAVEFORM = ['#e69f00', '#000000', '#cc79a7', '#009e73', '#d55e00', '#999999', '#56b4e9', '#f0e442']
const OVER_PICTURE = ['#22d3ee', '#7ddf3a', '#f0e442', '#ff8ad8', '#c8c8c8', '#56b4e9', '#e69f00', '#009e73']

function reachOf({ count, valueAt }: TimeCurve): number {
  let reach = 0
  for (let i = 0; i < count; i++) if (Number.isFinite(valueAt(i))) reach = Math.max(reach, Math.abs(valueAt(i)))
  return reach
}

/** A series with no unit is taken for frequencies if it goes beyond 1, and for levels if it does not. */
function fitsAxis(line: TimeCurve, { yUnit, yLabel }: Panel): boolean {
  if (line.unit !== '') return line.unit === yUnit || Boolean(yLabel?.endsWith(`(${line.unit})`))
  return yUnit === (reachOf(line) > 1 ? 'Hz' : 'amplitude')
}

/** Lines in the unit of the panel's own axis go on it. The others get a second axis, on the right. */
export function withLines(panel: Panel, lines: readonly TimeCurve[]): Panel {
  if (lines.length === 0) return panel
  const isOnOwnAxis = lines.map((line) => fitsAxis(line, panel))
  const others = lines.filter((_, i) => !isOnOwnAxis[i])
  const [unit, otherUnit] = new Set(others.map((line) => line.unit).filter(Boolean))
  if (otherUnit !== undefined) {
    const fix = 'give one its own figure with stack([figure, plot(series)])'
    fail('MismatchError', `lines in '${unit}' and in '${otherUnit}' would each need a second axis; ${fix}`)
  }
  const labels = distinctLabels(lines.map(({ label = '' }) => label))

  function draw(area: Area): Drawing {
    const traces = lines.map((line, i) => ({ label: labels[i], unit: line.unit, points: pointsOf(line, area) }))
    const valuesOn = (isOwn: boolean): number[] =>
      traces
        .flatMap(({ points }, i) => (isOnOwnAxis[i] === isOwn ? points : []))
        .flatMap(({ x, value }) => (x >= 0 && x <= area.width ? [value] : []))
    const drawing = panel.draw({ ...area, lineRange: finiteRange(valuesOn(true)) })
    const secondY = others.length > 0 ? fitValueAxis(valuesOn(false), { title: sharedTitle(others) }).y : undefined
    const up = projection(secondY ?? drawing.y, area.height)
    const looks = lines.map((_, i) => lineLook(i, drawing.colorBar ? OVER_PICTURE : OVER_WAVEFORM))
    const marks = traces.flatMap(({ points }, i) => {
      const places = isOnOwnAxis[i] ? placesOf(drawing, area) : [(value: number) => area.height - up(value)]
      return places.map((y) => drawPoints(points, y, { ...looks[i], edge: drawing.colorBar ? '#000' : '#fff' }))
    })
    const legend = looks.map((look, i) => ({
      ...look,
      label: isOnOwnAxis[i] ? labels[i] : `${labels[i]} (right axis)`,
    }))
    return {
      ...drawing,
      secondY,
      traces,
      marks: drawing.marks + marks.join(''),
      legend: [...(drawing.legend ?? []), ...legend],
    }
  }
  return { ...panel, hasSecondAxis: others.length > 0, draw }
}
