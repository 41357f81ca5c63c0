import { clamp, projection, roomyRange, ticksOf, valueAtPixel, type Axis } from '../drawing/axis.js'
import { GRID, INK, LINE_COLORS, lineLook } from '../drawing/colors.js'
import { element, strokedPath } from '../drawing/markup.js'
import type { Area, Drawing } from '../drawing/panel.js'
import { runsPath } from '../drawing/regions.js'
import { formatNumber } from '../drawing/text.js'
import { CLIPS, envelopeMeter, SLOT, SLOTS_PER_LANE, TOUCHES_FULL_SCALE } from '../meters/envelope.js'
import type { PooledColumns } from '../meters/pooled-columns.js'
import { within } from '../meters/within.js'
import { timeAxisOf, type AudioPicture, type AudioView, type Shown } from './audio-view.js'
import { channelName } from './channels.js'
import { columnStarts, drawPoints, finiteRange, pointsOf } from './lines.js'

/** Per column of pixels. A column with no frames has its low above its high. */
interface Envelope {
  readonly lows: readonly number[]
  readonly highs: readonly number[]
  readonly clippedLow: readonly boolean[]
  readonly clippedHigh: readonly boolean[]
}

const MAX_LANES = 64
/** A lower lane has no room for an axis of its own. */
const ROOMY_LANE = 50
/** With no more frames per pixel than this, the samples are joined by a line. */
const FEW_FRAMES = 4
const CLIPPED = { label: 'clipped', color: '#d55e00', isBox: true } as const
const CLIP_MARK = 3
const LEVEL_TITLE = 'Level (full scale)'

const channelsPerLane = ({ input }: AudioView): number => Math.ceil(input.channelCount / MAX_LANES)

/** `minClipping` is the least value of a slot for clipping that is marked. */
function envelopeOf(columns: PooledColumns, lane: number, starts: readonly number[], minClipping: number): Envelope {
  const pooled = (slot: number): number[] =>
    starts.slice(1).map((end, pixel) => columns.greatest(lane * SLOTS_PER_LANE + slot, starts[pixel], end))
  return {
    lows: pooled(SLOT.negatedLow).map((level) => -level),
    highs: pooled(SLOT.high),
    clippedLow: pooled(SLOT.clippedLow).map((clipping) => clipping >= minClipping),
    clippedHigh: pooled(SLOT.clippedHigh).map((clipping) => clipping >= minClipping),
  }
}

/** Along the highs and back along the lows. Its outline keeps it visible where the two meet. */
function drawEnvelope({ lows, highs }: Envelope, y: (level: number) => number): string {
  const columns = [...lows.keys()].filter((column) => lows[column] <= highs[column])
  if (columns.length === 0) return ''
  const corners = [
    ...columns.map((column) => [column, y(highs[column])]),
    ...columns.toReversed().map((column) => [column, y(lows[column])]),
  ].map(([column, height]) => [column + 0.5, Math.round(height * 2) / 2])
  // Steps take fewer digits than places.
  const steps = corners.slice(1).map(([x, height], i) => `${x - corners[i][0]} ${height - corners[i][1]}`)
  const d = `M${corners[0].join(' ')}l${steps.join(' ').replaceAll(' -', '-')}z`
  return element('path', { d, fill: LINE_COLORS[0], stroke: LINE_COLORS[0], 'stroke-linejoin': 'round' })
}

/** One axis over all the lanes, in pixels from the bottom: levels in each where they fit, and else channel numbers. */
function laneAxis(levels: Axis, peak: number, lanes: number, perLane: number, height: number): Axis {
  const laneHeight = height / lanes
  const bottoms = Array.from({ length: lanes }, (_, lane) => height - (lane + 1) * laneHeight)
  if (laneHeight < ROOMY_LANE) {
    const ticks = bottoms.map((bottom, lane) => ({ value: bottom + laneHeight / 2, label: String(lane * perLane) }))
    const pooled = perLane > 1 ? `, ${perLane} per lane` : ''
    const title = `Channel${pooled} (peak level ${formatNumber(peak, 3)})`
    // The user's name for the levels would be wrong beside channel numbers.
    return { title, label: title, range: [0, height], ticks }
  }
  const up = projection(levels, laneHeight)
  const each = ticksOf(levels, laneHeight, 32, () => 13)
    .map(({ value, label }) => ({ value: up(value), label }))
    .filter(({ value }) => value >= 6 && value <= laneHeight - 6)
  const ticks = bottoms.flatMap((bottom) => each.map(({ value, label }) => ({ value: bottom + value, label })))
  return { title: LEVEL_TITLE, range: [0, height], ticks }
}

