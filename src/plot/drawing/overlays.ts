// Draws onsets, beats and regions. They are merged per pixel, so the SVG's size does not grow with their number.
import { clamp } from './axis.js'
import { INK } from './colors.js'
import { element, strokedPath, textElement } from './markup.js'
import type { Area, LegendEntry, Overlays, Span } from './panel.js'
import { textWidth } from './text.js'

export const DASHES = '4 3'
const LABEL_SIZE = 11
const STRIP_HEIGHT = 4

const LOOKS = {
  onsets: { label: 'onsets', color: '#e69f00' },
  beats: { label: 'beats', color: INK, shape: 'dashes' },
  regions: { label: 'regions', color: '#009e73', shape: 'box' },
} as const satisfies Record<keyof Overlays, LegendEntry>

export function overlayLegend(overlays: Overlays | undefined): LegendEntry[] {
  return Object.values(LOOKS).filter(({ label }) => overlays?.[label].length)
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

function uprights(times: readonly number[], { x, width, height }: Area): string {
  const inside = times.map(x).filter((at) => at >= 0 && at <= width)
  const columns = new Set(inside.map((at) => Math.min(width - 1, Math.floor(at))))
  return Array.from(columns, (column) => `M${column + 0.5} 0v${height}`).join('')
}

function regionLabels(regions: readonly Span[], { x, width }: Area): string[] {
  const labels: string[] = []
  let free = 0
  for (const { start, end, label } of regions.filter((region) => region.label).sort((a, b) => a.start - b.start)) {
    const room = textWidth(label ?? '', LABEL_SIZE) + 6
    const left = clamp(x(start), 0, width - room)
    if (x(end) < 0 || x(start) > width || left < free) continue
    free = left + room
    labels.push(
      element('rect', { x: left, y: STRIP_HEIGHT, width: room, height: 15, fill: '#fff', opacity: '0.85' }),
      textElement('text', label ?? '', { x: left + 3, y: STRIP_HEIGHT + 11, 'font-size': LABEL_SIZE }),
    )
  }
  return labels
}

function drawRegions(regions: readonly Span[], area: Area, onPicture: boolean): string {
  if (regions.length === 0) return ''
  const { x, width, height } = area
  const covered = new Uint8Array(width)
  for (const { start, end } of regions) {
    const first = Math.floor(x(start))
    covered.fill(1, Math.max(0, first), Math.max(0, first + 1, Math.round(x(end))))
  }
  const fill = LOOKS.regions.color
  // A tint would change a heatmap's colours, and so the values read from it. Use an outline there.
  const body = onPicture ? { fill: 'none', stroke: fill } : { fill, opacity: '0.15' }
  return (
    element('path', { d: runsPath(covered, 0, height), ...body }) +
    element('path', { d: runsPath(covered, 0, STRIP_HEIGHT), fill })
  )
}

export function drawOverlays(overlays: Overlays | undefined, area: Area, onPicture: boolean): string {
  if (!overlays) return ''
  const [onsets, beats] = [uprights(overlays.onsets, area), uprights(overlays.beats, area)]
  return [
    drawRegions(overlays.regions, area, onPicture),
    // A dark edge, and white between the dashes, keep the lines visible on any colour.
    onPicture ? strokedPath(onsets, '#000', { 'stroke-width': 2.5, opacity: '0.5' }) : '',
    strokedPath(onsets, LOOKS.onsets.color),
    onPicture ? strokedPath(beats, '#fff') : '',
    strokedPath(beats, LOOKS.beats.color, { 'stroke-dasharray': DASHES }),
    ...regionLabels(overlays.regions, area),
  ].join('')
}
