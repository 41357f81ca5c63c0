import type { LagCorrelation } from '../analysis/comparison/cross-correlation.js'
import { run } from '../base/boundary.js'
import { describe, kindOf } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { checkOptions, reject } from '../checks/arguments.js'
import type { FilterDesign } from '../operations/filters/design.js'
import type { FrequencyResponse } from '../operations/filters/response.js'
import type { MatrixData, ResultData, SpectrumData, WindowedData } from '../results/data.js'
import { dataOf, isResult, type AnalysisResult } from '../results/result.js'
import { isAudio } from '../value/value.js'
import { checkLabels, checkLineCount, checkView, FREQUENCY_KEYS, OVERLAY_KEYS, PANEL_KEYS } from './checks.js'
import { sheetOf } from './compose.js'
import { LINE_COLORS } from './drawing/colors.js'
import type { Panel } from './drawing/panel.js'
import { createFigure, type Figure } from './figure.js'
import type { PlotOptions } from './options.js'
import { distinctLabels, seriesPanel, spectraPanel, timeCurvesOf } from './panels/curves.js'
import { matrixPanel } from './panels/matrix.js'
import { correlationPanel, designPanels, responsePanels } from './panels/plain-results.js'
import { decibelsOf, type ResultView } from './panels/reading.js'

/**
 * What {@link plot} draws: a series, a matrix, a spectrogram, an STFT, a spectrum, a correlation, a filter's design, or
 * a frequency response.
 *
 * @category Figures
 */
export type Plottable = AnalysisResult | LagCorrelation | FilterDesign | FrequencyResponse

/** The options that apply, beyond those of every panel, and how to draw. */
type Kind = readonly [keys: readonly string[], panelsOf: (view: ResultView, labels: unknown) => Panel[]]

/** A lone curve needs no legend. */
function labelsFor(names: readonly string[], labels: unknown): readonly string[] | undefined {
  if (labels !== undefined) return checkLabels(labels, names.length)
  return names.length > 1 ? distinctLabels(names) : undefined
}

const decibelKeys = (all: readonly ResultData[]): string[] => (all.some(decibelsOf) ? ['decibels'] : [])

function kindOfSeries(all: readonly WindowedData[]): Kind {
  const curves = all.flatMap(timeCurvesOf)
  const names = curves.map(({ label = '' }) => label)
  return [[...OVERLAY_KEYS, 'labels'], (view, labels) => [seriesPanel(curves, view, labelsFor(names, labels))]]
}

function kindOfSpectra(all: readonly SpectrumData[]): Kind {
  const names = all.map(({ name }) => name)
  const keys = [...FREQUENCY_KEYS, ...decibelKeys(all), 'labels']
  return [keys, (view, labels) => [spectraPanel(all, view, labelsFor(names, labels))]]
}

function kindOfMatrix(data: MatrixData): Kind {
  const { unit, rows } = data
  // A few rows whose values are frequencies, such as formants, are tracks and not a picture.
  if (unit === 'Hz' && !rows.frequencyAt && rows.count <= LINE_COLORS.length) return kindOfSeries([data])
  const frequencies = rows.scale === 'index' ? [] : FREQUENCY_KEYS
  const keys = [...frequencies, ...decibelKeys([data]), 'colors', ...OVERLAY_KEYS, 'lines']
  return [keys, (view) => [matrixPanel(data, view)]]
}

/** Series, or else spectra. */
function kindOfCurves(results: readonly unknown[]): Kind {
  if (results.length === 0) reject('result', results, 'at least one series or spectrum')
  checkLineCount(results.length)
  const all = Array.from(results, (result, i) => {
    const data = isResult(result) ? dataOf(result) : undefined
    if (data && !(data.time && data.rows)) return data
    return reject(`result[${i}]`, result, 'a series or a spectrum; draw others with stack([plot(a), plot(b)])')
  })
  if (all.every(({ time }) => time)) return kindOfSeries(all as WindowedData[])
  if (all.every(({ rows }) => rows)) return kindOfSpectra(all as SpectrumData[])
  return fail('MismatchError', 'a series and a spectrum cannot share an axis; draw them with stack([plot(a), plot(b)])')
}

const AS_OVERLAY = 'mark times on a figure with its option onsets or beats'

function fixFor(value: unknown): string {
  if (isAudio(value)) return '; draw audio with waveform(), spectrum() or spectrogram()'
  if (kindOf(value) === 'Object' && 'tempo' in (value as object)) return `; ${AS_OVERLAY}`
  const [key] =
    kindOf(value) === 'Object' ? (Object.entries(value as object).find(([, part]) => isResult(part)) ?? []) : []
  if (key !== undefined) return `; plot one of its parts, such as its ${describe(key)}`
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return ''
  return `; bare numbers have no axis, so give them one with Series.from(), draw samples with waveform(), or ${AS_OVERLAY}`
}

function kindOfPlottable(result: unknown): Kind {
  if (Array.isArray(result) && typeof result[0] !== 'number') return kindOfCurves(result)
  if (isResult(result)) {
    const data = dataOf(result)
    return data.time && data.rows ? kindOfMatrix(data as MatrixData) : kindOfCurves([result])
  }
  if (kindOf(result) === 'Object') {
    const plain = result as LagCorrelation | FilterDesign | FrequencyResponse
    if ('lags' in plain) return [[], (view) => [correlationPanel(plain, view)]]
    if ('magnitudeDb' in plain) return [FREQUENCY_KEYS, (view) => responsePanels(plain, view)]
    if (typeof plain.response === 'function') return [FREQUENCY_KEYS, (view) => designPanels(plain, view)]
  }
  const fix = fixFor(result)
  return reject('result', result, `the result of an analysis, a correlation, a filter's design or a response${fix}`)
}

/**
 * Draws a result on its own axes, or up to 24 series or spectra on one axis with a legend. A series is a line, with gaps
 * where it is NaN, and octave bands are bars. A matrix is a picture with a colour bar, but one of up to eight rows in Hz,
 * such as formants, is a line per row. An STFT shows its magnitude. A filter has its gain above its phase. Where many
 * values fall in one pixel, the extremes are kept. -Infinity is drawn below the axis, or in the lowest colour.
 *
 * In a matrix NaN is white, and power per Hz, as in a long-term spectrogram, is shown in dB. The colours of MFCCs fit
 * the coefficients from 1 up, since row 0 would leave them all pale. The colour bar says when row 0 is off its scale.
 *
 * @throws `ParameterError` if the result is none of these, or an option does not apply to it. `MismatchError` if results
 * in a list differ in kind or unit, or `labels` has another length. `LimitError` past 24 lines.
 * @example
 * ```ts
 * import { plot } from 'audio-samples/plot'
 *
 * const noise = whiteNoise({ duration: 1, sampleRate: 8000, seed: 1 })
 * const figure = plot([noise.psd(), noise.lowpass(1000).psd()], { labels: ['before', 'after'] })
 * figure.toSvg().includes('after') // => true
 * ```
 * @category Figures
 */
export function plot(result: Plottable | readonly AnalysisResult[], options?: PlotOptions): Figure {
  return run('plot', () => {
    const [keys, panelsOf] = kindOfPlottable(result)
    if (keys.includes('regions') && kindOf(options) === 'Object') {
      const key = ['start', 'end'].find((name) => name in (options as object))
      if (key) fail('ParameterError', `${key} is an option of figures of audio; plot result.sliceTime(start, end)`)
    }
    const given = checkOptions(options, [...PANEL_KEYS, ...keys])
    return createFigure(sheetOf(panelsOf(checkView(given), given.labels), given))
  })
}
