// Fractional-octave bands, as bars. The bands are those of IEC 61260-1, where an octave is a ratio of 10^0.3.
import { exp, log } from '../../kernels/math.js'
import { clamp, projection, spanning, type Axis, type AxisScale, type Range } from '../drawing/axis.js'
import { lineLook } from '../drawing/colors.js'
import { element, rounded } from '../drawing/markup.js'
import type { Area, Drawing } from '../drawing/panel.js'
import { formatNumber } from '../drawing/text.js'
import { frequencyAxis, type FrequencyView } from './frequency-axis.js'
import { finiteRange, fitValueAxis, legendOf, type Curve, type ValueAxis } from './lines.js'

const LOG_OCTAVE = 0.3 * Math.LN10
/** The names of the ten third-octave bands in a decade. */
const NOMINAL_THIRDS = [1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8]
/** The share of a band's width that is left empty. */
const GAP = 0.16

const octavesAbove1k = (hz: number): number => log(hz / 1000) / LOG_OCTAVE
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 0.01
const centersOf = ({ count, at }: Curve): number[] => Array.from({ length: count }, (_, band) => at(band))

function edgesOf(center: number, perOctave: number): Range {
  const half = exp(LOG_OCTAVE / perOctave / 2)
  return [center / half, center * half]
}

/** The rounded frequency by which a band is known, such as 31.5 or 1.25k. */
function nominalLabel(center: number): string {
  const thirds = 3 * octavesAbove1k(center)
  const decade = Math.floor(Math.round(thirds) / 10)
  const nominal = isWhole(thirds)
    ? Number(`${NOMINAL_THIRDS[Math.round(thirds) - 10 * decade]}e${decade + 3}`)
    : Number(center.toPrecision(center.toExponential() < '5' ? 3 : 2))
  return nominal >= 1000 ? `${formatNumber(nominal / 1000)}k` : formatNumber(nominal)
}

export function bandsAxis(
  curves: readonly Curve[],
  perOctave: number,
  view: FrequencyView & { scale: AxisScale },
): Axis {
  const centers = curves.flatMap(centersOf)
  const axis = frequencyAxis(curves[0], spanning(centers.map((center) => edgesOf(center, perOctave))), view)
  // Where labels would overlap the earlier wins, so whole octaves go first, and every other one of them before the rest.
  const rank = (hz: number): number => -Number(isWhole(octavesAbove1k(hz))) - Number(isWhole(octavesAbove1k(hz) / 2))
  const ticks = centers.sort((a, b) => rank(a) - rank(b)).map((value) => ({ value, label: nominalLabel(value) }))
  return { ...axis, ticks }
}

/** Several curves stand side by side in each band. */
export function drawBars(curves: readonly Curve[], perOctave: number, values: ValueAxis, area: Area): Drawing {
  const { x, width, height } = area
  const traces = curves.map((curve) => ({
    label: curve.label,
    points: centersOf(curve).map((center, band) => ({ x: x(center), value: curve.valueAt(band) })),
  }))
  const inView = traces.flatMap(({ points }) => points.filter((point) => point.x >= 0 && point.x <= width))
  const levels = inView.map(({ value }) => value)
  // Levels in dB have no natural zero, so their bars rise from the foot of the axis, which is below the least of them.
  const isLevel = values.depth !== undefined
  const [low, high] = finiteRange(levels)
  const foot = isLevel ? low - Math.max(5, (high - low) / 10) : 0
  const fitted = fitValueAxis(low <= high ? [...levels, foot] : levels, values)
  const up = projection(fitted.y, height)
  const yOf = (value: number): number => rounded(height - clamp(up(value), 0, height))
  const base = isLevel ? height : yOf(0)
  const marks = curves.map((curve, i) => {
    const bars = centersOf(curve).map((center, band) => {
      const [left, right] = edgesOf(center, perOctave).map(x)
      const top = yOf(curve.valueAt(band))
      if (Number.isNaN(top) || right < 0 || left > width) return ''
      const across = ((right - left) * (1 - GAP)) / curves.length
      const start = rounded(left + ((right - left) * GAP) / 2 + i * across)
      return `M${start} ${top}h${rounded(across)}V${base}H${start}z`
    })
    const { color, dashes } = lineLook(i)
    return element('path', { d: bars.join(''), fill: color, opacity: dashes && '0.5' })
  })
  return {
    ...fitted,
    marks: marks.join(''),
    traces,
    legend: legendOf(curves).map((entry) => ({ ...entry, isBox: true })),
  }
}
