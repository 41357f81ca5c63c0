// Curves. Each column of pixels keeps its least and its greatest value, so no peak is lost.
import { firstAtLeast } from '../../results/slicing.js'
import { clamp, projection, roomyRange, type Range } from '../drawing/axis.js'
import { lineLook, type LineLook } from '../drawing/colors.js'
import { rounded, strokedPath } from '../drawing/markup.js'
import type { Area, Drawing, LegendEntry, Point, Positions } from '../drawing/panel.js'

export interface Curve extends Positions {
  /** NaN is a gap. */
  readonly valueAt: (index: number) => number
  readonly label?: string
}

export interface ValueAxis {
  readonly title: string
  /** Default: that of the values in view. */
  readonly range?: Range
  /** How far below the greatest value the default range may reach. */
  readonly depth?: number
}

/** Points further apart than this many pixels get a dot each. */
const DOT_SPACING = 8
/** Coordinates are clamped to this many pixels, because renderers lose precision beyond it. */
const FAR = 1e4

/** The index of the first point in each column, then the end of the last. */
export function columnStarts({ count, at }: Positions, { x, width }: Pick<Area, 'x' | 'width'>): number[] {
  const place = (index: number): number => x(at(index))
  // A point on the right edge belongs to the last column.
  return Array.from({ length: width + 1 }, (_, edge) => firstAtLeast(count, place, edge < width ? edge : width + 1e-6))
}

/** The indices of the points that shape one pixel column: its first and last, which may be gaps, and its extremes. */
function keyPoints({ valueAt }: Curve, first: number, end: number): number[] {
  if (end - first <= 3) return Array.from({ length: end - first }, (_, i) => first + i)
  let [least, greatest] = [first, first]
  let [low, high] = [Infinity, -Infinity]
  for (let index = first; index < end; index++) {
    const value = valueAt(index)
    if (value < low) [least, low] = [index, value]
    if (value > high) [greatest, high] = [index, value]
  }
  return [...new Set([first, least, greatest, end - 1])].sort((a, b) => a - b)
}

/** At most four points per column, and one beyond each edge. */
export function pointsOf(curve: Curve, area: Area): Point[] {
  const starts = columnStarts(curve, area)
  const inside = starts.slice(1).flatMap((end, column) => keyPoints(curve, starts[column], end))
  return [starts[0] - 1, ...inside, starts[area.width]]
    .filter((index) => index >= 0 && index < curve.count)
    .map((index) => ({ x: area.x(curve.at(index)), value: curve.valueAt(index) }))
    .filter(({ x }) => Number.isFinite(x))
}

export function drawPoints(points: readonly Point[], y: (value: number) => number, look: LineLook): string {
  const isGap = (index: number): boolean => Number.isNaN(points[index]?.value ?? NaN)
  const isSparse = points.every(({ x }, i) => i === 0 || x - points[i - 1].x >= DOT_SPACING)
  let line = ''
  let dots = ''
  points.forEach(({ x, value }, i) => {
    if (isGap(i)) return
    const place = `${rounded(clamp(x, -FAR, FAR))} ${rounded(clamp(y(value), -FAR, FAR))}`
    line += `${isGap(i - 1) ? 'M' : ' '}${place}`
    if (isSparse || (isGap(i - 1) && isGap(i + 1))) dots += `M${place}h.01`
  })
  const { color, dashes, edge } = look
  const stroke = (ink: string, extra: number): string =>
    strokedPath(line, ink, {
      'stroke-width': 1.2 + extra,
      'stroke-linejoin': 'round',
      'stroke-linecap': 'round',
      'stroke-dasharray': dashes,
    }) + strokedPath(dots, ink, { 'stroke-width': (isSparse ? 5 : 3) + extra, 'stroke-linecap': 'round' })
  return edge ? stroke(edge, 1.8) + stroke(color, 0.4) : stroke(color, 0)
}

/** The minimum and maximum finite value, or [Infinity, -Infinity] if there is none. */
export function finiteRange(values: ArrayLike<number>): Range {
  let [low, high] = [Infinity, -Infinity]
  for (let i = 0; i < values.length; i++) {
    const value = values[i]
    if (value < low && value > -Infinity) low = value
    if (value > high && value < Infinity) high = value
  }
  return [low, high]
}

export const CURVE_DEPTH_DB = 120
const SILENCE_NOTE = 'Silence (−∞ dB)'
export const SILENCE_RANGE: Range = [-100, 0]

/** An axis for these values, and a note if none of them can be drawn. */
export function fitValueAxis(values: readonly number[], axis: ValueAxis): Pick<Drawing, 'y' | 'note'> {
  const { title, range, depth = Infinity } = axis
  const [low, high] = finiteRange(values)
  const isSilent = low > high && values.includes(-Infinity) && title.includes('(dB')
  const fitted = isSilent ? SILENCE_RANGE : roomyRange([Math.max(low, high - depth), high], 0.06)
  const noValues = values.some((value) => !Number.isNaN(value)) ? 'No finite values' : 'No values'
  return { y: { title, range: range ?? fitted }, note: isSilent ? SILENCE_NOTE : low > high ? noValues : undefined }
}

export function legendOf(curves: readonly Curve[]): LegendEntry[] {
  return curves.flatMap(({ label }, i) => (label === undefined ? [] : [{ label, ...lineLook(i) }]))
}

export function drawCurves(curves: readonly Curve[], axis: ValueAxis, area: Area): Drawing {
  const traces = curves.map((curve) => ({ label: curve.label, points: pointsOf(curve, area) }))
  const all = traces.flatMap(({ points }) => points)
  const inView = all.filter(({ x }) => x >= 0 && x <= area.width * (1 + 1e-9))
  const fitted = fitValueAxis(
    (inView.length > 1 ? inView : all).map(({ value }) => value),
    axis,
  )
  const up = projection(fitted.y, area.height)
  const marks = traces.map(({ points }, i) => drawPoints(points, (value) => area.height - up(value), lineLook(i)))
  return { ...fitted, marks: marks.join(''), traces, legend: legendOf(curves) }
}
