import {
  interpolateCividis,
  interpolateGreys,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic'
import { encode } from 'fast-png'
import { dataUrl, element, type Attributes } from './markup.js'

/**
 * Colours for values, all even in lightness and legible with any colour blindness. `'gray'` runs from white to black,
 * for print. `'diverging'` runs from blue through white to red, for signed values.
 *
 * @category Figures
 */
export type ColorMap = 'magma' | 'viridis' | 'cividis' | 'gray' | 'diverging'

const COLOR_AT: Readonly<Record<ColorMap, (share: number) => string>> = {
  magma: interpolateMagma,
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  gray: interpolateGreys,
  diverging: (share) => interpolateRdBu(1 - share),
}

export const COLOR_MAPS: readonly ColorMap[] = ['magma', 'viridis', 'cividis', 'gray', 'diverging']

export const INK = '#222'
export const GRID = '#e6e6e6'
export const FAINT_INK = '#666'
/** Okabe and Ito's colours, with grey for their yellow, which is too pale for a line. */
export const LINE_COLORS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#000000', '#999999']

const LINE_DASHES = [undefined, '6 3', '1 3']
/** Past this many, two lines would look the same. */
export const MAX_LINES = LINE_COLORS.length * LINE_DASHES.length

export interface LineLook {
  readonly color: string
  readonly dashes?: string
  /** The colour of an outline, which sets the line off from what is under it. */
  readonly edge?: string
}

/** Once the colours are used up, they come again with dashes. */
export function lineLook(index: number, colors: readonly string[] = LINE_COLORS): LineLook {
  return { color: colors[index % colors.length], dashes: LINE_DASHES[Math.floor(index / colors.length)] }
}

/** More shades would look the same and make the file larger. The count is odd so that there is a middle shade. */
export const SHADES = 129
/** The shade of a pixel with no value. */
export const BLANK = SHADES

function channelsOf(color: string): number[] {
  if (color.startsWith('#')) return [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16))
  return color.slice('rgb('.length, -1).split(',').map(Number)
}

/** An `<image>` of shades, given row by row from the top. */
export function shadedImage(shades: Uint8Array, columns: number, colors: ColorMap, place: Attributes): string {
  const palette = Array.from({ length: SHADES }, (_, shade) => channelsOf(COLOR_AT[colors](shade / (SHADES - 1))))
  palette[BLANK] = [255, 255, 255]
  const png = encode({ width: columns, height: shades.length / columns, data: shades, channels: 1, depth: 8, palette })
  // Older SVG tools, such as the converters that journals use, know only xlink.
  return element('image', { ...place, preserveAspectRatio: 'none', 'xlink:href': dataUrl('image/png', png) })
}
