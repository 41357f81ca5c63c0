import type { ResultData } from '../results/data.js'
import { dataOf, isResult, type AnalysisResult } from '../results/result.js'
import { run } from '../base/boundary.js'
import { kindOf } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { checkOptions, reject } from '../checks/arguments.js'
import { isAudio } from '../value/value.js'
import type { LagCorrelation } from '../analysis/comparison/cross-correlation.js'
import type { FilterDesign } from '../operations/filters/design.js'
import type { FrequencyResponse } from '../operations/filters/response.js'
import { checkView, FREQUENCY_KEYS, OVERLAY_KEYS, PANEL_KEYS } from './checks.js'
import { sheetOf } from './compose.js'
import type { Panel } from './drawing/panel.js'
import { createFigure, type Figure } from './figure.js'
import type { PlotOptions } from './options.js'
import { correlationPanel, designPanels, responsePanels } from './panels/plain-results.js'
import { binsPanel, decibelsOf, matrixPanel, seriesPanel, type ResultView } from './panels/results.js'

/**
 * What {@link plot} draws: a series, a matrix, a spectrogram, an STFT, a spectrum, a correlation, a filter's design, or
 * a frequency response.
 *
 * @category Figures
 */
export type Plottable = AnalysisResult | LagCorrelation | FilterDesign | FrequencyResponse

/** The options that apply, beyond those of every panel, and how to draw. */
type Kind = readonly [keys: readonly string[], panelsOf: (view: ResultView) => Panel[]]

function kindOfData(data: ResultData): Kind {
  const { time, rows } = data
  const decibels = decibelsOf(data) ? ['decibels'] : []
  if (time && rows) {
    const frequencies = rows.scale === 'index' ? [] : FREQUENCY_KEYS
    return [
      [...frequencies, ...decibels, 'colors', ...OVERLAY_KEYS],
      (view) => [matrixPanel({ ...data, time, rows }, view)],
    ]
  }
  if (time) return [OVERLAY_KEYS, (view) => [seriesPanel(data, time, view)]]
  return [[...FREQUENCY_KEYS, ...decibels], (view) => [binsPanel(data, rows?.frequencyAt ?? Number, view)]]
}

const AS_OVERLAY = 'mark times on a figure with its option onsets or beats'

function fixFor(value: unknown): string {
  if (isAudio(value)) return '; draw audio with waveform(), spectrum() or spectrogram()'
  if (kindOf(value) === 'Object' && 'tempo' in (value as object)) return `; ${AS_OVERLAY}`
  if (Array.isArray(value) && value.some(isResult)) return '; draw several with stack(results.map((one) => plot(one)))'
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return ''
  return `; bare numbers have no axis, so plot what they came from, draw samples with waveform(), or ${AS_OVERLAY}`
}

function kindOfPlottable(result: Plottable): Kind {
  if (isResult(result)) return kindOfData(dataOf(result))
  if (kindOf(result) === 'Object') {
    if ('lags' in result) return [[], (view) => [correlationPanel(result, view)]]
    if ('magnitudeDb' in result) return [FREQUENCY_KEYS, (view) => responsePanels(result, view)]
    if (typeof result.response === 'function') return [FREQUENCY_KEYS, (view) => designPanels(result, view)]
  }
  const fix = fixFor(result)
  return reject('result', result, `the result of an analysis, a correlation, a filter's design or a response${fix}`)
}

/**
 * Draws a result on its own axes. A series is a line, with gaps where it is NaN. A matrix is a picture with a colour bar,
 * and an STFT shows its magnitude. A filter has its gain above its phase. Where many values fall in one pixel, the
 * extremes are kept. -Infinity is drawn below the axis, or in the lowest colour.
 *
 * @throws `ParameterError` if the result is none of these, or an option does not apply to it.
 * @example
 * ```ts
 * import { plot } from 'audio-samples/plot'
 *
 * const design = designFilter({ family: 'butterworth', type: 'lowpass', order: 4, cutoff: 1000, sampleRate: 48_000 })
 * plot(design).toSvg().includes('Gain (dB)') // => true
 * ```
 * @category Figures
 */
export function plot(result: Plottable, options?: PlotOptions): Figure {
  return run('plot', () => {
    const [keys, panelsOf] = kindOfPlottable(result)
    if (isResult(result) && dataOf(result).time && kindOf(options) === 'Object') {
      const key = ['start', 'end'].find((name) => name in (options as object))
      if (key) fail('ParameterError', `${key} is an option of figures of audio; plot result.sliceTime(start, end)`)
    }
    const given = checkOptions(options, [...PANEL_KEYS, ...keys])
    return createFigure(sheetOf(panelsOf(checkView(given)), given))
  })
}
