import type { AudioSamples } from '../api/audio-samples.generated.js'
import { guardMethods } from '../base/boundary.js'
import type { DType } from '../base/dtype.js'
import { collectColumns, PieceCollector } from '../dsp/spectral/collect.js'
import { columnRange, storedColumns, type Columns } from '../dsp/spectral/columns.js'
import { inverseStft } from '../dsp/spectral/inverse.js'
import { maskedColumns, partColumns, strengthColumns } from '../dsp/spectral/stft.js'
import { windowLength, type Floats, type ResultPrecision, type StftData } from './data.js'
import { checkOrder, type ResultOrderOptions } from './export.js'
import { checkMask, type StftMask } from './features/mask.js'
import { fftSizeOf } from './features/spectra.js'
import { checkInvertible, monoFrom } from './features/synthesis.js'
import { checkComplexValues, shiftTimeAxis } from './own/edits.js'
import { AnalysisResult, createResult, dataOf, frequenciesOf, timesOf } from './result.js'
import { sliceOrigin, sliceRows, sliceTimeAxis } from './slicing.js'
import { createSpectrogram, type Spectrogram, type SpectrogramUnit } from './spectrogram.js'

type StftParts = Pick<StftData, 'columns' | 'time' | 'rows' | 'origin'>

/** All but `values`, which would be copied if it were read. */
function partsOf(stft: Stft): StftParts {
  const { columns, time, rows, origin } = dataOf<StftData>(stft)
  return { columns, time, rows, origin }
}

function realValued<U extends SpectrogramUnit>(
  stft: Stft,
  name: string,
  unit: U,
  step: (complex: Columns) => Columns,
): Spectrogram<'linear', U> {
  const { columns, ...others } = partsOf(stft)
  return createSpectrogram({ name, unit, values: collectColumns(step(columns)), ...others })
}

/**
 * The complex short-time Fourier transform of audio of dtype `D` at the rate `R`, unscaled. Its shape is
 * `[bins, windows]`.
 *
 * @category Analysis
 * @api result
 */
export class Stft<D extends DType = DType, R extends number = number> extends AnalysisResult<
  'complex',
  ResultPrecision<D>
> {
  /** `[bins, windows]` */
  declare readonly shape: readonly [bins: number, windows: number]

  /** The centre of each window, in seconds from the start of the audio. */
  get times(): readonly number[] {
    return timesOf(this) as readonly number[]
  }

  /** The centre of each bin, in Hz. */
  get frequencies(): readonly number[] {
    return frequenciesOf(this) as readonly number[]
  }

  /**
   * The absolute values.
   *
   * @throws `InvariantError` if they overflow.
   */
  magnitude(): Spectrogram<'linear', 'magnitude', ResultPrecision<D>> {
    return realValued(this, 'spectrogram', 'magnitude', (bins) => strengthColumns(bins, 1))
  }

  /**
   * The squares of the absolute values.
   *
   * @throws `InvariantError` if they overflow.
   */
  power(): Spectrogram<'linear', 'power', ResultPrecision<D>> {
    return realValued(this, 'spectrogram', 'power', (bins) => strengthColumns(bins, 2))
  }

  /** The angles, from -π to π, measured from the start of each window. An empty bin has 0. */
  phase(): Spectrogram<'linear', 'radians', ResultPrecision<D>> {
    return realValued(this, 'phase', 'radians', (bins) => partColumns(bins, 'phase'))
  }

  /** The real parts. */
  real(): Spectrogram<'linear', 'amplitude', ResultPrecision<D>> {
    return realValued(this, 'real part', 'amplitude', (bins) => partColumns(bins, 'real'))
  }

  /** The imaginary parts. */
  imag(): Spectrogram<'linear', 'amplitude', ResultPrecision<D>> {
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
    return createStft({ ...partsOf(this), columns })
  }

  /**
   * The same transform with a copy of other complex values, such as a model's output, laid out as `toArray` gives them.
   *
   * @throws `MismatchError` unless there are two numbers for every bin of every window. `ParameterError` if one is not
   * finite.
   * @example
   * ```ts
   * const transform = sine({ frequency: 440, duration: 1, sampleRate: 8000 }).stft()
   * transform.withValues(transform.toArray().map((part) => part / 2)).inverse().peak() // ≈ 0.500
   * ```
   */
  withValues(values: ArrayLike<number>, options?: ResultOrderOptions): Stft<D, R> {
    const columns = checkComplexValues(dataOf<StftData>(this), values, checkOrder(options))
    return createStft({ ...partsOf(this), columns })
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
    const { columns, time: whole, rows, origin } = partsOf(this)
    const [time, skipped] = sliceTimeAxis(whole, start, end)
    const kept = columnRange(columns, skipped, time.count)
    return createStft({ columns: kept, time, rows, origin: sliceOrigin(origin, skipped, time.count) })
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

  /**
   * The same values, `seconds` later, or earlier if that is negative.
   *
   * @throws `ParameterError` unless `seconds` is finite.
   * @example
   * ```ts
   * silence({ duration: 1, sampleRate: 8000 }).stft().shiftTime(60).times[0] // => 60
   * ```
   */
  shiftTime(seconds: number): Stft<D, R> {
    const data = partsOf(this)
    return createStft({ ...data, time: shiftTimeAxis(data.time, seconds) })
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
