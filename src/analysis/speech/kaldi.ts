import type { DType } from '../../base/dtype.js'
import { checkFrequencyRange, checkInteger, checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { bankColumns } from '../../dsp/spectral/bank.js'
import type { Columns } from '../../dsp/spectral/columns.js'
import { gridOf, type Windows } from '../../dsp/spectral/framing.js'
import { kaldiBank, kaldiCepstrumBank, kaldiEdges, logEnergyColumns, type KaldiBands } from '../../dsp/speech/kaldi.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { ResultPrecision } from '../../results/data.js'
import { createMatrix, type FeatureMatrix } from '../../results/matrix.js'
import { checkWindowFrames, planOf, type AnalysisChannelOptions, type WindowPlan } from '../options.js'
import { columnMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.kaldiFbank}.
 *
 * @category Speech
 * @api type
 */
export interface KaldiFbankOptions extends AnalysisChannelOptions {
  /** How many mel bands, at most 1,024. Default 23. */
  readonly bands?: number
  /** What the levels are multiplied by first. Default 32768, as Kaldi reads 16-bit files; 1 for a model trained on ±1. */
  readonly inputScale?: number
  /** The lower edge of the lowest band, in Hz. Default 20. */
  readonly fMin?: number
  /** The upper edge of the highest band, in Hz. Default: half the sample rate. */
  readonly fMax?: number
  /** Frames per window. Default: 25 ms, rounded down. */
  readonly windowSize?: number
  /** Frames from one window to the next. Default: 10 ms, rounded down. */
  readonly hop?: number
}

/**
 * Options of {@link AudioSamples.kaldiMfcc}.
 *
 * @category Speech
 * @api type
 */
export interface KaldiMfccOptions extends KaldiFbankOptions {
  /** How many, at most one per mel band. Default 13. */
  readonly coefficients?: number
}

const FBANK_KEYS = ['bands', 'inputScale', 'fMin', 'fMax', 'windowSize', 'hop', 'channel']
const MAX_BANDS = 1024
/** The window function is zero at both ends. */
const MIN_WINDOW_FRAMES = 3

interface Fbank {
  readonly plan: WindowPlan
  readonly design: KaldiBands
  readonly columnsOf: (windows: Windows) => Columns
}

function checkFbank(input: Input, options: KaldiFbankOptions): Fbank {
  const { sampleRate } = input
  const { bands = 23, inputScale = 32_768, fMin = 20, fMax = sampleRate / 2 } = options
  const { windowSize = Math.floor(sampleRate / 40), hop = Math.floor(sampleRate / 100) } = options
  checkInteger('bands', bands, { min: 1, max: MAX_BANDS })
  checkNumber('inputScale', inputScale, { above: 0 })
  checkWindowFrames('windowSize', checkInteger('windowSize', windowSize, { min: MIN_WINDOW_FRAMES }))
  const grid = gridOf(windowSize, checkInteger('hop', hop, { min: 1 }), false, 'constant')
  const plan = planOf(input, options.channel, grid, `one window takes ${windowSize}; pad it with fitFrames()`)
  const fftSize = 1 << (32 - Math.clz32(windowSize - 1))
  const design = { sampleRate, fftSize, bands, ...checkFrequencyRange(fMin, fMax, sampleRate) }
  const bank = kaldiBank(design, plan.precision)
  return { plan, design, columnsOf: (windows) => logEnergyColumns(windows, fftSize, bank, inputScale) }
}

/**
 * The natural logarithms of mel band energies that most speech models take, as `torchaudio.compliance.kaldi.fbank`,
 * which follows Kaldi's `compute-fbank-feats` without dither. Only whole windows count. Silence reads ln 2^-23, about
 * -15.94, and so, as in torchaudio, does a band too narrow to hold an FFT bin, such as the fourth of 128 at 16 kHz.
 *
 * @throws `MismatchError` if the audio is shorter than a window. `ParameterError` if `fMax` is past the Nyquist frequency.
 * @example
 * ```ts
 * sine({ frequency: 440, duration: 1, sampleRate: 16_000 }).kaldiFbank({ bands: 80 }).shape // => [80, 98]
 * ```
 * @category Speech
 * @api meter oneChannel
 */
export function kaldiFbank<D extends DType>(
  input: Input,
  options?: KaldiFbankOptions,
): Meter<FeatureMatrix<'', ResultPrecision<D>>> {
  const { plan, design, columnsOf } = checkFbank(input, checkOptions(options, FBANK_KEYS))
  const edgeAt = kaldiEdges(design)
  const frequencyAt = (band: number): number => edgeAt(band + 1)
  const rows = { count: design.bands, scale: 'mel', title: 'frequency', frequencyAt } as const
  return columnMeter(plan, columnsOf, (values, time) =>
    createMatrix({ name: 'Kaldi filter bank', unit: '', values, time, rows }),
  )
}

/**
 * The cepstral coefficients of {@link AudioSamples.kaldiFbank}, with a lifter of 22, as
 * `torchaudio.compliance.kaldi.mfcc`. Row 0 is the zeroth coefficient, where Kaldi's own `compute-mfcc-feats` puts the
 * log energy unless it is given `--use-energy=false`.
 *
 * @throws As `kaldiFbank`, and `ParameterError` if there are more coefficients than bands.
 * @example
 * ```ts
 * sine({ frequency: 440, duration: 1, sampleRate: 16_000 }).kaldiMfcc().shape // => [13, 98]
 * ```
 * @category Speech
 * @api meter oneChannel
 */
export function kaldiMfcc<D extends DType>(
  input: Input,
  options?: KaldiMfccOptions,
): Meter<FeatureMatrix<'', ResultPrecision<D>>> {
  const { coefficients = 13, ...others } = checkOptions(options, ['coefficients', ...FBANK_KEYS])
  const { plan, design, columnsOf } = checkFbank(input, others)
  if (checkInteger('coefficients', coefficients, { min: 1 }) > design.bands) {
    reject('coefficients', coefficients, `at most the number of mel bands, which is ${design.bands}`)
  }
  const bank = kaldiCepstrumBank(design.bands, coefficients, plan.precision)
  const rows = { count: coefficients, scale: 'index', title: 'coefficient' } as const
  return columnMeter(
    plan,
    (windows) => bankColumns(columnsOf(windows), bank),
    (values, time) => createMatrix({ name: 'Kaldi MFCC', unit: '', values, time, rows }),
  )
}
