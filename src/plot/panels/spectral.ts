// The spectrogram and the spectrum of audio.
import { weightsOf } from '../../checks/window.js'
import { log2 } from '../../kernels/math.js'
import { binAxis } from '../../results/data.js'
import { clamp, projection, type Range } from '../drawing/axis.js'
import type { Area, Drawing, Panel, Positions } from '../drawing/panel.js'
import { meanSpectrumMeter } from '../meters/mean-spectrum.js'
import { peakSpectrogramMeter, type PeakSpectrogram } from '../meters/peak-spectrogram.js'
import type { PooledColumns } from '../meters/pooled-columns.js'
import { within } from '../meters/within.js'
import { timeAxisOf, type AudioPicture, type AudioView, type Shown } from './audio-view.js'
import { channelLabels, poolsChannels } from './channels.js'
import { frequencyAxis } from './frequency-axis.js'
import { cellsByPixel, HEATMAP_DEPTH_DB, paintHeatmap, type Cells } from './heatmap.js'
import { CURVE_DEPTH_DB, drawCurves, finiteRange, type Curve } from './lines.js'

const LEVEL_TITLE = 'Level (dBFS)'
const SPECTROGRAM_WINDOW_SECONDS = 0.04
const SPECTRUM_WINDOW_SECONDS = 0.2

function fftSizeOf({ input, fftSize, window }: AudioView, seconds: number): number {
  if (fftSize !== undefined) return fftSize
  if (window instanceof Float64Array) return Math.max(2, window.length)
  return 2 ** clamp(Math.round(log2(seconds * input.sampleRate)), 6, 16)
}

function binsOf(fftSize: number, sampleRate: number): Positions {
  const { count, frequencyAt } = binAxis(fftSize, sampleRate)
  return { count, at: frequencyAt }
}

export function spectrogramPicture(view: AudioView): AudioPicture<PeakSpectrogram> {
  const { input, range, colors = 'magma', scale = 'linear' } = view
  const { sampleRate } = input
  const labels = channelLabels(input, view.label)
  const { height = labels.length === 1 ? 240 : labels.length === 2 ? 180 : 130 } = view
  const fftSize = fftSizeOf(view, SPECTROGRAM_WINDOW_SECONDS)
  const weights = weightsOf(view.window, fftSize, 'periodic')
  const rows = { ...binsOf(fftSize, sampleRate), extent: [0, sampleRate / 2] as const }
  const y = frequencyAxis(rows, rows.extent, { ...view, scale })
  const binsByRow = cellsByPixel(rows, projection(y, height), height).reverse()
  // In a tall picture many rows show the same bin, which is kept once.
  const bands: Range[] = []
  const bandOfRow = binsByRow.map((bins) => {
    if (bins[0] === bins[1]) return undefined
    if (String(bins) !== String(bands.at(-1))) bands.push(bins)
    return bands.length - 1
  })

  function pixelsOf(picture: PooledColumns, columns: Cells, { x, width }: Area): Float64Array {
    const pixels = new Float64Array(width * height).fill(NaN)
    cellsByPixel(columns, x, width).forEach(([first, end], column) => {
      if (first === end) return
      bandOfRow.forEach((band, row) => {
        if (band !== undefined) pixels[row * width + column] = picture.greatest(band, first, end)
      })
    })
    return pixels
  }

  function panels({ frames }: Shown, summary: () => PeakSpectrogram): Panel[] {
    const x = timeAxisOf(frames, sampleRate)
    let fitted: Range | undefined
    function draw(channel: number, area: Area): Drawing {
      const { pictures, times } = summary()
      // All channels share one scale of colours, so that they can be compared.
      fitted ??= finiteRange(pictures.flatMap(({ values }) => finiteRange(values)))
      const look = { y, colors, range, fitted, title: LEVEL_TITLE, depth: HEATMAP_DEPTH_DB }
      return paintHeatmap(pixelsOf(pictures[channel], { ...times, extent: x.range }, area), look, area)
    }
    const panel = { description: 'Spectrogram', height, x, yUnit: 'Hz', hasColorBar: true }
    return labels.map((label, channel) => ({ ...panel, label, draw: (area) => draw(channel, area) }))
  }

  const plan = { fftSize, weights, bands, isPooled: poolsChannels(input) }
  return { meter: (frames) => peakSpectrogramMeter(input, { ...plan, frames }), panels }
}

export function spectrumPicture(view: AudioView): AudioPicture<Float64Array[]> {
  const { input, range, window, height = 240, scale = 'log' } = view
  const fftSize = fftSizeOf(view, SPECTRUM_WINDOW_SECONDS)
  // Weights of the wrong length are refused now, and not when the figure is drawn.
  weightsOf(window, fftSize, 'periodic')
  const bins = binsOf(fftSize, input.sampleRate)
  const x = frequencyAxis(bins, [0, input.sampleRate / 2], { ...view, scale })

  function curvesOf(levels: readonly Float64Array[]): Curve[] {
    return channelLabels(input, view.label).map((label, channel) => {
      const pooled = poolsChannels(input) ? levels : [levels[channel]]
      return { ...bins, label, valueAt: (bin) => Math.max(...pooled.map((each) => each[bin])) }
    })
  }

  const y = { title: LEVEL_TITLE, range, depth: CURVE_DEPTH_DB }
  return {
    meter: (frames) => within(input, frames, (part) => meanSpectrumMeter(part, fftSize, window)),
    panels: (_, summary) => [
      { description: 'Spectrum', height, x, draw: (area) => drawCurves(curvesOf(summary()), y, area) },
    ],
  }
}
