// Draws regions: spans of time, boxes in time and frequency, and their labels.
import { clamp, type Projection } from './axis.js'
import { element, strokedPath, textElement } from './markup.js'
import type { Area, Span } from './panel.js'
import { textWidth, truncated } from './text.js'

export const REGION_COLOR = '#009e73'
/** The same hue, light enough to stand out on a spectrogram. */
const BOX_COLOR_ON_PICTURE = '#3dffc4'
const LABEL_SIZE = 11
const LABEL_HEIGHT = 15
const STRIP_HEIGHT = 4
/** A smaller box is widened to this many pixels, since its outline would hide what it marks. */
const MIN_BOX = 8

/** A region in pixels. Only a box has a top and a bottom. */
export interface PlacedRegion extends Pick<Span, 'label' | 'tier'> {
  readonly left: number
  readonly right: number
  readonly box?: { readonly top: number; readonly bottom: number }
}

/** The regions that are in view. With no `yOfHz` there is no frequency axis, and a box is a span like any other. */
export function placeRegions(regions: readonly Span[], area: Area, yOfHz: Projection | undefined): PlacedRegion[] {
  const { x, width, height } = area
  return regions.flatMap(({ start, end, low, high, label, tier }): PlacedRegion[] => {
    const [left, right] = [x(start), x(end)]
    if (start < end ? right <= 0 || left >= width : right < 0 || left > width) return []
    const span = { left: Math.max(-1, left), right: Math.min(width + 1, right), label, tier }
    if (!yOfHz || (low ?? high) === undefined) return [span]
    const top = high === undefined ? 0 : yOfHz(high)
    const bottom = low === undefined ? height : yOfHz(low)
    if (bottom < 0 || top > height) return []
    return [{ ...span, box: { top: Math.max(0, top), bottom: Math.min(height, bottom) } }]
  })
}

/** An SVG path with a rectangle, from `top` down, for each run of truthy values. */
export function runsPath(isSet: ArrayLike<number | boolean>, top: number, height: number): string {
  let path = ''
  for (let start = 0; start < isSet.length; start++) {
    if (!isSet[start]) continue
    let end = start
    while (isSet[end]) end++
    path += `M${start} ${top}h${end - start}v${height}H${start}z`
    start = end
  }
  return path
}

/** An SVG path with an upright line in each column of pixels that holds one of the places. */
export function uprightsPath(places: readonly number[], { width, height }: Area): string {
  const inside = places.filter((at) => at >= 0 && at <= width)
  const columns = new Set(inside.map((at) => Math.min(width - 1, Math.floor(at))))
  return Array.from(columns, (column) => `M${column + 0.5} 0v${height}`).join('')
}

/** A span's label goes in the row of its tier, and a box's above the box. One that would run into another is left out. */
export function drawRegionLabels(regions: readonly PlacedRegion[], { width, height }: Area): string {
  const labelled = regions.filter(({ label }) => label)
  const tiers = new Set(labelled.filter(({ box }) => !box).map(({ tier }) => tier))
  const rowOfTier = new Map(Array.from(tiers, (tier, row) => [tier, row]))
  const freeFrom = new Float64Array(height)
  const labels = labelled
    .sort((a, b) => a.left - b.left)
    .map(({ left, box, label = '', tier }) => {
      const row = STRIP_HEIGHT + (rowOfTier.get(tier) ?? 0) * (LABEL_HEIGHT + 1)
      const y = box ? Math.max(0, Math.round(box.top) - LABEL_HEIGHT - 1) : row
      if (y + LABEL_HEIGHT > height) return ''
      const text = truncated(label, width - 6, LABEL_SIZE)
      const room = textWidth(text, LABEL_SIZE) + 6
      const x = clamp(left, 0, width - room)
      if (x < Math.max(freeFrom[y], freeFrom[y + LABEL_HEIGHT - 1])) return ''
      freeFrom.fill(x + room, y, y + LABEL_HEIGHT)
      return element('g', { class: 'label' }, [
        element('rect', { x, y, width: room, height: LABEL_HEIGHT, fill: '#fff', opacity: '0.85' }),
        textElement('text', text, { x: x + 3, y: y + 11, 'font-size': LABEL_SIZE }),
      ])
    })
  return labels.join('')
}

function drawSpans(spans: readonly PlacedRegion[], area: Area, onPicture: boolean): string {
  if (spans.length === 0) return ''
  const { width, height } = area
  const covered = new Uint8Array(width)
  for (const { left, right } of spans) {
    const first = clamp(Math.floor(left), 0, width - 1)
    covered.fill(1, first, Math.max(first + 1, Math.round(right)))
  }
  // A tint would change a heatmap's colours, and so the values read from it. Use an outline there.
  const body = onPicture ? { fill: 'none', stroke: REGION_COLOR } : { fill: REGION_COLOR, opacity: '0.15' }
  // Labelled neighbours, such as words, would otherwise merge into one span, and a point would be too faint.
  const edges = spans.flatMap(({ left, right, label }) => (label || left === right ? [left, right] : []))
  return (
    element('path', { d: runsPath(covered, 0, height), ...body }) +
    element('path', { d: runsPath(covered, 0, STRIP_HEIGHT), fill: REGION_COLOR }) +
    strokedPath(uprightsPath(edges, area), REGION_COLOR)
  )
}

/** Where one side of a box starts, and its length, in whole pixels. */
function sideOf(from: number, to: number): [start: number, length: number] {
  if (to - from < MIN_BOX) return [Math.round((from + to - MIN_BOX) / 2), MIN_BOX]
  return [Math.round(from), Math.round(to - Math.round(from))]
}

function drawBoxes(regions: readonly PlacedRegion[], onPicture: boolean): string {
  const outlines = regions.map(({ left, right, box }) => {
    if (!box) return ''
    const [x, across] = sideOf(left, right)
    const [y, down] = sideOf(box.top, box.bottom)
    return `M${x} ${y}h${across}v${down}H${x}z`
  })
  const d = [...new Set(outlines)].join('')
  if (!onPicture) return strokedPath(d, REGION_COLOR, { 'stroke-width': 1.5 })
  return (
    strokedPath(d, '#000', { 'stroke-width': 3, opacity: '0.5' }) +
    strokedPath(d, BOX_COLOR_ON_PICTURE, { 'stroke-width': 1.5 })
  )
}

export function drawRegions(regions: readonly PlacedRegion[], area: Area, onPicture: boolean): string {
  const spans = regions.filter(({ box }) => !box)
  return drawSpans(spans, area, onPicture) + drawBoxes(regions, onPicture)
}
