import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { run, runAsync } from '../base/boundary.js'
import { kindOf } from '../base/describe.js'
import { checkNumber, checkOptions, checkString, ifGiven, reject } from '../checks/arguments.js'
import type { FrameRange } from '../checks/time.js'
import { checkWindow } from '../checks/window.js'
import { fanOut, mapMeter, type Meter } from '../pipeline/meter.js'
import { measureStream } from '../pipeline/on-streams.js'
import { measure } from '../pipeline/on-values.js'
import type { Input } from '../pipeline/operation.js'
import type { StreamRunOptions } from '../pipeline/run.js'
import { checkAudio } from '../value/value.js'
import { FIGURE_KEYS, OVERLAY_KEYS } from './checks.js'
import { MAIN_TITLE_SIZE, sheetOf } from './compose.js'
import type { Panel } from './drawing/panel.js'
import { createFigure, type Figure } from './figure.js'
import { excerptMeter, type Excerpt } from './meters/excerpt.js'
import { once } from './once.js'
import type { ReportOptions } from './options.js'
import { reportPage } from './pages/report-page.js'
import { numbersMeter, type Numbers, type Row } from './pages/tables.js'
import { panelsOfValue, type AudioPicture, type Shown } from './panels/audio-view.js'
import { spectrogramPicture, spectrumPicture } from './panels/spectral.js'
import { waveformPicture } from './panels/waveform.js'

const DEFAULT_PLAYER_SECONDS = 60
const WHOLE_STREAM: FrameRange = { start: 0, end: Infinity }

function checkTags(tags: NonNullable<ReportOptions['tags']>): Row[] {
  if (kindOf(tags) !== 'Object') reject('tags', tags, "an object of strings, such as { artist: 'Ada' }")
  return Object.entries(tags).flatMap(([name, text]) =>
    text === undefined ? [] : [[name, checkString(`tags.${name}`, text)]],
  )
}

/** Calls `use` with each of a report's pictures, from the top down. */
function eachPicture<A>(input: Input, use: <Summary extends object>(picture: AudioPicture<Summary>) => A): A[] {
  const view = { input, window: checkWindow('hann') }
  return [use(waveformPicture(view)), use(spectrogramPicture({ ...view, scale: 'mel' })), use(spectrumPicture(view))]
}

/** `measured` is called only when a page is asked for. */
function reportOf(panels: readonly Panel[], options: ReportOptions, measured: () => [Excerpt, Numbers]): Figure {
  const { title = 'Audio report', tags = {} } = options
  const untitled = sheetOf(panels, { ...options, title: undefined })
  const { width } = untitled
  const titled = sheetOf(untitled.panels, { title, width }, MAIN_TITLE_SIZE)
  const codec = ifGiven(options.codec, (text) => checkString('codec', text))
  const header = { title, width, codec, tags: checkTags(tags) }
  const page = once(() => reportPage(header, ...measured()))
  return createFigure({ ...titled, page: { sheet: untitled, around: (figures) => page()(figures) } })
}

/**
 * Everything at a glance. Its `toHtml()` is one page that needs no other file: the format, tags, loudness and statistics,
 * a waveform, a spectrogram, a spectrum and a player. A click on a time axis plays from there. Its SVG and PNG hold the
 * three figures.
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
    const given = checkOptions(options, [...FIGURE_KEYS, 'tags', 'codec', 'playerDuration', ...OVERLAY_KEYS])
    const { playerDuration = DEFAULT_PLAYER_SECONDS } = given
    const frames = { start: 0, end: checkAudio(audio).frameCount }
    checkNumber('playerDuration', playerDuration, { above: 0 })
    const panels = eachPicture(audio, (picture) => panelsOfValue(picture, audio, frames)).flat()
    return reportOf(panels, given, () => [
      measure(audio, (input) => excerptMeter(input, playerDuration)),
      measure(audio, numbersMeter),
    ])
  })
}

/** Gives the picture's panels, once the length of the stream is known. */
function panelsMeter<Summary extends object>(picture: AudioPicture<Summary>): Meter<(shown: Shown) => Panel[]> {
  return mapMeter(picture.meter(WHOLE_STREAM), (summary) => (shown) => picture.panels(shown, () => summary))
}

/** The same figure as {@link report} gives for the collected stream, from one pass that holds only the player's audio. */
export async function reportOfStream(
  stream: AudioStream,
  options: ReportOptions,
  runOptions: StreamRunOptions,
): Promise<Figure> {
  return runAsync('report', async () => {
    const { excerpt, numbers, pictures } = await measureStream(stream, runOptions, (input) =>
      fanOut({
        excerpt: excerptMeter(input, options.playerDuration ?? DEFAULT_PLAYER_SECONDS),
        numbers: numbersMeter(input),
        pictures: mapMeter(fanOut(eachPicture(input, panelsMeter)), (results) => Object.values(results)),
      }),
    )
    const shown = { frames: { start: 0, end: excerpt.frameCount }, saturated: excerpt.start.saturated }
    return reportOf(
      pictures.flatMap((panelsOf) => panelsOf(shown)),
      options,
      () => [excerpt, numbers],
    )
  })
}
