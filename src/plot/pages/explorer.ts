// A figure that can be explored in a page: its SVG, a narrower one for phones, finer marks to zoom into, the numbers
// for a readout, and the script that uses them.
import { clamp, projection, valueAtPixel, type Projection } from '../drawing/axis.js'
import { drawContent, drawSheet, isTimed, type DrawnPanel, type Picture, type Sheet } from '../drawing/layout.js'
import { element, textElement } from '../drawing/markup.js'
import type { Trace } from '../drawing/panel.js'
import { FONT_FAMILY } from '../drawing/text.js'
import { EXPLORER_SCRIPT } from './explorer-script.js'

const PHONE_WIDTH = 380
/** The columns of pixels that a time axis has for zooming into. */
const MAX_DETAIL_WIDTH = 4096
/** Tall stacks get fewer columns, so that the page stays small. */
const MAX_DETAIL_PIXELS = 8e6
/** A scale is given to the script as this many steps, which it interpolates. */
const SCALE_STEPS = 128

const BUTTONS = [
  ['in', '+', 'Zoom in'],
  ['out', '−', 'Zoom out'],
  ['earlier', '←', 'Earlier'],
  ['later', '→', 'Later'],
  ['reset', 'Reset', 'Show everything'],
]
const STYLE = [
  `.explorer{font:13px/1.4 ${FONT_FAMILY};color:#222;position:relative}`,
  '.explorer .picture{touch-action:pan-y;user-select:none;-webkit-user-select:none}',
  '.explorer .picture>svg{display:block;width:100%}',
  '.explorer .moved *{vector-effect:non-scaling-stroke}',
  '.explorer .moved image{image-rendering:pixelated}',
  '.explorer .tools{margin:6px 0;text-align:right;color:#666}',
  '.explorer button{font:inherit;min-width:36px;height:32px;margin-left:4px}',
  '.explorer output{position:absolute;padding:3px 6px;border:1px solid #999;background:#fffe;white-space:pre;pointer-events:none}',
  '@media print{.explorer .tools{display:none}}',
]

/** JSON has no NaN or infinities, so they travel as null. */
const short = (value: number): number => Number(value.toPrecision(6))

const sampled = (valueAt: Projection, length: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, i) => short(valueAt((i * length) / steps)))

/** Per column of pixels, the point furthest up. Places are shares of the axis. */
function thinned({ label, unit, points }: Trace, width: number): object {
  const byColumn = new Map<number, (typeof points)[number]>()
  for (const point of points) {
    const kept = byColumn.get(Math.floor(point.x))
    if (!kept || point.value > kept.value || Number.isNaN(kept.value)) byColumn.set(Math.floor(point.x), point)
  }
  const kept = [...byColumn.values()]
  return { label, unit, places: kept.map(({ x }) => short(x / width)), values: kept.map(({ value }) => short(value)) }
}

function readoutData({ panel, x, area, drawing }: DrawnPanel): object {
  const { width, height } = area
  const { y, readout, colorBar, traces = [] } = drawing
  const fromBottom = valueAtPixel(y, height)
  const valueAt = readout?.valueAt ?? ((pixel: number) => fromBottom(height - pixel))
  return {
    times: isTimed(panel) ? x.range : null,
    x: { title: isTimed(panel) ? x.title : (x.label ?? x.title), values: sampled(valueAtPixel(x, 1), 1, SCALE_STEPS) },
    isClock: isTimed(panel) && x.ticks !== undefined,
    y: {
      title: panel.yLabel ?? readout?.title ?? y.title,
      values: sampled((at) => valueAt(at + 0.5), height - 1, height - 1),
    },
    colors: colorBar && { title: colorBar.axis.title, range: colorBar.axis.range },
    traces: traces.map((trace) => thinned(trace, width)),
  }
}

function inDetail(drawn: DrawnPanel, width: number): DrawnPanel {
  const { panel, x, drawing } = drawn
  const area = { width, height: panel.height, x: projection(x, width), colorRange: drawing.colorBar?.axis.range }
  return { ...drawn, area, drawing: panel.draw(area) }
}

function toolsHtml(): string {
  const buttons = BUTTONS.map(([name, text, title]) =>
    textElement('button', text, { name, title, 'aria-label': title }),
  )
  // The script shows them, since they do nothing without it.
  return element('div', { class: 'tools', hidden: '' }, buttons)
}

/** `picture` is the sheet as it is drawn. */
export function explorerHtml(sheet: Sheet, picture: Picture): string {
  const timed = sheet.panels.filter(isTimed)
  const heights = timed.reduce((total, { height }) => total + height, 0)
  const detailWidth = clamp(Math.floor(MAX_DETAIL_PIXELS / heights), picture.panels[0].area.width, MAX_DETAIL_WIDTH)
  const details = picture.panels.map((drawn) => (isTimed(drawn.panel) ? inDetail(drawn, detailWidth) : drawn))
  // The colours of the narrow figure must mean the same, since it zooms into the same detail.
  const panels = picture.panels.map(({ panel, drawing }) => ({
    ...panel,
    draw: (area: DrawnPanel['area']) => panel.draw({ ...area, colorRange: drawing.colorBar?.axis.range }),
  }))
  const narrow = sheet.width > PHONE_WIDTH * 1.25 ? drawSheet({ width: PHONE_WIDTH, panels }).svg : ''
  const detailSvgs = details.map((each) => (isTimed(each.panel) ? drawContent(each).svg : element('svg', {})))
  // With no `<` in it, no label can end the element.
  const data = JSON.stringify(details.map(readoutData)).replaceAll('<', '\\u003c')
  return element('div', { class: 'explorer' }, [
    element('style', {}, STYLE),
    timed.length > 0 ? toolsHtml() : '',
    element('div', { class: 'picture' }, picture.svg),
    element('output', { hidden: '' }, ''),
    element('template', { class: 'narrow' }, narrow),
    element('template', { class: 'details' }, detailSvgs),
    element('script', { type: 'application/json' }, data),
    element('script', {}, EXPLORER_SCRIPT),
  ])
}
