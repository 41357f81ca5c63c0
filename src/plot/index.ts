/**
 * Figures and reports, as SVG, HTML or PNG. They need no DOM and no network.
 *
 * @module audio-samples/plot
 */
export { spectrogram, spectrum, waveform } from './audio-figures.js'
export { stack } from './compose.js'
export type { ColorMap } from './drawing/colors.js'
export { Figure, type PngOptions } from './figure.js'
export type {
  AudioPartOptions,
  FigureOptions,
  FigureOverlays,
  FigureRegion,
  FrequencyAxisOptions,
  PanelOptions,
  PlotOptions,
  ReportOptions,
  SpectrogramFigureOptions,
  SpectrumFigureOptions,
  StackFigureOptions,
  WaveformFigureOptions,
} from './options.js'
export { plot, type Plottable } from './plot.js'
export { report } from './report.js'
