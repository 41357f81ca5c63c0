// Puts panels under each other and writes the SVG.
import { projection, type Axis } from './axis.js'
import { INK } from './colors.js'
import * as frame from './frame.js'
import { element, textElement } from './markup.js'
import { drawOverlays, overlayLegend } from './overlays.js'
import type { Area, Drawing, Heading, LegendEntry, Panel } from './panel.js'
import { FONT_FAMILY, FONT_SIZE, textWidth, wrapText } from './text.js'

export interface Sheet {
  readonly width: number
  readonly panels: readonly Panel[]
}

export interface Picture {
  readonly svg: string
  readonly width: number
  readonly height: number
}

const MARGIN = { top: 12, left: 78, right: 24, colorBar: 96, between: 14, axis: 46 }
const LEGEND_ROW = 16
const MAX_TITLE_LINES = 3
/** The width of bold text relative to regular text. */
const BOLD = 1.08

const shareAxis = (a: Axis, b: Axis | undefined): boolean =>
  a.title === b?.title && (a.scale ?? 'linear') === (b.scale ?? 'linear')

function sharedAxis(axis: Axis, panels: readonly Panel[]): Axis {
  const ranges = panels.filter(({ x }) => shareAxis(axis, x)).map(({ x }) => x.range)
  return { ...axis, range: [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))] }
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

function drawBody(panel: Panel, drawing: Drawing, area: Area, x: Axis, isLabelled: boolean): string {
  const { width, height } = area
  const columns = frame.horizontalTicks(x, area)
  const rows = frame.verticalTicks(drawing.y, height)
  return [
    drawing.colorBar ? '' : frame.drawGrid(columns, rows, area),
    // A nested svg clips what is in it, with no need for the id that a clip path has.
    element('svg', { width, height, overflow: 'hidden' }, [
      drawing.marks,
      drawOverlays(panel.overlays, area, drawing.colorBar !== undefined),
      frame.drawNote(drawing.note, area),
    ]),
    frame.drawBorder(0, width, height),
    frame.drawHorizontalAxis(columns, isLabelled ? x.title : undefined, area),
    frame.drawVerticalAxis(drawing.y, height, 0, -1, 17 - MARGIN.left),
    frame.drawLaneNames(drawing, area),
    frame.drawColorBar(drawing, area, MARGIN.colorBar),
  ].join('')
}

export function drawSheet(sheet: Sheet): Picture {
  const { panels } = sheet
  const width = sheet.width - MARGIN.left - (panels.some((panel) => panel.hasColorBar) ? MARGIN.colorBar : MARGIN.right)
  const explained = new Set<LegendEntry>()
  let height = MARGIN.top
  const groups = panels.map((panel, i) => {
    const x = sharedAxis(panel.x, panels)
    const area = { width, height: panel.height, x: projection(x, width) }
    const drawing = panel.draw(area)
    const unexplained = overlayLegend(panel.overlays).filter((entry) => !explained.has(entry) && explained.add(entry))
    const header = drawHeader(panel, [...(drawing.legend ?? []), ...unexplained], width)
    const isLabelled = !shareAxis(x, panels.at(i + 1)?.x)
    const transform = `translate(${MARGIN.left} ${height + header.height})`
    height += header.height + panel.height + (isLabelled ? MARGIN.axis : MARGIN.between)
    return element('g', { transform }, [header.marks, drawBody(panel, drawing, area, x, isLabelled)])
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
  return { svg, width: sheet.width, height }
}
