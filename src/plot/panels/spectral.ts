// The spectrogram and the spectrum of audio.
import { binAxis } from '../../results/data.js'
import type { FrameRange } from '../../checks/time.js'
import { weightsOf, type CheckedWindow } from '../../checks/window.js'
import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { log2 } from '../../kernels/math.js'
import { clamp, type Range } from '../drawing/axis.js'
import type { ColorMap } from '../drawing/colors.js'
import type { Area, Drawing, Panel, Positions } from '../drawing/panel.js'
import { groupChannels, type ChannelGroup, type ChosenChannels } from './channels.js'
import { frequencyAxis, type FrequencyView } from './frequency-axis.js'
import { HEATMAP_DEPTH_DB, keepGreatest, paintHeatmaps, poolIntoPixels } from './heatmap.js'
import { CURVE_DEPTH_DB, drawCurves, type Curve } from './lines.js'
import { timeAxisOf } from './waveform.js'
import { withWindowPowers } from './window-powers.js'

export interface SpectralView extends ChosenChannels, FrequencyView {
  readonly frames: FrameRange
  readonly height?: number
  readonly range?: Range
  readonly fftSize?: number
  readonly window: CheckedWindow
  readonly colors?: ColorMap
}

const LEVEL_TITLE = 'Level (dBFS)'
const SPECTROGRAM_WINDOW_SECONDS = 0.04
const SPECTRUM_WINDOW_SECONDS = 0.2

function fftSizeOf({ audio, fftSize, window }: SpectralView, seconds: number): number {
  if (fftSize !== undefined) return fftSize
  if (window instanceof Float64Array) return Math.max(2, window.length)
  return 2 ** clamp(Math.round(log2(seconds * audio.sampleRate)), 6, 16)
}

function binsOf(fftSize: number, { sampleRate }: AudioSamples): Positions {
  const { count, frequencyAt } = binAxis(fftSize, sampleRate)
  return { count, at: frequencyAt }
}

export function spectrogramPanels(view: SpectralView): Panel[] {
  const { audio, frames, range, colors = 'magma', scale = 'linear' } = view
  const { dtype, sampleRate, nyquist } = audio
  const groups = groupChannels(view)
  const { height = groups.length === 1 ? 240 : groups.length === 2 ? 180 : 130 } = view
  const fftSize = fftSizeOf(view, SPECTROGRAM_WINDOW_SECONDS)
  const weights = weightsOf(view.window, fftSize, 'periodic')
  const rows = { ...binsOf(fftSize, audio), extent: [0, nyquist] as const }
  const x = timeAxisOf(frames, sampleRate)
  const y = frequencyAxis(rows, rows.extent, { ...view, scale })

  function pixelsOf({ planes }: ChannelGroup, area: Area): Float64Array {
    const length = frames.end - frames.start
    const framesPerPixel = length / (area.x(x.range[1]) - area.x(x.range[0]))
    // The windows overlap however long the audio is, so every frame is near the middle of one.
    const hop = Math.max(1, Math.floor(Math.min(fftSize / 4, framesPerPixel)))
    const centerOf = (window: number): number => frames.start + window * hop
    const windows = {
      count: Math.floor(length / hop) + 1,
      at: (i: number) => centerOf(i) / sampleRate,
      extent: x.range,
    }
    const startOf = (window: number): number => centerOf(window) - Math.floor(fftSize / 2)
    return withWindowPowers({ planes, dtype, fftSize, weights, startOf }, ({ fold, toDb }) => {
      const poolWindows = (first: number, end: number): Float64Array => fold(first, end, 'greatest')
      return poolIntoPixels({ windows, rows, y, poolWindows, pooling: keepGreatest, shown: toDb }, area)
    })
  }

  const look = { y, colors, range, title: LEVEL_TITLE, depth: HEATMAP_DEPTH_DB }
  let drawings: Drawing[] = []
  // All channels share one colour scale, so drawing the first panel, which always comes first, computes them all.
  function draw(channel: number, area: Area): Drawing {
    if (channel === 0)
      drawings = paintHeatmaps(
        groups.map((group) => pixelsOf(group, area)),
        look,
        area,
      )
    return drawings[channel]
  }
  const panel = { description: 'Spectrogram', height, x, hasColorBar: true }
  return groups.map(({ label }, channel) => ({ ...panel, label, draw: (area) => draw(channel, area) }))
}

export function spectrumPanel(view: SpectralView): Panel {
  const { audio, frames, range, window, height = 240, scale = 'log' } = view
  const fftSize = fftSizeOf(view, SPECTRUM_WINDOW_SECONDS)
  // A window whose first weight is zero starts a frame early, or an impulse at the start would read as silence.
  const lead = Math.abs(weightsOf(window, fftSize, 'periodic')[0]) < 1e-12 ? 1 : 0
  const length = lead + frames.end - frames.start
  const weights = weightsOf(window, window instanceof Float64Array ? fftSize : Math.min(fftSize, length), 'periodic')
  // The first window starts with the audio, the last ends with it, and they overlap by half or more.
  const travel = Math.max(0, length - weights.length)
  const hops = Math.ceil((2 * travel) / weights.length)
  const startOf = (index: number): number => Math.round((index * travel) / Math.max(1, hops)) - lead
  const bins = binsOf(fftSize, audio)

  function curveOf({ planes, label }: ChannelGroup): Curve {
    const within = planes.map((plane) => plane.subarray(frames.start, frames.end))
    const source = { planes: within, dtype: audio.dtype, fftSize, weights, startOf }
    const levels = withWindowPowers(source, ({ fold, toDb }) => fold(0, hops + 1, 'mean').map(toDb))
    return { ...bins, valueAt: (bin) => levels[bin], label }
  }

  const levels = { title: LEVEL_TITLE, range, depth: CURVE_DEPTH_DB }
  return {
    description: 'Spectrum',
    height,
    x: frequencyAxis(bins, [0, audio.nyquist], { ...view, scale }),
    draw: (area) => drawCurves(groupChannels(view).map(curveOf), levels, area),
  }
}
