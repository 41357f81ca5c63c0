import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { DTYPES } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { checkChannelIndex, checkChoice, checkOptions } from '../../checks/arguments.js'
import { toFrames } from '../../checks/time.js'
import { hopOf, speechBands } from '../../dsp/voice/bands.js'
import { evidenceOf } from '../../dsp/voice/evidence.js'
import { segmentsOf, type Segment } from '../../dsp/voice/segments.js'
import type { Block } from '../../kernels/pending.js'
import { toMono } from '../../operations/channels/to-mono.js'
import { apply } from '../../pipeline/on-values.js'
import { createSeries, type Series } from '../../results/series.js'
import { blockOf } from '../../value/value.js'
import { toRegions, type TimeRegion } from '../regions/regions.js'

/**
 * Options of `voiceActivity` and `speechRegions`. Times are rounded to windows, which are 10 ms apart.
 *
 * @category Voice activity
 * @api type
 */
export interface VoiceActivityOptions {
  /**
   * What must differ from the background between 100 Hz and 7 kHz: the power (`'energy'`), the rate of zero crossings
   * (`'zeroCrossings'`), or the power in any of 15 bands (`'spectrum'`). Default: `'combined'`, which is the
   * spectrum, but starts a region only where one of the other two agrees.
   */
  readonly method?: 'combined' | 'energy' | 'zeroCrossings' | 'spectrum'
  /** Seconds added to the end of each region, where speech fades into the noise. Default: 0.03. */
  readonly hangover?: number
  /** Speech shorter than this many seconds, before the hangover, is dropped. Default: 0.1. */
  readonly minSpeech?: number
  /** A pause shorter than this many seconds, after the hangover, counts as speech. Default: 0.2. */
  readonly minSilence?: number
  /** One channel to listen to, or `'mix'` for their average. Default: the power of all channels, pooled. */
  readonly channel?: number | 'mix'
}

const MIN_SAMPLE_RATE = 4000
/** White noise at this RMS level, -100 dBFS, counts as silence; so does that of half an integer step. */
const SILENT_LEVEL = 1e-5

function chosenPlanes(audio: AudioSamples, channel: unknown): Block {
  if (channel === undefined) return blockOf(audio)
  return channel === 'mix'
    ? blockOf(apply(audio, toMono))
    : [blockOf(audio)[checkChannelIndex(channel, audio.channelCount)]]
}

function findSpeech(audio: AudioSamples, options: VoiceActivityOptions | undefined): Segment[] {
  const { dtype, sampleRate } = audio
  const given = checkOptions(options, ['method', 'hangover', 'minSpeech', 'minSilence', 'channel'])
  const { method = 'combined', hangover = 0.03, minSpeech = 0.1, minSilence = 0.2 } = given
  checkChoice('method', method, ['combined', 'energy', 'zeroCrossings', 'spectrum'])
  if (sampleRate < MIN_SAMPLE_RATE) {
    const rule = `speech needs at least ${MIN_SAMPLE_RATE} Hz`
    fail('MismatchError', `the sample rate is ${sampleRate} Hz and ${rule}; use the recording at its original rate`)
  }
  const windows = (name: string, seconds: number): number =>
    Math.round(toFrames(name, seconds, sampleRate) / hopOf(sampleRate))
  const rules = {
    hangover: windows('hangover', hangover),
    minSpeech: windows('minSpeech', minSpeech),
    minSilence: windows('minSilence', minSilence),
  }
  const bands = speechBands(chosenPlanes(audio, given.channel), dtype, sampleRate)
  if (!bands.every(({ powers }) => powers.every((power) => power < 1e200))) {
    fail('InvariantError', 'the levels are too large for their power to be measured; call normalize() first')
  }
  const silent = Math.max(SILENT_LEVEL, DTYPES[dtype].isFloat ? 0 : 0.5 / DTYPES[dtype].fullScale)
  return segmentsOf(evidenceOf(bands, method, (silent * silent) / audio.nyquist), rules)
}

/**
 * 1 for each 10 ms of speech and 0 for the rest, with no threshold to set: see {@link AudioSamples.speechRegions}.
 *
 * @throws `MismatchError` below a sample rate of 4 kHz.
 * @example
 * ```ts
 * const activity = silence({ duration: 1, sampleRate: 16_000 }).voiceActivity()
 * activity.shape // => [100]
 * activity.mean() // => 0
 * ```
 * @category Voice activity
 * @api method
 */
export function voiceActivity(audio: AudioSamples, options?: VoiceActivityOptions): Series<''> {
  const segments = findSpeech(audio, options)
  const { sampleRate } = audio
  const hop = hopOf(sampleRate)
  const values = new Float32Array(Math.ceil(audio.frameCount / hop))
  for (const { start, end } of segments) values.fill(1, start, end)
  const time = { count: values.length, sampleRate, hop, firstCenter: hop / 2 }
  return createSeries({ name: 'voice activity', unit: '', values, time })
}

/**
 * Where there is speech, in seconds and in order, ready for `trim`. The background is learned from the audio itself, so
 * the level does not matter, and steady noise, hum and silence give none. Words are not recognized: music and other
 * sounds that come and go count as speech, and a sound that stays level for over two seconds counts as background.
 *
 * @throws `MismatchError` below a sample rate of 4 kHz.
 * @example
 * ```ts
 * const syllable = (seconds: number): number => (seconds >= 1 && seconds < 1.5 ? Math.sin(2000 * seconds) / 2 : 0)
 * const clip = AudioSamples.fromFunction(syllable, { duration: 3, sampleRate: 16_000 })
 * const [region] = clip.addNoise({ snrDb: 10, seed: 1 }).speechRegions({ hangover: 0 })
 * region.start // ≈ 1.0
 * region.end // ≈ 1.5
 * ```
 * @category Voice activity
 * @api method
 */
export function speechRegions(audio: AudioSamples, options?: VoiceActivityOptions): readonly TimeRegion[] {
  const { frameCount, sampleRate } = audio
  const frameAt = (window: number): number => Math.min(frameCount, window * hopOf(sampleRate))
  return toRegions(
    findSpeech(audio, options).map(({ start, end }) => ({ start: frameAt(start), end: frameAt(end) })),
    sampleRate,
  )
}
