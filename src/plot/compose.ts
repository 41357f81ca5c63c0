import { run } from '../base/boundary.js'
import { fail } from '../base/errors.js'
import { ifGiven, checkInteger, checkOptions, checkString, reject } from '../checks/arguments.js'
import { checkLines, checkOverlays, FIGURE_KEYS, MAX_PIXELS, OVERLAY_KEYS } from './checks.js'
import { isTimed, shareAxis, type Sheet } from './drawing/layout.js'
import type { Overlays, Panel } from './drawing/panel.js'
import { createFigure, partsOf, type Figure } from './figure.js'
import type { PlotOptions, StackFigureOptions } from './options.js'
import { withLines } from './panels/lines-over.js'

const DEFAULT_WIDTH = 800
const TITLE_SIZE = 13
export const MAIN_TITLE_SIZE = 16
const MAX_PANELS = 256

function withOverlays(panel: Panel, added: Overlays): Panel {
  const { onsets = [], beats = [], regions = [] } = panel.overlays ?? {}
  const overlays = {
    onsets: onsets.concat(added.onsets),
    beats: beats.concat(added.beats),
    regions: regions.concat(added.regions),
  }
  return isTimed(panel) ? { ...panel, overlays } : panel
}

/** `xLabel` names the axis at the foot, and `yLabel` those of the panels that have no name of their own. */
function withAxisLabels(panels: readonly Panel[], options: PlotOptions): Panel[] {
  const xLabel = ifGiven(options.xLabel, (text) => checkString('xLabel', text))
  const yLabel = ifGiven(options.yLabel, (text) => checkString('yLabel', text))
  return panels.map((panel) => ({
    ...panel,
    x: xLabel !== undefined && shareAxis(panel.x, panels.at(-1)?.x) ? { ...panel.x, label: xLabel } : panel.x,
    yLabel: panel.yLabel ?? yLabel,
  }))
}

/** Gives panels the title, the width, the names of axes and the overlays that the options ask for. */
export function sheetOf(panels: readonly Panel[], options: PlotOptions, titleSize = TITLE_SIZE): Sheet {
  const { width = DEFAULT_WIDTH } = options
  const title = ifGiven(options.title, (text) => checkString('title', text))
  const overlays = checkOverlays(options)
  const lines = checkLines(options.lines)
  const [first, ...rest] = withAxisLabels(panels, options).map((panel) =>
    withOverlays(withLines(panel, lines), overlays),
  )
  const headings = [...(title ? [{ text: title, size: titleSize }] : []), ...(first.headings ?? [])]
  return {
    width: checkInteger('width', width, { min: 320, max: MAX_PIXELS }),
    panels: [{ ...first, headings }, ...rest],
  }
}

/**
 * Figures under each other, as one. All time axes get the same range, so that a moment is at the same place in each, and
 * so do frequency axes of one scale. Of neighbours that share an axis, only the lowest labels it.
 *
 * @throws `ParameterError` if the list is empty or holds anything but figures. `MismatchError` if there are overlays and
 * no time axis. `LimitError` past 256 panels.
 * @example
 * ```ts
 * import { spectrogram, stack, waveform } from 'audio-samples/plot'
 *
 * const take = await read('interview.wav', { end: 2, channels: 1 })
 * await stack([waveform(take), spectrogram(take)], { regions: [{ start: 0.5, end: 1, label: 'question' }] }).save('take.svg')
 * ```
 * @category Figures
 */
export function stack(figures: readonly Figure[], options?: StackFigureOptions): Figure {
  return run('stack', () => {
    if (!Array.isArray(figures) || figures.length === 0) reject('figures', figures, 'an array of at least one figure')
    const given = checkOptions(options, [...FIGURE_KEYS, ...OVERLAY_KEYS, 'xLabel'])
    const sheets = Array.from(figures, (figure, i) => partsOf(figure, `figures[${i}]`))
    const panels = sheets.flatMap((sheet) => sheet.panels)
    if (panels.length > MAX_PANELS) {
      const fix = 'make several stacks'
      fail('LimitError', `the figures have ${panels.length} panels, and the limit is ${MAX_PANELS}; ${fix}`)
    }
    if ((given.onsets ?? given.beats ?? given.regions) && !panels.some(isTimed)) {
      fail('MismatchError', 'overlays need a time axis, and none of the figures has one; leave them out')
    }
    const { width = Math.max(...sheets.map((sheet) => sheet.width)) } = given
    return createFigure(sheetOf(panels, { ...given, width }, MAIN_TITLE_SIZE))
  })
}
