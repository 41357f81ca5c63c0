import type { AudioSamples } from '../api/audio-samples.generated.js'
import { guardMethods } from '../base/boundary.js'
import type { DType } from '../base/dtype.js'
import { collectColumns, PieceCollector } from '../dsp/spectral/collect.js'
import { columnRange, storedColumns, type Columns } from '../dsp/spectral/columns.js'
import { inverseStft } from '../dsp/spectral/inverse.js'
import { maskedColumns, partColumns, strengthColumns } from '../dsp/spectral/stft.js'
import { windowLength, type Floats, type StftData } from './data.js'
import { checkMask, type StftMask } from './features/mask.js'
import { fftSizeOf } from './features/spectra.js'
import { checkInvertible, monoFrom } from './features/synthesis.js'
import { AnalysisResult, createResult, dataOf, frequenciesOf, timesOf } from './result.js'
import { sliceRows, sliceTimeAxis } from './slicing.js'
import { createSpectrogram, type Spectrogram, type SpectrogramUnit } from './spectrogram.js'

type StftParts = Pick<StftData, 'columns' | 'time' | 'rows' | 'origin'>

function realValued<U extends SpectrogramUnit>(
  stft: Stft,
  name: string,
  unit: U,
  step: (complex: Columns) => Columns,
): Spectrogram<'linear', U> {
  const data = dataOf<StftData>(stft)
  return createSpectrogram({ name, unit, values: collectColumns(step(data.columns)), time: data.time, rows: data.rows })
}

/** The inverse of the slice runs from the centre of the first window kept to that of the window after the last. */
function sliceTransform(data: StftData, start: number, end: number | undefined): StftParts {
  const [time, skipped] = sliceTimeAxis(data.time, start, end)
  const { synthesis } = data.origin
  const { count, hop } = time
  const centerOf = (window: number): number =>
    Math.min(synthesis.frameCount, synthesis.start + window * hop + Math.floor(synthesis.weights.length / 2))
  const from = skipped === 0 ? 0 : centerOf(skipped)
  const to = skipped + count === data.time.count ? synthesis.frameCount : centerOf(skipped + count)
  const kept = { ...synthesis, count, start: synthesis.start + skipped * hop - from, frameCount: to - from }
  return {
    columns: columnRange(data.columns, skipped, count),
    time,
    rows: data.rows,
    origin: { ...data.origin, synthesis: kept },
  }
}

/**
 * The complex short-time Fourier transform of audio of dtype `D` at the rate `R`, unscaled. Its shape is
 * `[bins, windows]`.
 *
 * @category Analysis
 * @api value
 */
export class Stft<D extends DType = DType, R extends number = number> extends AnalysisResult<'complex'> {
  /** The centre of each window, in seconds from the start of the audio. */
  get times(): readonly number[] {
    return timesOf(this) as readonly number[]
  }

  /** The centre of each bin, in Hz. */
  get frequencies(): readonly number[] {
    return frequenciesOf(this) as readonly number[]
  }

  /** The absolute values. */
  magnitude(): Spectrogram<'linear', 'magnitude'> {
    return realValued(this, 'spectrogram', 'magnitude', (bins) => strengthColumns(bins, 1))
  }

  /** The squares of the absolute values. */
  power(): Spectrogram<'linear', 'power'> {
    return realValued(this, 'spectrogram', 'power', (bins) => strengthColumns(bins, 2))
  }

  /** The angles, from -π to π, measured from the start of each window. An empty bin has 0. */
  phase(): Spectrogram<'linear', 'radians'> {
    return realValued(this, 'phase', 'radians', (bins) => partColumns(bins, 'phase'))
  }

  /** The real parts. */
  real(): Spectrogram<'linear', 'amplitude'> {
    return realValued(this, 'real part', 'amplitude', (bins) => partColumns(bins, 'real'))
  }

  /** The imaginary parts. */
  imag(): Spectrogram<'linear', 'amplitude'> {
    return realValued(this, 'imaginary part', 'amplitude', (bins) => partColumns(bins, 'imag'))
  }

  /**
   * Every bin times its gain.
   *
   * @throws `MismatchError` if the mask has another shape, or is in decibels. `ParameterError` if a gain is not finite.
   * @example
   * ```ts
   * const tone = sine({ frequency: 3000, duration: 1, sampleRate: 8000 })
   * const lows = tone.stft().mask((frequency) => (frequency < 1000 ? 1 : 0))
   * lows.inverse().rms() // ≈ 0.00
   * ```
   */
  mask(mask: StftMask): Stft<D, R> {
    const data = dataOf<StftData>(this)
    const columns = new PieceCollector().add(maskedColumns(data.columns, checkMask(mask, data))).finish()
    return createStft({ columns, time: data.time, rows: data.rows, origin: data.origin })
  }

  /**
   * Mono audio of the original length and dtype, by weighted overlap-add. Frames at either end that no window gives
   * weight to are silent: those are none with `center` on and a hop of at most half the window.
   *
   * @throws `ParameterError` if the windows leave gaps between them. `MismatchError` after `sliceFrequency`.
   */
  inverse(): AudioSamples<D, 1, R> {
    const data = dataOf<StftData>(this)
    fftSizeOf(data)
    return monoFrom(data.origin, inverseStft(data.columns, checkInvertible(data.origin.synthesis)))
  }

  /**
   * The windows centred from `start` up to `end` seconds. They keep their times. Their inverse runs from the centre of
   * the first to that of the window after the last.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceTime(start: number, end?: number): Stft<D, R> {
    return createStft(sliceTransform(dataOf<StftData>(this), start, end))
  }

  /**
   * The bins from `low` up to `high` Hz. They have no inverse: to filter, use `mask`.
   *
   * @throws `ParameterError` if there are none.
   */
  sliceFrequency(low: number, high?: number): Stft<D, R> {
    const data = sliceRows(dataOf<StftData>(this), low, high)
    return createStft({ ...data, columns: storedColumns(data.values, windowLength(data)) })
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'Stft'
  }

  static {
    guardMethods(this)
  }
}

export function createStft<D extends DType, R extends number>({ columns, time, rows, origin }: StftParts): Stft<D, R> {
  // One copy serves a whole export or figure, and is then let go.
  let joined: WeakRef<Floats> | undefined
  const data: StftData = {
    name: 'STFT',
    unit: 'complex',
    complex: true,
    columns,
    time,
    rows,
    origin,
    get values(): Floats {
      const values = joined?.deref() ?? collectColumns(columns)
      joined = new WeakRef(values)
      return values
    },
  }
  return createResult(Stft<D, R>, data)
}
