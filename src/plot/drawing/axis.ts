// From values to pixels, and where the ticks go.
import { ticks as evenTicks } from 'd3-array'
import { hzOfMel, melOfHz } from '../../dsp/spectral/scales.js'
import { log, exp } from '../../kernels/math.js'
import { formatNumber } from './text.js'

export type AxisScale = 'linear' | 'log' | 'mel'
export type Range = readonly [low: number, high: number]

export interface Tick {
  readonly value: number
  readonly label: string
}

export interface Axis {
  /** The title, with its unit. Panels whose horizontal axes have the same title and scale share one axis. */
  readonly title: string
  /** Shown in place of the title. */
  readonly label?: string
  readonly range: Range
  readonly scale?: AxisScale
  /** Replaces the default ticks at round numbers. Ticks whose labels would overlap are dropped. */
  readonly ticks?: readonly Tick[]
}

/** From a value to its distance in pixels from the low end of an axis. */
export type Projection = (value: number) => number

export const TIME_TITLE = 'Time (s)'
export const FREQUENCY_TITLE = 'Frequency (Hz)'

export const WARPS: Readonly<Record<AxisScale, { to: Projection; from: Projection }>> = {
  // Values are halved so that the difference of any two f64 values is finite.
  linear: { to: (value) => value / 2, from: (half) => half * 2 },
  log: { to: (value) => log(Math.max(0, value)), from: exp },
  mel: { to: (hz) => melOfHz(hz, 'slaney'), from: (mel) => hzOfMel(mel, 'slaney') },
}

export function projection({ range, scale = 'linear' }: Axis, length: number): Projection {
  const { to } = WARPS[scale]
  const [low, high] = range.map(to)
  return (value) => ((to(value) - low) / (high - low)) * length
}

/** The least range that holds all of these. */
export function spanning(ranges: readonly Range[]): Range {
  return ranges.reduce((all, [low, high]) => [Math.min(all[0], low), Math.max(all[1], high)])
}

/** The inverse of {@link projection}. */
export function valueAtPixel({ range, scale = 'linear' }: Axis, length: number): Projection {
  const { to, from } = WARPS[scale]
  const [low, high] = range.map(to)
  return (pixel) => from(low + (pixel / length) * (high - low))
}

export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value))

/** Whether a range is too narrow for tick labels that differ in their first few digits. */
const isFlat = ([low, high]: Range): boolean =>
  high / 2 - low / 2 <= Math.max(1e-300, 1e-6 * Math.max(Math.abs(low), Math.abs(high)))

/** Widens a range by `margin` of its length at each end, and makes sure that it is not empty. */
export function roomyRange(range: Range, margin = 0): Range {
  const [low, high] = range
  if (low > high) return [0, 1]
  const flatRoom = Math.abs(high) < 1e-290 ? 1 : Math.abs(high) / 10
  const room = isFlat(range) ? flatRoom : high * margin - low * margin
  return [Math.max(-Number.MAX_VALUE, low - room), Math.min(Number.MAX_VALUE, high + room)]
}

function linearValues([low, high]: Range, count: number): number[] {
  if (!Number.isFinite(high - low)) return linearValues([low / 10, high / 10], count).map((value) => value * 10)
  const values = evenTicks(low, high, count)
  return values.length >= 2 || count > 8 ? values : linearValues([low, high], count + 1)
}

/** Ticks at 1, 2 and 5 times each power of ten. The powers come first, since the earlier tick wins an overlap. */
function decadeValues([low, high]: Range, scale: AxisScale): number[] {
  const lowest = scale === 'mel' ? Math.max(low, 500) : low
  const [first, last] = [lowest, high].map((value) => Math.floor(log(value) / Math.LN10 + 1e-9))
  const exponents = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i)
  const values = [1, 2, 5].flatMap((digit) => exponents.map((exponent) => Number(`${digit}e${exponent}`)))
  return [...(low === 0 ? [0] : []), ...values.filter((value) => value >= lowest && value <= high)]
}

function roundTicks({ range, scale = 'linear', title }: Axis, count: number): Tick[] {
  const byDecade = scale === 'linear' ? [] : decadeValues(range, scale)
  const values = byDecade.length >= 3 ? byDecade : linearValues(range, count)
  const inThousands = title === FREQUENCY_TITLE && values.every((value) => value < 1000 || value % 100 === 0)
  return values.map((value) => ({
    value,
    label: inThousands && value >= 1000 ? `${formatNumber(value / 1000)}k` : formatNumber(value),
  }))
}

/** The ticks of an axis `length` pixels long, about `spacing` apart. `roomFor` gives the pixels that a label takes. */
export function ticksOf(axis: Axis, length: number, spacing: number, roomFor: (label: string) => number): Tick[] {
  const place = projection(axis, length)
  const kept: Tick[] = []
  for (const tick of axis.ticks ?? roundTicks(axis, Math.max(2, Math.round(length / spacing)))) {
    const touches = (other: Tick): boolean =>
      Math.abs(place(other.value) - place(tick.value)) < (roomFor(other.label) + roomFor(tick.label)) / 2
    const isOnAxis = place(tick.value) > -0.5 && place(tick.value) < length + 0.5
    if (isOnAxis && !kept.some(touches)) kept.push(tick)
  }
  return kept
}
