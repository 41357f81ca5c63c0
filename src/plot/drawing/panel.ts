// A figure is a column of panels. A panel draws itself only once its width and its horizontal axis are known, so that
// its data are pooled into the pixels they end up in. A page draws it at several widths.
import { projection, type Axis, type Projection, type Range } from './axis.js'
import type { ColorMap, LineLook } from './colors.js'

/** The inside of a panel's frame. Its origin is the top left corner. */
export interface Area {
  readonly width: number
  readonly height: number
  readonly x: Projection
  /** Set when a heatmap must match a colour bar that is already drawn. */
  readonly colorRange?: Range
  /** The values of the lines that will go over the panel, for a value axis that is fitted. */
  readonly lineRange?: Range
}

export interface LegendEntry extends LineLook {
  readonly label: string
  /** Default: a line. */
  readonly isBox?: boolean
}

export interface Point {
  readonly x: number
  readonly value: number
}

/** The points of a curve, for a page's readout. */
export interface Trace {
  readonly label?: string
  readonly unit?: string
  readonly points: readonly Point[]
}

export interface Drawing {
  readonly y: Axis
  /** The axis of lines in another unit, on the right. */
  readonly secondY?: Axis
  /** Set if `y` is not in the panel's unit: from a value to pixels below the top, for each lane. */
  readonly places?: readonly Projection[]
  /** Set with `places`: the title, and the value at so many pixels below the top. */
  readonly readout?: { readonly title: string; readonly valueAt: Projection }
  readonly traces?: readonly Trace[]
  /** SVG in the coordinates of the area, which clips it. */
  readonly marks: string
  /** The names of equal-height lanes, from the top down. They are drawn to the right of the frame. */
  readonly lanes?: readonly string[]
  /** Set when `marks` is a heatmap that fills the area. */
  readonly colorBar?: { readonly axis: Axis; readonly colors: ColorMap }
  readonly legend?: readonly LegendEntry[]
  /** A message that explains an empty panel. */
  readonly note?: string
}

export interface Span {
  readonly start: number
  readonly end: number
  readonly label?: string
  /** In Hz. */
  readonly low?: number
  readonly high?: number
  readonly tier?: string
}

/** In seconds. */
export interface Overlays {
  readonly onsets: readonly number[]
  readonly beats: readonly number[]
  readonly regions: readonly Span[]
}

export interface Heading {
  readonly text: string
  readonly size: number
}

export interface Panel {
  /** What the panel shows, as text for screen readers. */
  readonly description: string
  readonly height: number
  readonly x: Axis
  /** The unit of the vertical axis, where lines or boxes can go on it. */
  readonly yUnit?: string
  /** Shown in place of the title of the vertical axis. */
  readonly yLabel?: string
  readonly hasColorBar?: boolean
  readonly hasSecondAxis?: boolean
  readonly headings?: readonly Heading[]
  /** Goes above the frame, such as the name of a channel. */
  readonly label?: string
  readonly overlays?: Overlays
  draw(area: Area): Drawing
}

/** From a value to pixels below the top, for each lane. */
export function placesOf({ y, places }: Drawing, { height }: Area): readonly Projection[] {
  const up = projection(y, height)
  return places ?? [(value) => height - up(value)]
}

/** Rising positions along an axis. */
export interface Positions {
  readonly count: number
  readonly at: (index: number) => number
}
