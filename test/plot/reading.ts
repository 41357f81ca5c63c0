// Reads values off a figure as a person would: by its tick labels and its colour bar.
import { decode } from 'fast-png'
import { expect } from 'vitest'

function numberOf(label) {
  const text = label.replaceAll('−', '-').replace(/k$/, 'e3')
  if (!text.includes(':')) return Number(text)
  const [hours, minutes, seconds = 0] = text.replace('-', '').split(':').map(Number)
  return (text.startsWith('-') ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds)
}

/** The straight line through the outer ticks, after `warp`, both ways. */
function axisThrough(ticks, warp = (value) => value) {
  const sorted = ticks.toSorted((a, b) => a.value - b.value)
  const [first, last] = [sorted[0], sorted.at(-1)]
  const slope = (last.at - first.at) / (warp(last.value) - warp(first.value))
  return {
    labels: sorted.map(({ label }) => label),
    place: (value) => first.at + (warp(value) - warp(first.value)) * slope,
    value: (at) => first.value + (at - first.at) / slope,
  }
}

function ticksIn(panel, anchor, placeOf) {
  const group = new RegExp(`<g text-anchor="${anchor}"[^>]*>(.*?)</g>`).exec(panel)?.[1] ?? ''
  return [...group.matchAll(/<text x="([^"]*)" y="([^"]*)">([^<]*)</g)].map(([, x, y, label]) => ({
    at: placeOf(Number(x), Number(y)),
    label,
    value: numberOf(label),
  }))
}

/** The corners of a path of `M` and `l` commands, as one list per stroke. */
export function strokesOf(d) {
  return d
    .split('M')
    .slice(1)
    .map((stroke) => {
      const [absolute, relative = ''] = stroke.replace(/h.*|z/, '').split('l')
      const pairs = (text) => [...text.matchAll(/(-?[\d.]+) ?(-?[\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)])
      const points = pairs(absolute)
      for (const [dx, dy] of pairs(relative)) points.push([points.at(-1)[0] + dx, points.at(-1)[1] + dy])
      return points
    })
}

export function panelsOf(figure) {
  const panels = figure.toSvg().split(/<g transform="translate\(\d+ \d+\)">/)
  return panels.slice(1).map((svg) => {
    const marks = /<svg .*<\/svg>(?=<rect)/.exec(svg)[0]
    const images = [...svg.matchAll(/base64,([^"]*)/g)].map(([, text]) => decode(Buffer.from(text, 'base64')))
    const upright = (anchor) => ticksIn(svg, anchor, (_, y) => y - 4)
    return {
      svg,
      image: images[0],
      rowTicks: upright('end'),
      x: (warp) =>
        axisThrough(
          ticksIn(svg, 'middle', (x) => x),
          warp,
        ),
      y: (warp) => axisThrough(upright('end'), warp),
      rightY: () => axisThrough(upright('start')),
      paths: (color) =>
        [...marks.matchAll(/<path d="([^"]*)"[^>]*>/g)].filter(([tag]) => tag.includes(color)).map(([, d]) => d),
      /** The value that the colour bar gives to the colour of a pixel. */
      valueAt(x, y) {
        const [picture, bar] = images
        const row = bar.data.indexOf(picture.data[Math.floor(y) * picture.width + Math.floor(x)])
        return row < 0 ? NaN : axisThrough(upright('start')).value((row / (bar.height - 1)) * picture.height)
      },
    }
  })
}

export const BLUE = '#0072b2'

export function textsOf(markup) {
  return [...markup.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text)
}

export function expectNear(got, wanted, slack) {
  expect(Math.abs(got - wanted), `${got} should be within ${slack} of ${wanted}`).toBeLessThanOrEqual(slack)
}

/** No number went wrong, and every panel has at least two ticks on its vertical axis, all different within a lane. */
export function expectSensible(figure) {
  expect(figure.toSvg().replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity|undefined/)
  const panels = panelsOf(figure)
  for (const { rowTicks } of panels) expect(new Set(rowTicks.map(({ label }) => label)).size).toBeGreaterThan(1)
  expect(new Set(panels.at(-1).x().labels).size).toBeGreaterThan(1)
}
