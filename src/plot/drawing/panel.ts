// A figure is a column of panels. A panel draws itself only once its width and its horizontal axis are known, so that
// its data are pooled straight into the pixels they end up in.
import type { Axis, Projection } from './axis.js'
import type { ColorMap } from './colors.js'

/** The inside of a panel's frame. Its origin is the top left corner. */
export interface Area {
  readonly width: number
  readonly height: number
  readonly x: Projection
}

export interface LegendEntry {
  readonly label: string
  readonly color: string
  /** Default: a line. */
  readonly shape?: 'dashes' | 'box'
}

export interface Drawing {
  readonly y: Axis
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
  readonly hasColorBar?: boolean
  readonly headings?: readonly Heading[]
  /** Goes above the frame, such as the name of a channel. */
  readonly label?: string
  readonly overlays?: Overlays
  draw(area: Area): Drawing
}

/** Rising positions along an axis. */
export interface Positions {
  readonly count: number
  readonly at: (index: number) => number
}