function drawWaveform(view: AudioView, { frames, saturated }: Shown, columns: PooledColumns, area: Area): Drawing {
  const { input, range, clipping = true } = view
  const timeOf = (frame: number): number => (frames.start + frame) / input.sampleRate
  const times = columns.positions(timeOf)
  const starts = columnStarts(times, area)
  const perLane = channelsPerLane(view)
  const lanes = Math.ceil(input.channelCount / perLane)
  const minClipping = !clipping ? Infinity : saturated ? TOUCHES_FULL_SCALE : CLIPS
  const envelopes = Array.from({ length: lanes }, (_, lane) => envelopeOf(columns, lane, starts, minClipping))
  const peak = Math.max(0, ...envelopes.flatMap(({ lows, highs }) => [-finiteRange(lows)[0], finiteRange(highs)[1]]))
  const laneHeight = area.height / lanes
  const isRoomy = laneHeight >= ROOMY_LANE
  const [lowestLine, highestLine] = area.lineRange ?? [0, 0]
  const reach = Math.max(peak, -lowestLine, highestLine) || 1
  const levels = { title: LEVEL_TITLE, range: range ?? roomyRange([-reach, reach], lanes > 1 && isRoomy ? 0.11 : 0.05) }
  const up = projection(levels, laneHeight)
  const hasSamples = columns.itemsPerColumn === 1 && perLane === 1
  const hasFewFrames = hasSamples && (area.x(timeOf(1)) - area.x(timeOf(0))) * FEW_FRAMES >= 1
  const places = envelopes.map(
    (_, lane) => (level: number) => (lane + 1) * laneHeight - clamp(up(level), 0, laneHeight),
  )
  const marks = envelopes.map((envelope, lane) => {
    const top = Math.round(lane * laneHeight)
    const y = places[lane]
    const valueAt = (frame: number): number => columns.greatest(lane * SLOTS_PER_LANE + SLOT.high, frame, frame + 1)
    const mark = isRoomy ? CLIP_MARK : 1
    const clipped =
      runsPath(envelope.clippedHigh, top + 1, mark) +
      runsPath(envelope.clippedLow, Math.round((lane + 1) * laneHeight) - mark, mark)
    return [
      hasFewFrames ? drawPoints(pointsOf({ ...times, valueAt }, area), y, lineLook(0)) : drawEnvelope(envelope, y),
      lane > 0 ? strokedPath(`M0 ${top + 0.5}h${area.width}`, isRoomy ? INK : GRID) : '',
      clipped && element('path', { d: clipped, fill: CLIPPED.color, stroke: CLIPPED.color }),
    ].join('')
  })
  const isClipped = envelopes.some(
    ({ clippedLow, clippedHigh }) => clippedLow.includes(true) || clippedHigh.includes(true),
  )
  const levelAt = valueAtPixel(levels, laneHeight)
  return {
    y: lanes === 1 ? levels : laneAxis(levels, peak, lanes, perLane, area.height),
    places,
    readout: { title: LEVEL_TITLE, valueAt: (y) => levelAt(laneHeight - (y % laneHeight)) },
    marks: marks.join(''),
    lanes: lanes > 1 && isRoomy && perLane === 1 ? envelopes.map((_, lane) => channelName(input, lane, 'Ch.')) : [],
    legend: isClipped ? [CLIPPED] : [],
  }
}

function defaultHeight(channelCount: number): number {
  if (channelCount <= 2) return 110 + 45 * channelCount
  return channelCount <= 8 ? 70 * channelCount : Math.max(300, 14 * Math.min(MAX_LANES, channelCount))
}

export function waveformPicture(view: AudioView): AudioPicture<PooledColumns> {
  const { input, label, height = defaultHeight(input.channelCount) } = view
  return {
    meter: (frames) => within(input, frames, (part) => envelopeMeter(part, channelsPerLane(view))),
    panels(shown, summary) {
      const x = timeAxisOf(shown.frames, input.sampleRate)
      const draw = (area: Area): Drawing => drawWaveform(view, shown, summary(), area)
      return [{ description: 'Waveform', height, x, yUnit: 'amplitude', label, draw }]
    },
  }
}
