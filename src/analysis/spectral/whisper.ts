import type { DType } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkOptions } from '../../checks/arguments.js'
import { mapMeter, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import type { ResultPrecision } from '../../results/data.js'
import { melLevelsFeature } from '../../results/features/mel.js'
import { createMatrix, type FeatureMatrix } from '../../results/matrix.js'
import type { NeedsRate } from '../../value/requirements.js'
import { checkStftPlan, type AnalysisChannelOptions } from '../options.js'
import { featureMeter } from '../windowed.js'

/**
 * Options of {@link AudioSamples.whisperLogMel}.
 *
 * @category Analysis
 * @api type
 */
export interface WhisperOptions extends AnalysisChannelOptions {
  /** 128 for the large-v3 and turbo models, 80 for the others. Default 80. */
  readonly bands?: 80 | 128
}

const SAMPLE_RATE = 16_000
const WINDOWS = { fftSize: 400, hop: 160, padMode: 'reflect' } as const

/**
 * The input features of the Whisper speech models, one window per 10 ms. It does not pad: the models take 30 s, so call
 * `fitFrames(480_000)` first.
 *
 * Silence gives -1.5.
 *
 * @throws `MismatchError` unless the audio is at 16 kHz and has at least 160 frames.
 * @example
 * ```ts
 * const speech = await read('interview.wav', { dtype: 'f32' })
 * speech.toMono().resample(16_000).fitFrames(480_000).whisperLogMel().shape // => [80, 3000]
 * ```
 * @category Analysis
 * @api meter oneChannel
 */
export function whisperLogMel<D extends DType, R extends number>(
  input: Input & NeedsRate<R, 16000>,
  options?: WhisperOptions,
): Meter<FeatureMatrix<'', ResultPrecision<D>>> {
  const { bands = 80, channel } = checkOptions(options, ['bands', 'channel'])
  checkChoice('bands', bands, [80, 128])
  if (input.sampleRate !== SAMPLE_RATE) {
    const fix = 'call resample(16000) first'
    fail('MismatchError', `the audio is at ${input.sampleRate} Hz and Whisper takes 16000 Hz; ${fix}`)
  }
  const plan = checkStftPlan(input, { ...WINDOWS, channel })
  // Whisper drops the last window.
  const grid = { ...plan.grid, countFor: (frameCount: number): number => plan.grid.countFor(frameCount) - 1 }
  const shortfall = `one window takes ${WINDOWS.hop}; pad it with fitFrames(480000)`
  const levels = featureMeter({ ...plan, grid, shortfall }, (spectra) => melLevelsFeature(spectra, { bands }))
  return mapMeter(levels, (mel) => {
    const { values } = mel
    for (let i = 0; i < values.length; i++) values[i] = (values[i] + 40) / 40
    return createMatrix({ ...mel, name: 'Whisper log-mel', unit: '' })
  })
}
