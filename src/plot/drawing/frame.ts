// Draws the grid, border, axes, colour bar and legend of a panel. Coordinates are relative to its plotting area.
import { projection, ticksOf, type Axis, type Tick } from './axis.js'
import { FAINT_INK, GRID, INK, shadedImage, SHADES } from './colors.js'
import { element, rounded, strokedPath, textElement } from './markup.js'
import type { Area, Drawing, LegendEntry } from './panel.js'
import { FONT_SIZE, textWidth, truncated, wrapText } from './text.js'

export const TICK_SIZE = 11
const TICK_LENGTH = 4
const LINE_HEIGHT = 13
const BAR_GAP = 12
const BAR_WIDTH = 12
const SWATCH_WIDTH = 16
/** About how many pixels lie between the ticks of a horizontal axis. */
export const TICK_SPACING = 85

interface PlacedTick extends Tick {
  readonly at: number
}

/** Snaps a coordinate to the middle of a pixel, where a thin line renders sharply. */
const sharp = (at: number, length: number): number => Math.min(length - 1, Math.floor(at)) + 0.5

export function horizontalTicks(axis: Axis, { x, width }: Area): PlacedTick[] {
  const ticks = ticksOf(axis, width, TICK_SPACING, (label) => textWidth(label, TICK_SIZE) + 12)
  return ticks.map((tick) => ({ ...tick, at: sharp(x(tick.value), width) }))
}

export function verticalTicks(axis: Axis, height: number): PlacedTick[] {
  const y = projection(axis, height)
  const ticks = ticksOf(axis, height, 40, () => LINE_HEIGHT)
  return ticks.map((tick) => ({ ...tick, at: sharp(Math.max(0, height - y(tick.value)), height) }))
}

export function drawGrid(columns: readonly PlacedTick[], rows: readonly PlacedTick[], { width, height }: Area): string {
  const uprights = columns.map(({ at }) => `M${at} 0v${height}`).join('')
  return (
    strokedPath(uprights, GRID, { class: 'grid' }) +
    strokedPath(rows.map(({ at }) => `M0 ${at}h${width}`).join(''), GRID)
  )
}

export function drawBorder(x: number, width: number, height: number): string {
  return element('rect', { x: x - 0.5, y: -0.5, width: width + 1, height: height + 1, fill: 'none', stroke: INK })
}

/** Without a `title`, the tick labels are omitted too, because the panel below shows them. */
export function drawHorizontalAxis(ticks: readonly PlacedTick[], title: string | undefined, area: Area): string {
  const { width, height } = area
  const marks = strokedPath(ticks.map(({ at }) => `M${at} ${height}v${TICK_LENGTH + 1}`).join(''), INK, {
    class: 'ticks',
  })
  if (title === undefined) return marks
  const labels = ticks.map(({ at, label }) => textElement('text', label, { x: at, y: height + 18 }))
  const name = textElement('text', truncated(title, width + 40, FONT_SIZE), {
    x: width / 2,
    y: height + 36,
    'font-size': FONT_SIZE,
  })
  return (
    marks + element('g', { 'text-anchor': 'middle', 'font-size': TICK_SIZE, class: 'tick-labels' }, [...labels, name])
  )
}

/** `side` is -1 for an axis whose labels go left of `x`, and 1 for right. The title is centred on `titleX`. */
export function drawVerticalAxis(axis: Axis, height: number, x: number, side: -1 | 1, titleX: number): string {
  const ticks = verticalTicks(axis, height)
  const marks = ticks.map(({ at }) => `M${x} ${at}h${side * (TICK_LENGTH + 1)}`).join('')
  const labels = ticks.map(({ at, label }) => textElement('text', label, { x: x + side * 8, y: at + 4 }))
  const lines = wrapText(axis.label ?? axis.title, height + 16, FONT_SIZE, 2)
  const title = lines.map((line, i) =>
    textElement('text', line, { y: 4 + (i - (lines.length - 1) / 2) * LINE_HEIGHT, 'text-anchor': 'middle' }),
  )
  return [
    strokedPath(marks, INK),
    element('g', { 'text-anchor': side < 0 ? 'end' : 'start', 'font-size': TICK_SIZE }, labels),
    element('g', { transform: `translate(${rounded(titleX)} ${height / 2}) rotate(-90)` }, title),
  ].join('')
}

export function drawColorBar({ colorBar }: Drawing, { width, height }: Area, margin: number): string {
  if (!colorBar) return ''
  const x = width + BAR_GAP
  const shades = Uint8Array.from({ length: SHADES }, (_, row) => SHADES - 1 - row)
  return [
    shadedImage(shades, 1, colorBar.colors, { x, width: BAR_WIDTH, height }),
    drawBorder(x, BAR_WIDTH, height),
    drawVerticalAxis(colorBar.axis, height, x + BAR_WIDTH, 1, width + margin - 17),
  ].join('')
}

export function drawLaneNames({ lanes = [] }: Drawing, { width, height }: Area): string {
  const names = lanes.map((name, lane) => {
    const transform = `translate(${width + 15} ${rounded(((lane + 0.5) * height) / lanes.length)}) rotate(-90)`
    return textElement('text', name, { transform, 'text-anchor': 'middle', 'font-size': TICK_SIZE })
  })
  return names.join('')
}

export function drawNote(note: string | undefined, { width, height }: Area): string {
  if (note === undefined) return ''
  const room = textWidth(note) + 16
  return element(
    'g',
    { class: 'label' },
    element('rect', { x: (width - room) / 2, y: height / 2 - 11, width: room, height: 22, rx: 3, fill: '#fff' }) +
      textElement('text', note, { x: width / 2, y: height / 2 + 4, 'text-anchor': 'middle', fill: FAINT_INK }),
  )
}

/** Draws the legend as right-aligned rows, the last just above the frame. `taken` is the width in use on the left. */
export function drawLegend(entries: readonly LegendEntry[], width: number, taken: number): string[] {
  const rows: string[] = []
  let right = -Infinity
  for (const { label: whole, color, dashes, isBox } of entries.toReversed()) {
    const label = truncated(whole, width - SWATCH_WIDTH - 6, TICK_SIZE)
    const room = SWATCH_WIDTH + 5 + textWidth(label, TICK_SIZE)
    if (right - room < taken) {
      rows.push('')
      right = width
    }
    const [x, y] = [rounded(right - room), -10 - (rows.length - 1) * 16]
    const stroke = { 'stroke-width': isBox ? 8 : 2, 'stroke-dasharray': dashes }
    rows[rows.length - 1] +=
      strokedPath(`M${x} ${y}h${SWATCH_WIDTH}`, color, stroke) +
      textElement('text', label, { x: x + SWATCH_WIDTH + 5, y: y + 4, 'font-size': TICK_SIZE })
    right = x - 12
  }
  return rows
}
