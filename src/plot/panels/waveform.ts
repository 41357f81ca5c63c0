import { DTYPES, toLevel, type DType, type Plane } from '../../base/dtype.js'
import type { FrameRange } from '../../checks/time.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import { planesOf } from '../../value/value.js'
import { clamp, projection, roomyRange, ticksOf, TIME_TITLE, type Axis, type Range } from '../drawing/axis.js'
import { GRID, INK, LINE_COLORS } from '../drawing/colors.js'
import { element, strokedPath } from '../drawing/markup.js'
import { runsPath } from '../drawing/overlays.js'
import type { Area, Drawing, Panel } from '../drawing/panel.js'
import { formatNumber } from '../drawing/text.js'
import { channelName, type ChosenChannels } from './channels.js'
import { columnStarts, drawPoints, finiteRange, pointsOf } from './lines.js'

export interface WaveformView extends ChosenChannels {
  readonly frames: FrameRange
  readonly height?: number
  readonly range?: Range
}

/** Per column of pixels. A column with no frames has its low above its high. */
interface Envelope {
  readonly lows: Float64Array
  readonly highs: Float64Array
  readonly clippedLow: Uint8Array
  readonly clippedHigh: Uint8Array
}

const MAX_LANES = 64
/** A lower lane has no room for an axis of its own. */
const ROOMY_LANE = 50
/** With no more frames per pixel than this, the samples are joined by a line. */
const FEW_FRAMES = 4
/** A clean tone may touch full scale, but does not stay there. */
const CLIPPED_RUN = 3
const CLIPPED = { label: 'clipped', color: '#d55e00', shape: 'box' } as const
const CLIP_MARK = 3
const LEVEL_TITLE = 'Level (full scale)'

/** Whether a run of `least` samples equal to `rail` touches the frames from `start` up to `end`. */
function staysAt(plane: Plane, rail: number, start: number, end: number, least: number): boolean {
  let run = 0
  for (let frame = start - least + 1; frame < end + least - 1 && run < least; frame++) {
    run = plane[frame] === rail ? run + 1 : 0
  }
  return run === least
}

function envelopeOf(planes: readonly Plane[], dtype: DType, starts: readonly number[], minRun: number): Envelope {
  const { precision, isFloat, min, max } = DTYPES[dtype]
  const [bottom, top] = isFloat ? [-1, 1] : [min, max]
  const columns = starts.length - 1
  const [lows, highs] = [Infinity, -Infinity].map((none) => new Float64Array(columns).fill(none))
  const [clippedLow, clippedHigh] = [new Uint8Array(columns), new Uint8Array(columns)]
  withBlockIo(precision, 0, (io) => {
    const levels = io.allocate()
    const addBlock = (plane: Plane, column: number, start: number, end: number): void => {
      io.load(plane, dtype, start, end - start, levels)
      const [low, high] = io.extremes(levels, end - start)
      lows[column] = Math.min(lows[column], low)
      highs[column] = Math.max(highs[column], high)
      const clips = (level: number, rail: number): number =>
        Number(level === toLevel(rail, dtype) && staysAt(plane, rail, start, end, minRun))
      clippedLow[column] ||= low < -1 ? 1 : clips(low, bottom)
      clippedHigh[column] ||= high > 1 ? 1 : clips(high, top)
    }
    for (const plane of planes) {
      for (let column = 0; column < columns; column++) {
        const first = starts[column]
        forEachBlock(starts[column + 1] - first, (at, count) => addBlock(plane, column, first + at, first + at + count))
      }
    }
  })
  return { lows, highs, clippedLow, clippedHigh }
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
    return { title: `Channel${pooled} (peak level ${formatNumber(peak, 3)})`, range: [0, height], ticks }
  }
  const up = projection(levels, laneHeight)
  const each = ticksOf(levels, laneHeight, 32, () => 13)
    .map(({ value, label }) => ({ value: up(value), label }))
    .filter(({ value }) => value >= 6 && value <= laneHeight - 6)
  const ticks = bottoms.flatMap((bottom) => each.map(({ value, label }) => ({ value: bottom + value, label })))
  return { title: LEVEL_TITLE, range: [0, height], ticks }
}

