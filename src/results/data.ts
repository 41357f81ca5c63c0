// What a result holds, as plain data. Analyses turn one of these into another, and the classes only wrap them.
import type { DType } from '../base/dtype.js'
import type { Columns } from '../dsp/spectral/columns.js'
import type { AnalysisPadMode } from '../dsp/spectral/framing.js'
import type { Synthesis } from '../dsp/spectral/inverse.js'
import type { MelDesign } from '../dsp/spectral/mel.js'
import type { Floats } from '../dsp/spectral/numeric.js'
import type { Layout } from '../value/layout.js'
import type { Clipping } from '../value/saturation.js'

export type { Floats }

/**
 * What the compiler knows of the numbers in an analysis of audio of dtype `D`: `'f32'` for `f32` audio, and otherwise
 * either width. With `'f32'`, `toArray()` is a `Float32Array`.
 *
 * @category Analysis
 * @api type
 */
export type ResultPrecision<D extends DType = DType> = (Record<'f32', 'f32'> &
  Record<Exclude<DType, 'f32'>, 'f32' | 'f64'>)[D]

/** Evenly spaced windows. Window `i` is centred on frame `firstCenter + i * hop` of the audio. */
export interface TimeAxis {
  readonly count: number
  readonly sampleRate: number
  readonly hop: number
  readonly firstCenter: number
  /** Set for times that no formula gives exactly, in seconds and rising. The other fields then give only the mean step. */
  readonly times?: Float64Array
}

/** The scale on which the rows are evenly spaced. Rows on the `'index'` scale have no even spacing, so plots draw them as steps. */
export type RowScale = 'linear' | 'mel' | 'log' | 'index'

export interface RowAxis {
  readonly count: number
  readonly scale: RowScale
  /** What the axis measures, such as `'frequency'` or `'pitch class'`. */
  readonly title: string
  /** The centre of a row in Hz, rising with the row. */
  readonly frequencyAt?: (row: number) => number
  /** A row's name, where it has no frequency. */
  readonly labelAt?: (row: number) => string
  /** Set while the rows are all the bins of an FFT of this size. */
  readonly fftSize?: number
  /** Set if the rows are fractional-octave bands, so many to an octave. They are drawn as bars. */
  readonly bandsPerOctave?: number
  /** Set while the rows are all the bands of this mel bank. */
  readonly mel?: MelDesign
}

export interface FrequencyAxis extends RowAxis {
  readonly frequencyAt: (row: number) => number
}

/** No one may write to `values` once a result holds them. */
export interface ResultData {
  /** What this is, in lower case, such as `'mel spectrogram'`. */
  readonly name: string
  /** Empty for a pure number. */
  readonly unit: string
  /** Window after window, so row `r` of window `w` is at `w * rows.count + r`. */
  readonly values: Floats
  readonly time?: TimeAxis
  readonly rows?: RowAxis
  /** If set, each window holds its real parts and then its imaginary parts, which doubles its length. */
  readonly complex?: boolean
  /** If set, this is where the values are held, and reading `values` makes a copy of them all. */
  readonly columns?: Columns
  /** Set if the windows can be turned back into audio. */
  readonly origin?: Origin
  /** Set if the user made the values, which may then be anything, whatever the unit says. */
  readonly isEdited?: boolean
}

export interface WindowedData extends ResultData {
  readonly time: TimeAxis
}

export interface MatrixData extends WindowedData {
  readonly rows: RowAxis
}

export interface SpectrogramData extends MatrixData {
  readonly rows: FrequencyAxis
}

export interface SpectrumData extends ResultData {
  readonly rows: FrequencyAxis
}

/** What it takes to turn spectra back into the audio they came from. */
export interface Origin {
  readonly dtype: DType
  readonly sampleRate: number
  readonly layout: Layout
  readonly clipping: Clipping | undefined
  readonly synthesis: Synthesis
  /** What the windows held beyond the ends of the audio. Unknown after a slice, where it was more audio. */
  readonly padMode?: AnalysisPadMode
}

export interface StftData extends SpectrogramData {
  readonly complex: true
  readonly columns: Columns
  readonly origin: Origin
}

/** Between windows it is a straight line, which carries on past the ends. */
export function timeAt({ sampleRate, hop, firstCenter, times }: TimeAxis, window: number): number {
  if (!times) return (firstCenter + window * hop) / sampleRate
  if (times.length === 1) return times[0] + (window * hop) / sampleRate
  if (times[window] !== undefined) return times[window]
  const before = Math.min(times.length - 2, Math.max(0, Math.floor(window)))
  return times[before] + (window - before) * (times[before + 1] - times[before])
}

/** Whether the steps between the positions differ by no more than rounding to a few decimals would explain. */
export function isEvenlySpaced(positions: Float64Array): boolean {
  const step = (positions[positions.length - 1] - positions[0]) / Math.max(1, positions.length - 1)
  return positions.every((position, index) => Math.abs(position - positions[0] - index * step) <= 1e-3 * step)
}

/** The bins of a real FFT. */
export function binAxis(fftSize: number, sampleRate: number): FrequencyAxis {
  const frequencyAt = (bin: number): number => (bin * sampleRate) / fftSize
  return { count: Math.floor(fftSize / 2) + 1, scale: 'linear', title: 'frequency', frequencyAt, fftSize }
}

/** How many values one window holds. */
export function windowLength({ rows, complex }: ResultData): number {
  return (rows?.count ?? 1) * (complex ? 2 : 1)
}
