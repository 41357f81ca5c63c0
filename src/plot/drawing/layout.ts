// Puts panels under each other and writes the SVG.
import { projection, spanning, TIME_TITLE, type Axis } from './axis.js'
import { clockTicks, needsClock } from './clock.js'
import { INK } from './colors.js'
import * as frame from './frame.js'
import { element, textElement } from './markup.js'
import { drawOverlays } from './overlays.js'
import type { Area, Drawing, Heading, LegendEntry, Panel } from './panel.js'
import { FONT_FAMILY, FONT_SIZE, textWidth, wrapText } from './text.js'

export interface Sheet {
  readonly width: number
  readonly panels: readonly Panel[]
}

/** A panel as it was drawn. */
export interface DrawnPanel {
  readonly panel: Panel
  readonly x: Axis
  readonly area: Area
  readonly drawing: Drawing
}

export interface Picture {
  readonly panels: readonly DrawnPanel[]
  readonly svg: string
  readonly width: number
  readonly height: number
}

const MARGIN = { top: 12, left: 78, right: 24, colorBar: 96, secondAxis: 68, between: 14, axis: 46 }
const LEGEND_ROW = 16
const MAX_TITLE_LINES = 3
/** The width of bold text relative to regular text. */
const BOLD = 1.08

export const isTimed = ({ x }: Panel): boolean => x.title === TIME_TITLE

export const shareAxis = (a: Axis, b: Axis | undefined): boolean =>
  a.title === b?.title && (a.scale ?? 'linear') === (b.scale ?? 'linear')

/** One range for all the panels that share the axis. Long times are shown as on a clock, unless the user names the axis. */
function sharedAxis(own: Axis, panels: readonly Panel[], width: number): Axis {
  const axes = [own, ...panels.map(({ x }) => x).filter((x) => shareAxis(own, x))]
  const range = spanning(axes.map((axis) => axis.range))
  const label = axes.find((axis) => axis.label !== undefined)?.label
  const isClock = own.title === TIME_TITLE && label === undefined && needsClock(range)
  if (isClock) return { ...own, range, ...clockTicks(range, width / frame.TICK_SPACING) }
  // Ticks made for one panel, such as the names of bands, would leave part of a wider axis bare.
  const ticks = axes.every((axis) => axis.ticks) ? axes.flatMap((axis) => axis.ticks ?? []) : undefined
  return { ...own, range, label, ticks }
}

function rightMargin({ hasColorBar, hasSecondAxis }: Panel): number {
  return (hasColorBar ? MARGIN.colorBar : MARGIN.right) + (hasSecondAxis ? MARGIN.secondAxis : 0)
}

/** What is inside a frame, and the legend of its overlays. */
export function drawContent({ panel, drawing, area }: DrawnPanel): { svg: string; legend: LegendEntry[] } {
  const { marks, legend } = drawOverlays(panel, drawing, area)
  // A nested svg clips what is in it, with no need for the id that a clip path has.
  const attributes = { width: area.width, height: area.height, overflow: 'hidden' }
  return { svg: element('svg', attributes, [drawing.marks, marks, frame.drawNote(drawing.note, area)]), legend }
}

/** A figure's title, or else what it shows. */
export function nameOf({ panels }: Sheet): string {
  return panels[0].headings?.[0]?.text ?? [...new Set(panels.map(({ description }) => description))].join(', ')
}

/** The headings, label and legend above a frame. The legend shares a line with the last of the others if it fits. */
function drawHeader(panel: Panel, legend: readonly LegendEntry[], width: number): { marks: string; height: number } {
  const wrapped = ({ text, size }: Heading): (Heading & { weight?: string })[] =>
    wrapText(text, width / BOLD, size, MAX_TITLE_LINES).map((line) => ({ text: line, size, weight: 'bold' }))
  const lines = (panel.headings ?? []).flatMap(wrapped)
  if (panel.label !== undefined) lines.push({ text: panel.label, size: frame.TICK_SIZE })
  const last = lines.at(-1)
  const beside = frame.drawLegend(legend, width, last ? textWidth(last.text, last.size) * BOLD + 16 : 0)
  const fitsBeside = beside.length === 1 && (!last || textWidth(last.text, last.size) < width / 2)
  const marks = fitsBeside ? beside : frame.drawLegend(legend, width, 0)
  let height = fitsBeside && last ? 0 : marks.length * LEGEND_ROW
  const titles = lines.toReversed().map(({ text, size, weight }) => {
    const y = -7 - height
    height += size + 6
    return textElement('text', text, { y, 'font-size': size, 'font-weight': weight })
  })
  return { marks: [...titles.reverse(), ...marks].join(''), height }
}

function drawBody({ panel, drawing, area, x }: DrawnPanel, content: string, isLabelled: boolean): string {
  const { width, height } = area
  const { secondY } = drawing
  const withSecondAxis = { ...area, width: width + (secondY ? MARGIN.secondAxis : 0) }
  const columns = frame.horizontalTicks(x, area)
  const rows = frame.verticalTicks(drawing.y, height)
  return [
    drawing.colorBar ? '' : frame.drawGrid(columns, rows, area),
    content,
    frame.drawBorder(0, width, height),
    frame.drawHorizontalAxis(columns, isLabelled ? (x.label ?? x.title) : undefined, area),
    frame.drawVerticalAxis({ label: panel.yLabel, ...drawing.y }, height, 0, -1, 17 - MARGIN.left),
    secondY ? frame.drawVerticalAxis(secondY, height, width, 1, withSecondAxis.width - 12) : '',
    frame.drawLaneNames(drawing, withSecondAxis),
    frame.drawColorBar(drawing, withSecondAxis, MARGIN.colorBar),
  ].join('')
}

export function drawSheet(sheet: Sheet): Picture {
  const { panels } = sheet
  const width = sheet.width - MARGIN.left - Math.max(...panels.map(rightMargin))
  const drawn = panels.map((panel): DrawnPanel => {
    const x = sharedAxis(panel.x, panels, width)
    const area = { width, height: panel.height, x: projection(x, width) }
    return { panel, x, area, drawing: panel.draw(area) }
  })
  const explained = new Set<LegendEntry>()
  let height = MARGIN.top
  const groups = drawn.map((each, i) => {
    const { panel, x, drawing } = each
    const content = drawContent(each)
    const unexplained = content.legend.filter((entry) => !explained.has(entry) && explained.add(entry))
    const header = drawHeader(panel, [...(drawing.legend ?? []), ...unexplained], width)
    const isLabelled = !shareAxis(x, panels.at(i + 1)?.x)
    const transform = `translate(${MARGIN.left} ${height + header.height})`
    height += header.height + panel.height + (isLabelled ? MARGIN.axis : MARGIN.between)
    return element('g', { transform }, [header.marks, drawBody(each, content.svg, isLabelled)])
  })
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width: sheet.width,
    height,
    viewBox: `0 0 ${sheet.width} ${height}`,
    role: 'img',
    'font-family': FONT_FAMILY,
    'font-size': FONT_SIZE,
    fill: INK,
    style: 'max-width:100%;height:auto',
  }
  const paper = element('rect', { width: sheet.width, height, fill: '#fff' })
  const svg = element('svg', attributes, [textElement('title', nameOf(sheet)), paper, ...groups])
  return { panels: drawn, svg, width: sheet.width, height }
}
