// The part of a page's script that shows the view: it stretches the marks, and draws the ticks again.
import { CLOCK_STEPS } from '../../drawing/clock.js'
import { TICK_SPACING } from '../../drawing/frame.js'

export const DRAWING_SCRIPT = `
const MIN_SPAN = 1 / 64
// Squeezed much, the finer marks would lose thin peaks that the figure's own keep.
const MIN_DETAIL_SCALE = 0.4

function create(name, attributes, ...children) {
  const element = document.createElementNS(wide.namespaceURI, name)
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value)
  element.append(...children)
  return element
}

function panelsOf(svg) {
  return [...svg.querySelectorAll(':scope > g')].map((group, i) => {
    const area = group.querySelector(':scope > svg')
    const [width, height] = ['width', 'height'].map((name) => Number(area.getAttribute(name)))
    const panel = { ...facts[i], group, width, height, layers: [] }
    panel.layers = [area, ...(panel.times ? [details[i].cloneNode(true)] : [])].map((source) => ({
      width: Number(source.getAttribute('width')),
      marks: create('g', {}, ...source.childNodes),
    }))
    const upright = (stroke) => create('path', { d: 'M0 0v' + height, stroke, display: 'none' })
    panel.cursor = upright('#888')
    panel.playhead = upright('#e0002a')
    panel.playhead.classList.add('playhead')
    area.append(panel.layers[0].marks, panel.cursor, panel.playhead)
    panel.axis = ['grid', 'ticks', 'tick-labels'].map((name) => group.querySelector(':scope > .' + name))
    panel.wholeAxis = panel.axis.map((part) => part?.cloneNode(true))
    return { ...panel, area }
  })
}

const layouts = new Map()
let panels = []

function clockText(time, decimals) {
  const size = Number(Math.abs(time).toFixed(decimals))
  const minutes = String(Math.floor(size / 60) % 60).padStart(2, '0')
  const seconds = (size % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, '0')
  return (time < 0 ? '−' : '') + Math.floor(size / 3600) + ':' + minutes + ':' + seconds
}

const decimalsFor = (step) => clamp(Math.ceil(-Math.log10(step) - 1e-9), 0, 20)

function timeText(time, step, isClock) {
  return isClock ? clockText(time, decimalsFor(step)) : time.toFixed(decimalsFor(step)).replace('-', '−')
}

function ticksOf({ width, isClock }) {
  const [low, high] = [view.start, view.start + view.span].map(timeAt)
  const wanted = (0.8 * (high - low)) / Math.max(2.5, width / ${TICK_SPACING})
  const round = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(wanted)))
  const steps = isClock && wanted > 1 ? [${CLOCK_STEPS.join()}, Math.ceil(wanted / 86400) * 86400] : round
  const step = steps.find((each) => each >= wanted)
  const first = Math.ceil(low / step)
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step).map((time) => ({
    x: ((time - low) / (high - low)) * width,
    text: timeText(time, step, isClock),
  }))
}

function drawAxis(panel) {
  const { axis, wholeAxis, height } = panel
  axis.forEach((part, i) => {
    if (part?.hasAttribute('d')) part.setAttribute('d', wholeAxis[i].getAttribute('d'))
    else part?.replaceChildren(...wholeAxis[i].cloneNode(true).childNodes)
  })
  if (view.span === 1) return
  const [grid, marks, labels] = axis
  const ticks = ticksOf(panel)
  grid?.setAttribute('d', ticks.map(({ x }) => 'M' + x + ' 0v' + height).join(''))
  marks?.setAttribute('d', ticks.map(({ x }) => 'M' + x + ' ' + height + 'v5').join(''))
  if (!labels) return
  const title = labels.lastChild
  if (panel.isClock) title.textContent = 'Time (h:mm:ss)'
  labels.replaceChildren(...ticks.map(({ x, text }) => create('text', { x, y: height + 18 }, text)), title)
}

// Text keeps its shape, and is left out where it would run into the label before it.
function unstretchLabels(marks, scale) {
  const freeFrom = new Map()
  for (const label of marks.querySelectorAll('.label')) {
    const [x, y, width] = ['x', 'y', 'width'].map((name) => Number(label.firstChild.getAttribute(name)))
    const hasRoom = x * scale >= (freeFrom.get(y) ?? 0) - 0.5
    if (hasRoom) freeFrom.set(y, x * scale + width)
    label.setAttribute('display', hasRoom ? 'inline' : 'none')
    label.setAttribute('transform', 'matrix(' + [1 / scale, 0, 0, 1, x - x / scale, 0] + ')')
  }
}

function placeUpright(line, x) {
  line.setAttribute('display', x === null ? 'none' : 'inline')
  line.setAttribute('transform', 'translate(' + (x ?? 0) + ')')
}

function drawPlayhead() {
  const share = player?.played.length ? (shareOf(player.currentTime) - view.start) / view.span : null
  for (const panel of panels) if (panel.times) placeUpright(panel.playhead, share === null ? null : share * panel.width)
}

function draw() {
  for (const panel of panels.filter((each) => each.times)) {
    const [own, detail] = panel.layers
    const fullWidth = panel.width / view.span
    const { marks, width } = view.span < 1 && fullWidth / detail.width >= MIN_DETAIL_SCALE ? detail : own
    if (!marks.parentNode) panel.area.firstChild.replaceWith(marks)
    marks.classList.toggle('moved', view.span < 1)
    marks.setAttribute('transform', 'matrix(' + [fullWidth / width, 0, 0, 1, -view.start * fullWidth, 0] + ')')
    unstretchLabels(marks, fullWidth / width)
    drawAxis(panel)
  }
  drawPlayhead()
}

function setView(start, span) {
  view.span = span > 0.999 ? 1 : Math.max(MIN_SPAN, span)
  view.start = clamp(start, 0, 1 - view.span)
  draw()
}

// The time at the share "fixed" of the view stays where it is.
function zoom(factor, fixed) {
  const span = clamp(view.span / factor, MIN_SPAN, 1)
  setView(view.start + fixed * (view.span - span), span)
}

function chooseLayout() {
  const isNarrow = narrow && holder.clientWidth < Math.min(600, 0.7 * wide.viewBox.baseVal.width)
  const svg = isNarrow ? narrow : wide
  if (!layouts.has(svg)) layouts.set(svg, panelsOf(svg))
  if (panels === layouts.get(svg)) return
  panels = layouts.get(svg)
  holder.replaceChildren(svg)
  // A title would show as a tooltip over the readout.
  const title = svg.querySelector(':scope > title')
  if (title) svg.setAttribute('aria-label', title.textContent)
  title?.remove()
  draw()
}
`
