// The part of a page's script that says what is under the pointer.

export const READOUT_SCRIPT = `
const numberText = (value, digits = 4) =>
  value === null ? 'none' : String(Number(value.toPrecision(digits))).replace('-', '−')

// The panel under a pointer, and the place in it, in shares of its width and height.
function hit({ clientX, clientY }) {
  for (const panel of panels) {
    const point = new DOMPoint(clientX, clientY).matrixTransform(panel.group.getScreenCTM().inverse())
    const [x, y] = [point.x / panel.width, point.y / panel.height]
    if (x >= 0 && x <= 1 && y >= 0 && y <= 1) return { panel, x, y, share: panel.times ? view.start + x * view.span : x }
  }
  return null
}

function interpolate(values, share) {
  const at = share * (values.length - 1)
  const below = Math.min(values.length - 2, Math.floor(at))
  return values[below] + (at - below) * (values[below + 1] - values[below])
}

const pictures = new Map()

// The pixels of an image, or null until they are decoded.
function pixelsOf(image) {
  if (!pictures.has(image)) {
    pictures.set(image, null)
    const picture = new Image()
    picture.onload = () => {
      const { width, height } = picture
      const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d')
      context.drawImage(picture, 0, 0)
      pictures.set(image, { width, height, colors: new Uint32Array(context.getImageData(0, 0, width, height).data.buffer) })
      if (pointer) showReadout(pointer)
    }
    picture.src = image.href.baseVal
  }
  return pictures.get(image)
}

// The value that the colour bar gives to the colour under the pointer.
function colorLine({ panel, share, y }) {
  const [picture, bar] = [panel.area, panel.group].map((parent) =>
    pixelsOf(parent.querySelector(parent === panel.area ? 'image' : ':scope > image')),
  )
  if (!picture || !bar) return []
  const index = (place, length) => Math.min(length - 1, Math.floor(place * length))
  const color = picture.colors[index(y, picture.height) * picture.width + index(share, picture.width)]
  const row = bar.colors.indexOf(color)
  if (row < 0) return []
  const sign = row === 0 ? '≳ ' : row === bar.height - 1 ? '≲ ' : '≈ '
  return [panel.colors.title + ': ' + sign + numberText(interpolate(panel.colors.range, 1 - row / (bar.height - 1)), 3)]
}

function traceLine({ label, unit, places, values }, { panel, share }) {
  const distance = (i) => Math.abs(places[i] - share)
  const nearest = places.reduce((best, _, i) => (distance(i) < distance(best) ? i : best), 0)
  const reach = Math.max(0.02, places.length > 1 ? (places.at(-1) - places[0]) / (places.length - 1) : 1)
  const isWithin = share > places[0] - reach && share < places.at(-1) + reach
  const text = numberText(isWithin ? values[nearest] : null, 5)
  return (label ?? panel.y.title) + ': ' + text + (unit && text !== 'none' ? ' ' + unit : '')
}

function readoutLines(place) {
  const { panel, share, y } = place
  const perPixel = panel.times && (view.span * (times[1] - times[0])) / panel.width
  const across = panel.times
    ? (panel.isClock ? 'Time' : panel.x.title) + ': ' + timeText(timeAt(share), perPixel, panel.isClock)
    : panel.x.title + ': ' + numberText(interpolate(panel.x.values, share))
  const { title, values } = panel.y
  const isCurveOnly = panel.traces.length === 1 && !panel.traces[0].label
  const isPastPlayer = player && panel.times && timeAt(share) >= player.duration
  return [
    across,
    ...(isCurveOnly ? [] : [title + ': ' + numberText(values[Math.min(values.length - 1, Math.floor(y * values.length))])]),
    ...(panel.colors ? colorLine(place) : []),
    ...panel.traces.map((trace) => traceLine(trace, place)),
    ...(isPastPlayer ? ['Past the end of the player'] : []),
  ]
}

let pointer = null

function showReadout(event) {
  pointer = event
  const place = event && hit(event)
  for (const panel of panels) {
    const hasCursor = place && (panel === place.panel || (panel.times && place.panel.times))
    placeUpright(panel.cursor, hasCursor ? place.x * panel.width : null)
  }
  output.hidden = !place
  holder.style.cursor = place ? 'crosshair' : ''
  if (!place) return
  output.textContent = readoutLines(place).join('\\n')
  const box = root.getBoundingClientRect()
  output.style.left = clamp(event.clientX - box.left + 12, 0, box.width - output.offsetWidth) + 'px'
  output.style.top = Math.max(0, event.clientY - box.top - output.offsetHeight - 12) + 'px'
}
`
