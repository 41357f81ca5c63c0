// Checks for the options that figures share. Each returns a copy, since a figure is drawn after the call has returned.
import { counted, kindOf } from '../base/describe.js'
import { fail } from '../base/errors.js'
import {
  ifGiven,
  checkBoolean,
  checkChoice,
  checkInteger,
  checkNumber,
  checkNumbers,
  checkString,
  reject,
} from '../checks/arguments.js'
import { checkTimeRange, type FrameRange } from '../checks/time.js'
import type { WindowedData } from '../results/data.js'
import { dataOf, isResult } from '../results/result.js'
import { checkAudio } from '../value/value.js'
import { checkWindow } from '../checks/window.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { Range } from './drawing/axis.js'
import { COLOR_MAPS, MAX_LINES } from './drawing/colors.js'
import type { Overlays, Span } from './drawing/panel.js'
import type {
  FigureOverlays,
  FigureRegion,
  PlotOptions,
  SpectrogramFigureOptions,
  WaveformFigureOptions,
} from './options.js'
import { chooseChannels } from './panels/channels.js'
import type { AudioView } from './panels/audio-view.js'
import { timeCurvesOf, type TimeCurve } from './panels/curves.js'
import type { ResultView } from './panels/reading.js'

export const FIGURE_KEYS = ['title', 'width']
export const PANEL_KEYS = [...FIGURE_KEYS, 'height', 'range', 'xLabel', 'yLabel']
export const OVERLAY_KEYS = ['onsets', 'beats', 'regions']
export const FREQUENCY_KEYS = ['scale', 'fMin', 'fMax']
export const MAX_PIXELS = 4000

function checkRange(given: unknown): Range {
  const range = checkNumbers('range', given)
  const isPair = range.length === 2 && range[1] / 2 - range[0] / 2 > 1e-300
  return isPair ? [range[0], range[1]] : reject('range', given, 'two numbers, the lower first, such as [-80, 0]')
}

function checkRegion(region: FigureRegion, index: number): Span {
  const name = `regions[${index}]`
  if (kindOf(region) !== 'Object') reject(name, region, 'an object such as { start, end }')
  const start = checkNumber(`${name}.start`, region.start)
  const end = checkNumber(`${name}.end`, region.end, { min: start })
  const low = ifGiven(region.low, (hz) => checkNumber(`${name}.low`, hz))
  const high = ifGiven(region.high, (hz) => checkNumber(`${name}.high`, hz, { min: low }))
  const label = ifGiven(region.label, (text) => checkString(`${name}.label`, text))
  return { start, end, low, high, label, tier: ifGiven(region.tier, (text) => checkString(`${name}.tier`, text)) }
}

export function checkLineCount(count: number): void {
  if (count <= MAX_LINES) return
  const fix = 'draw fewer, or a matrix as a picture with plot(matrix)'
  fail('LimitError', `there are ${count} lines, and no more than ${MAX_LINES} can be told apart; ${fix}`)
}

export function checkLines(lines: unknown = []): TimeCurve[] {
  if (!Array.isArray(lines)) reject('lines', lines, 'an array of series, such as [pitch]')
  const all = Array.from(lines as unknown[], (line, i) => {
    const data = isResult(line) ? dataOf(line) : undefined
    if (data?.time && !data.complex) return data as WindowedData
    return reject(`lines[${i}]`, line, 'a series, or a matrix with a row for each line')
  })
  checkLineCount(all.reduce((count, { rows }) => count + (rows?.count ?? 1), 0))
  return all.flatMap(timeCurvesOf)
}

export function checkLabels(labels: unknown, count: number): string[] {
  if (!Array.isArray(labels)) return reject('labels', labels, 'an array of strings')
  if (labels.length !== count) {
    fail('MismatchError', `got ${counted(labels.length, 'label')} for ${counted(count, 'line')}; give one for each`)
  }
  return Array.from(labels, (label, i) => checkString(`labels[${i}]`, label))
}

export function checkOverlays({ onsets = [], beats = [], regions = [] }: FigureOverlays): Overlays {
  if (!Array.isArray(regions)) reject('regions', regions, 'an array of { start, end }')
  return {
    onsets: Array.from(checkNumbers('onsets', onsets)),
    beats: Array.from(checkNumbers('beats', kindOf(beats) === 'Object' && 'times' in beats ? beats.times : beats)),
    regions: Array.from(regions, checkRegion),
  }
}

export function checkView(options: PlotOptions): ResultView {
  return {
    height: ifGiven(options.height, (height) => checkInteger('height', height, { min: 60, max: MAX_PIXELS })),
    range: ifGiven(options.range, checkRange),
    scale: ifGiven(options.scale, (scale) => checkChoice('scale', scale, ['linear', 'log', 'mel'])),
    fMin: ifGiven(options.fMin, (fMin) => checkNumber('fMin', fMin, { min: 0 })),
    fMax: ifGiven(options.fMax, (fMax) => checkNumber('fMax', fMax, { above: 0 })),
    colors: ifGiven(options.colors, (colors) => checkChoice('colors', colors, COLOR_MAPS)),
    decibels: ifGiven(options.decibels, (decibels) => checkBoolean('decibels', decibels)),
  }
}

/** `chosen` holds the channels to draw. */
export function checkAudioOptions(
  audio: AudioSamples,
  options: SpectrogramFigureOptions & WaveformFigureOptions,
): { chosen: AudioSamples; frames: FrameRange; view: AudioView } {
  const { start = 0, end, window = 'hann' } = options
  const frames = checkTimeRange(start, end, checkAudio(audio))
  const { audio: chosen, label } = chooseChannels(audio, options.channel)
  const view = {
    ...checkView(options),
    input: chosen,
    label,
    fftSize: ifGiven(options.fftSize, (size) => checkInteger('fftSize', size, { min: 2, max: 2 ** 20 })),
    window: checkWindow(window),
    clipping: ifGiven(options.clipping, (clipping) => checkBoolean('clipping', clipping)),
  }
  return { chosen, frames, view }
}