function drawWaveform({ audio, frames, range }: WaveformView, area: Area): Drawing {
  const { dtype, sampleRate, channelCount } = audio
  const planes = planesOf(audio).map((plane) => plane.subarray(frames.start, frames.end))
  const times = { count: planes[0].length, at: (frame: number) => (frames.start + frame) / sampleRate }
  const starts = columnStarts(times, area)
  const perLane = Math.ceil(channelCount / MAX_LANES)
  const lanes = Math.ceil(channelCount / perLane)
  const envelopes = Array.from({ length: lanes }, (_, lane) =>
    envelopeOf(planes.slice(lane * perLane, (lane + 1) * perLane), dtype, starts, audio.saturated ? 1 : CLIPPED_RUN),
  )
  const peak = Math.max(0, ...envelopes.flatMap(({ lows, highs }) => [-finiteRange(lows)[0], finiteRange(highs)[1]]))
  const laneHeight = area.height / lanes
  const isRoomy = laneHeight >= ROOMY_LANE
  const reach = peak || 1
  const levels = { title: LEVEL_TITLE, range: range ?? roomyRange([-reach, reach], lanes > 1 && isRoomy ? 0.11 : 0.05) }
  const up = projection(levels, laneHeight)
  const hasFewFrames = (area.x(times.at(1)) - area.x(times.at(0))) * FEW_FRAMES >= 1 && perLane === 1
  const marks = envelopes.map((envelope, lane) => {
    const top = Math.round(lane * laneHeight)
    const y = (level: number): number => (lane + 1) * laneHeight - clamp(up(level), 0, laneHeight)
    const valueAt = (frame: number): number => toLevel(planes[lane][frame], dtype)
    const mark = isRoomy ? CLIP_MARK : 1
    const clipped =
      runsPath(envelope.clippedHigh, top + 1, mark) +
      runsPath(envelope.clippedLow, Math.round((lane + 1) * laneHeight) - mark, mark)
    return [
      hasFewFrames ? drawPoints(pointsOf({ ...times, valueAt }, area), y, LINE_COLORS[0]) : drawEnvelope(envelope, y),
      lane > 0 ? strokedPath(`M0 ${top + 0.5}h${area.width}`, isRoomy ? INK : GRID) : '',
      clipped && element('path', { d: clipped, fill: CLIPPED.color, stroke: CLIPPED.color }),
    ].join('')
  })
  const isClipped = envelopes.some(({ clippedLow, clippedHigh }) => clippedLow.includes(1) || clippedHigh.includes(1))
  return {
    y: lanes === 1 ? levels : laneAxis(levels, peak, lanes, perLane, area.height),
    marks: marks.join(''),
    lanes: lanes > 1 && isRoomy && perLane === 1 ? planes.map((_, lane) => channelName(audio, lane, 'Ch.')) : [],
    legend: isClipped ? [CLIPPED] : [],
  }
}

function defaultHeight(channelCount: number): number {
  if (channelCount <= 2) return 110 + 45 * channelCount
  return channelCount <= 8 ? 70 * channelCount : Math.max(300, 14 * Math.min(MAX_LANES, channelCount))
}

export function timeAxisOf({ start, end }: FrameRange, sampleRate: number): Axis {
  return { title: TIME_TITLE, range: [start / sampleRate, end / sampleRate] }
}

export function waveformPanel(view: WaveformView): Panel {
  const { audio, frames, label, height = defaultHeight(audio.channelCount) } = view
  const x = timeAxisOf(frames, audio.sampleRate)
  return { description: 'Waveform', height, x, label, draw: (area) => drawWaveform(view, area) }
}
