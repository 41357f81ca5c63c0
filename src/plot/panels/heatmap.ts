// Values over time and rows, as a picture with one value per pixel.
import { clamp, projection, roomyRange, type Axis, type Projection, type Range } from '../drawing/axis.js'
import { BLANK, shadedImage, SHADES, type ColorMap } from '../drawing/colors.js'
import type { Area, Drawing, Positions } from '../drawing/panel.js'
import { columnStarts, finiteRange, fitValueAxis, SILENCE_RANGE } from './lines.js'

/** The centres of cells along an axis. Each cell covers the part of `extent` that is nearest to its centre. */
export interface Cells extends Positions {
  readonly extent: Range
}

export const HEATMAP_DEPTH_DB = 80

/** Chooses which of two values a pixel keeps. `kept` is NaN until the pixel has a value. */
export type Pooling = (kept: number, value: number) => number

export const keepGreatest: Pooling = (kept, value) => (value > kept || Number.isNaN(kept) ? value : kept)
export const keepFurthestFromZero: Pooling = (kept, value) =>
  Math.abs(value) > Math.abs(kept) || Number.isNaN(kept) ? value : kept
export const keepFirst: Pooling = (kept, value) => (Number.isNaN(kept) ? value : kept)

export interface Heatmap {
  readonly windows: Cells
  readonly rows: Cells
  readonly y: Axis
  /** One value per row for the windows from `first` up to `end`. The array may be reused. */
  readonly poolWindows: (first: number, end: number) => ArrayLike<number>
  readonly pooling: Pooling
  /** Turns a pooled value into the one shown. */
  readonly shown: (value: number) => number
}

export interface HeatmapLook {
  readonly y: Axis
  readonly colors: ColorMap
  readonly title: string
  readonly range?: Range
  /** The values that the default range is fitted to, if not all of them. */
  readonly fitted?: Range
  /** If set, the default range is this long and ends at the greatest value. */
  readonly depth?: number
  /** If set, that range stops at the least value, where the values span less. */
  readonly isTight?: boolean
}

/** For each pixel, the half-open range of cells centred in it, or else the nearest cell. Empty outside the extent. */
export function cellsByPixel(cells: Cells, x: Projection, width: number): Range[] {
  const starts = columnStarts(cells, { x, width })
  const [low, high] = cells.extent.map(x)
  return starts.slice(1).map((end, pixel) => {
    if (starts[pixel] < end || pixel + 1 <= low || pixel >= high) return [starts[pixel], end]
    const distance = (index: number): number =>
      index >= 0 && index < cells.count ? Math.abs(x(cells.at(index)) - pixel - 0.5) : Infinity
    const nearest = end === cells.count || distance(end - 1) < distance(end) ? end - 1 : end
    return [nearest, nearest + 1]
  })
}

/** Row by row from the top, with NaN where there is no value. */
export function poolIntoPixels({ windows, rows, y, poolWindows, pooling, shown }: Heatmap, area: Area): Float64Array {
  const { width, height } = area
  const pixels = new Float64Array(width * height).fill(NaN)
  const bands = cellsByPixel(rows, projection(y, height), height).reverse()
  cellsByPixel(windows, area.x, width).forEach(([first, end], column) => {
    if (first === end) return
    const values = poolWindows(first, end)
    bands.forEach(([low, high], line) => {
      let kept = NaN
      for (let row = low; row < high; row++) kept = pooling(kept, values[row])
      pixels[line * width + column] = shown(kept)
    })
  })
  return pixels
}

function colorRange([low, high]: Range, { colors, depth = Infinity, isTight }: HeatmapLook): Range {
  if (isTight && low < high) return roomyRange([Math.max(low, high - depth), high])
  if (depth < Infinity) return low > high ? SILENCE_RANGE : [high - depth, high]
  if (low > high || (low === 0 && high === 0 && colors !== 'diverging')) return [0, 1]
  const reach = Math.max(-low, high)
  return roomyRange(colors === 'diverging' ? [-reach, reach] : [low, high])
}

export function paintHeatmap(pixels: Float64Array, look: HeatmapLook, area: Area): Drawing {
  const { y, title, colors } = look
  const { width, height } = area
  const [low, high] = finiteRange(pixels)
  const axis = { title, range: area.colorRange ?? look.range ?? colorRange(look.fitted ?? [low, high], look) }
  const shadeOf = projection(axis, SHADES - 1)
  const shades = new Uint8Array(pixels.length)
  for (let i = 0; i < pixels.length; i++) {
    shades[i] = Number.isNaN(pixels[i]) ? BLANK : Math.round(clamp(shadeOf(pixels[i]), 0, SHADES - 1))
  }
  return {
    y,
    marks: shadedImage(shades, width, colors, { width, height }),
    colorBar: { axis, colors },
    note: low <= high ? undefined : fitValueAxis([...new Set(pixels)], { title }).note,
  }
}
