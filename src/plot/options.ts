import type { WindowFunction } from '../checks/window.js'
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
 * A span of time to mark, such as one from `speechRegions` or `silentRegions`.
 *
 * @category Figures
 */
export interface FigureRegion {
  /** In seconds. */
  readonly start: number
  /** In seconds, no earlier than `start`. */
  readonly end: number
  /** Drawn if it does not run into the label before it. Default: none. */
  readonly label?: string
}

/**
 * Marks on a time axis, in seconds from the start of the audio. Those outside the axis are not drawn.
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
  /** Shaded spans of time. Default: none. */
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
export interface WaveformFigureOptions extends PanelOptions, AudioPartOptions, FigureOverlays {}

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
}

/**
 * Options of {@link stack}. Overlays go on every panel that has a time axis. The default width is that of the widest
 * figure.
 *
 * @category Figures
 */
export interface StackFigureOptions extends FigureOptions, FigureOverlays {}

/**
 * Options of {@link report}. The default title is "Audio report".
 *
 * @category Figures
 */
export interface ReportOptions extends FigureOptions, FigureOverlays {
  /** Listed as plain text, such as `(await info(path)).metadata.tags`. Default: none. */
  readonly tags?: Readonly<Record<string, string | undefined>>
  /** The most seconds that the player holds. Each adds up to 256 kB to the page. Default 60. */
  readonly playerDuration?: number
}
