import { run } from '../base/boundary.js'
import { kindOf } from '../base/describe.js'
import { checkNumber, checkOptions, checkString, reject } from '../checks/arguments.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { checkAudioView, FIGURE_KEYS, OVERLAY_KEYS } from './checks.js'
import { MAIN_TITLE_SIZE, sheetOf } from './compose.js'
import { drawSheet } from './drawing/layout.js'
import { element, textElement } from './drawing/markup.js'
import { FONT_FAMILY } from './drawing/text.js'
import { createFigure, type Figure } from './figure.js'
import type { ReportOptions } from './options.js'
import { playerHtml } from './pages/player.js'
import { formatTable, loudnessTable, statisticsTable, tableHtml, type Row } from './pages/tables.js'
import { spectrogramPanels, spectrumPanel } from './panels/spectral.js'
import { waveformPanel } from './panels/waveform.js'

const CLASS = 'audio-samples-report'
/** Every rule starts with the class, since a notebook puts the report among its own elements. */
const RULES = [
  `{font:14px/1.4 ${FONT_FAMILY};color:#222;background:#fff;max-width:100%;overflow-wrap:anywhere}`,
  'h1{font-size:22px;margin:0 0 16px}',
  'h2{font-size:16px;margin:24px 0 6px}',
  '.columns{display:flex;flex-wrap:wrap;column-gap:40px}',
  '.columns section{flex:1 1 280px}',
  'section{overflow-x:auto}',
  'table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}',
  'tr{border-bottom:1px solid #e6e6e6}',
  'td{padding:4px 0 4px 12px;text-align:right}',
  'th{padding:4px 0;font-weight:normal;color:#555;text-align:left;overflow-wrap:normal}',
  'th[scope=col]{padding-left:12px;text-align:right}',
]

const section = (title: string, content: string): string => element('section', {}, [textElement('h2', title), content])

function checkTags(tags: NonNullable<ReportOptions['tags']>): Row[] {
  if (kindOf(tags) !== 'Object') reject('tags', tags, "an object of strings, such as { artist: 'Ada' }")
  return Object.entries(tags).flatMap(([name, text]) =>
    text === undefined ? [] : [[name, checkString(`tags.${name}`, text)]],
  )
}

/**
 * Everything at a glance. Its `toHtml()` is one page that needs no other file: the format, tags, loudness and statistics,
 * a waveform, a spectrogram, a spectrum and a player. Its SVG and PNG hold the three figures.
 *
 * The player has 16 bits. Where it holds less than the whole, or other channels, levels or another rate so that a browser
 * can play it, a line under it says so. Numbers and figures are always of the whole audio.
 *
 * @throws `ParameterError` if a tag is not a string.
 * @example
 * ```ts
 * import { report } from 'audio-samples/plot'
 *
 * await report(await read('interview.wav', { end: 2 }), { title: 'Interview' }).save('interview.html')
 * ```
 * @category Figures
 */
export function report(audio: AudioSamples, options?: ReportOptions): Figure {
  return run('report', () => {
    const given = checkOptions(options, [...FIGURE_KEYS, 'tags', 'playerDuration', ...OVERLAY_KEYS])
    const { title = 'Audio report', tags = {}, playerDuration = 60 } = given
    const view = checkAudioView(audio, {})
    const tagRows = checkTags(tags)
    checkNumber('playerDuration', playerDuration, { above: 0 })
    const panels = [waveformPanel(view), ...spectrogramPanels({ ...view, scale: 'mel' }), spectrumPanel(view)]
    const untitled = sheetOf(panels, { ...given, title: undefined })
    const titled = sheetOf(untitled.panels, { title, width: untitled.width }, MAIN_TITLE_SIZE)
    let html: string | undefined
    const fragment = (): string =>
      element('div', { class: CLASS, style: `width:${untitled.width}px` }, [
        element(
          'style',
          {},
          RULES.map((rule) => `.${CLASS} ${rule}`),
        ),
        textElement('h1', title),
        playerHtml(audio, playerDuration),
        element('div', { class: 'columns' }, [
          section('Format', formatTable(audio)),
          section('Loudness', loudnessTable(audio)),
        ]),
        tagRows.length > 0 ? section('Tags', tableHtml(tagRows)) : '',
        section('Statistics', statisticsTable(audio)),
        section('Waveform, spectrogram and spectrum', drawSheet(untitled).svg),
      ])
    return createFigure({ ...titled, fragment: () => (html ??= fragment()) })
  })
}
