import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkOptions } from '../../checks/arguments.js'
import { powersToDecibels } from '../../dsp/spectral/decibel-scale.js'
import { melData } from '../../results/features/mel.js'
import type { Spectra } from '../../results/features/spectra.js'
import { createMatrix, type FeatureMatrix } from '../../results/matrix.js'
import { spectraOfAudio, type AnalysisChannelOptions } from '../options.js'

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

function withoutLastWindow(spectra: Spectra): Spectra {
  const count = spectra.time.count - 1
  return {
    ...spectra,
    time: { ...spectra.time, count },
    columns: (exponent) => ({ ...spectra.columns(exponent), count }),
  }
}

/**
 * The input features of the Whisper speech models, one window per 10 ms. It does not pad: the models take 30 s, so call
 * `fitFrames(480_000)` first.
 *
 * @throws `MismatchError` unless the audio is at 16 kHz and has at least 160 frames.
 * @example
 * ```ts
 * const speech = await read('interview.wav', { dtype: 'f32' })
 * speech.toMono().resample(16_000).fitFrames(480_000).whisperLogMel().shape // => [80, 3000]
 * ```
 * @category Analysis
 * @api method
 */
export function whisperLogMel(audio: AudioSamples, options?: WhisperOptions): FeatureMatrix<''> {
  const { bands = 80, channel } = checkOptions(options, ['bands', 'channel'])
  checkChoice('bands', bands, [80, 128])
  if (audio.sampleRate !== SAMPLE_RATE) {
    fail(
      'MismatchError',
      `the audio is at ${audio.sampleRate} Hz and Whisper takes 16000 Hz; call resample(16000) first`,
    )
  }
  const spectra = withoutLastWindow(spectraOfAudio(audio, { ...WINDOWS, channel }))
  if (spectra.time.count === 0) {
    const lengths = `the audio has ${counted(audio.frameCount, 'frame')} and one window takes ${WINDOWS.hop}`
    fail('MismatchError', `${lengths}; pad it with fitFrames(480000)`)
  }
  const mel = melData(spectra, { bands }, 2)
  const values = powersToDecibels(mel.values)
  for (let i = 0; i < values.length; i++) values[i] = (values[i] + 40) / 40
  return createMatrix({ ...mel, name: 'Whisper log-mel', unit: '', values })
}
