import type { WindowFunction } from '../checks/window.js'
import type { FeatureMatrix } from '../results/matrix.js'
import type { Series } from '../results/series.js'
import type { ColorMap } from './drawing/colors.js'

/**
 * Options of every figure.
 *
 * @category Figures
 */
export interface FigureOptions {
  /** Goes above the figure, as plain text. Default: none. */
  readonly title?: string
  /** Of the whole figure, in pixels, from 320 to 4,000. Default 800. */
  readonly width?: number
}

/**
 * A span of time to mark, such as one from `speechRegions`, `silentRegions` or `parseLabels`. With `low` or `high` it
 * is a box on a figure with a frequency axis.
 *
 * @category Figures
 */
export interface FigureRegion {
  /** In seconds. */
  readonly start: number
  /** In seconds, no earlier than `start`. A point has the two equal. */
  readonly end: number
  /** Drawn if it does not run into the label before it. Default: none. */
  readonly label?: string
  /** The foot of a box, in Hz. Default: that of the axis. */
  readonly low?: number
  /** The top of a box, in Hz, no lower than `low`. Default: that of the axis. */
  readonly high?: number
  /** The labels of each tier get a row of their own. Default: none. */
  readonly tier?: string
}

/**
 * Marks on a time axis, in seconds from the start of the audio. Those outside the axis are not drawn, and are not in the
 * legend.
 *
 * @category Figures
 */
export interface FigureOverlays {
  /** Solid lines. Default: none. */
  readonly onsets?: ArrayLike<number>
  /** Dashed lines. Takes what `beats()` gives, or its `times`. Default: none. */
  readonly beats?:
    | ArrayLike<number>
    | {
        /** In seconds. */
        readonly times: ArrayLike<number>
      }
  /** Shaded spans of time, or boxes. Default: none. */
  readonly regions?: readonly FigureRegion[]
}

/**
 * The size and the values of a plotting area.
 *
 * @category Figures
 */
export interface PanelOptions extends FigureOptions {
  /** Of each plotting area, without its axes, in pixels, from 60 to 4,000. The default suits the kind of figure. */
  readonly height?: number
  /** The ends of the value axis or colour bar, in its own unit. Default: fitted to the data, except MFCC row 0. */
  readonly range?: readonly [low: number, high: number]
  /** The name of the horizontal axis. A time axis with a name of yours is in seconds, however long. Default: its own. */
  readonly xLabel?: string
  /** The name of the vertical axis. Default: its own, or the result's name and unit. */
  readonly yLabel?: string
}

/**
 * The part of the audio that a figure shows.
 *
 * @category Figures
 */
export interface AudioPartOptions {
  /** One channel's index, or `'mix'` for their average. Default: every channel. */
  readonly channel?: number | 'mix'
  /** In seconds. Unlike after `trim`, the axis keeps the times of the whole. Default 0. */
  readonly start?: number
  /** In seconds. Default: the end of the audio. */
  readonly end?: number
}

/**
 * The frequency axis of a figure.
 *
 * @category Figures
 */
export interface FrequencyAxisOptions {
  /** Default: `'log'` for curves, `'linear'` for the spectrogram of audio, and a matrix's own scale. */
  readonly scale?: 'linear' | 'log' | 'mel'
  /** The low end, in Hz; above 0 on a `'log'` axis. Default: where the data start, or about 20 for 0 on a log axis. */
  readonly fMin?: number
  /** The high end, in Hz. Default: where the data end. */
  readonly fMax?: number
}

/**
 * Options of {@link waveform}.
 *
 * @category Figures
 */
export interface WaveformFigureOptions extends PanelOptions, AudioPartOptions, FigureOverlays {
  /**
   * Series to draw over the waveform. Levels share its axis, and so does a unit that `yLabel` ends with, in brackets.
   * Others get an axis on the right. Default: none.
   */
  readonly lines?: readonly (Series | FeatureMatrix)[]
  /** Whether clipping is marked. Pass `false` for audio in a unit with no full scale, such as pascals. Default true. */
  readonly clipping?: boolean
}

/**
 * Options of {@link spectrum}.
 *
 * @category Figures
 */
export interface SpectrumFigureOptions extends PanelOptions, AudioPartOptions, FrequencyAxisOptions {
  /** Frames per window, from 2 to 2^20. Default: the power of two nearest to 200 ms, or for a spectrogram 40 ms. */
  readonly fftSize?: number
  /** Default `'hann'`. */
  readonly window?: WindowFunction
}

/**
 * Options of {@link spectrogram}.
 *
 * @category Figures
 */
export interface SpectrogramFigureOptions extends SpectrumFigureOptions, FigureOverlays {
  /** Default `'magma'`. */
  readonly colors?: ColorMap
  /**
   * Series to draw over the picture; a matrix, such as formants, gives a line per row. Those in Hz share its axis, and
   * others get an axis on the right. Default: none.
   */
  readonly lines?: readonly (Series | FeatureMatrix)[]
}

/**
 * Options of {@link plot}. One that does not apply to the result, such as `colors` for a series, is an error.
 *
 * @category Figures
 */
export interface PlotOptions extends PanelOptions, FrequencyAxisOptions, FigureOverlays {
  /** For a matrix. Default: `'diverging'` for signed values, and else `'magma'`. */
  readonly colors?: ColorMap
  /** Whether the powers or magnitudes of a spectrogram or a spectrum are shown in dB, with 1 as 0 dB. Default true. */
  readonly decibels?: boolean
  /** For series and spectra: the name of each in the legend. Default: their own names, if there are several. */
  readonly labels?: readonly string[]
  /** For a matrix: series to draw over it, as in {@link spectrogram}. Default: none. */
  readonly lines?: readonly (Series | FeatureMatrix)[]
}

/**
 * Options of {@link stack}. Overlays go on every panel that has a time axis. The default width is that of the widest
 * figure.
 *
 * @category Figures
 */
export interface StackFigureOptions extends FigureOptions, FigureOverlays {
  /** The name of the horizontal axis at the foot. Default: its own. */
  readonly xLabel?: string
}

/**
 * Options of {@link report}. The default title is "Audio report".
 *
 * @category Figures
 */
export interface ReportOptions extends FigureOptions, FigureOverlays {
  /** Listed as plain text, such as `(await info(path)).metadata.tags`. Default: none. */
  readonly tags?: Readonly<Record<string, string | undefined>>
  /** How the file was coded, such as `'flac'`, which the audio itself does not know. Default: none. */
  readonly codec?: string
  /** The most seconds that the player holds. Each adds up to 256 kB to the page. Default 60. */
  readonly playerDuration?: number
}
