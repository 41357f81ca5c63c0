// Draws onsets, beats and regions. Marks that fall on the same pixels are drawn once.
import { INK } from './colors.js'
import { strokedPath } from './markup.js'
import { placesOf, type Area, type Drawing, type LegendEntry, type Overlays, type Panel } from './panel.js'
import { drawRegionLabels, drawRegions, placeRegions, REGION_COLOR, uprightsPath } from './regions.js'

const DASHES = '4 3'

const LOOKS = {
  onsets: { label: 'onsets', color: '#e69f00' },
  beats: { label: 'beats', color: INK, dashes: DASHES },
  regions: { label: 'regions', color: REGION_COLOR, isBox: true },
} as const satisfies Record<keyof Overlays, LegendEntry>

/** The legend has only the kinds of mark that are in view. */
export function drawOverlays(panel: Panel, drawing: Drawing, area: Area): { marks: string; legend: LegendEntry[] } {
  const { overlays, yUnit } = panel
  if (!overlays) return { marks: '', legend: [] }
  const onPicture = drawing.colorBar !== undefined
  const [onsets, beats] = [overlays.onsets, overlays.beats].map((times) => uprightsPath(times.map(area.x), area))
  const regions = placeRegions(overlays.regions, area, yUnit === 'Hz' ? placesOf(drawing, area)[0] : undefined)
  const marks = [
    drawRegions(regions, area, onPicture),
    // A dark edge, and white between the dashes, keep the lines visible on any colour.
    onPicture ? strokedPath(onsets, '#000', { 'stroke-width': 2.5, opacity: '0.5' }) : '',
    strokedPath(onsets, LOOKS.onsets.color),
    onPicture ? strokedPath(beats, '#fff') : '',
    strokedPath(beats, LOOKS.beats.color, { 'stroke-dasharray': DASHES }),
    drawRegionLabels(regions, area),
  ]
  const inView = { onsets, beats, regions }
  return { marks: marks.join(''), legend: Object.values(LOOKS).filter(({ label }) => inView[label].length > 0) }
}
