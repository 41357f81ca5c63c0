// Checks for the options that figures share. Each returns a copy, since a figure is drawn after the call has returned.
import { kindOf } from '../base/describe.js'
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
import { checkTimeRange } from '../checks/time.js'
import { checkAudio } from '../value/value.js'
import { checkWindow } from '../checks/window.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { Range } from './drawing/axis.js'
import { COLOR_MAPS } from './drawing/colors.js'
import type { Overlays, Span } from './drawing/panel.js'
import type { FigureOverlays, FigureRegion, PlotOptions, SpectrogramFigureOptions } from './options.js'
import { chooseChannels } from './panels/channels.js'
import type { ResultView } from './panels/results.js'
import type { SpectralView } from './panels/spectral.js'

export const FIGURE_KEYS = ['title', 'width']
export const PANEL_KEYS = [...FIGURE_KEYS, 'height', 'range']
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
  return { start, end, label: ifGiven(region.label, (label) => checkString(`${name}.label`, label)) }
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

export function checkAudioView(audio: AudioSamples, options: SpectrogramFigureOptions): SpectralView {
  const { start = 0, end, window = 'hann' } = options
  return {
    ...checkView(options),
    frames: checkTimeRange(start, end, checkAudio(audio)),
    fftSize: ifGiven(options.fftSize, (size) => checkInteger('fftSize', size, { min: 2, max: 2 ** 20 })),
    window: checkWindow(window),
    ...chooseChannels(audio, options.channel),
  }
}
