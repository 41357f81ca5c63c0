// What the calls on speech share: their options, and the way from blocks of audio to ranges of frames.
import { fail } from '../../base/errors.js'
import { checkChannelIndex, checkChoice } from '../../checks/arguments.js'
import { toFrames, type FrameRange } from '../../checks/time.js'
import { backgroundGrader } from '../../dsp/voice/background-grader.js'
import { blend } from '../../dsp/planes/mixing.js'
import { hopOf } from '../../dsp/voice/hop-spectra.js'
import { Segmenter } from '../../dsp/voice/segments.js'
import { voiceGrader } from '../../dsp/voice/voice-grader.js'
import { lengthOf, type Block } from '../../kernels/pending.js'
import type { Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'

/**
 * Options of `voiceActivity`, `speechRegions` and `speechSegments`. Times are rounded to windows, which are 10 ms apart.
 *
 * @category Voice activity
 * @api type
 */
export interface VoiceActivityOptions {
  /**
   * Default: `'voice'`, which tells speech from other sound. The others find any sound that differs from the background
   * between 100 Hz and 7 kHz: in its power (`'energy'`), its rate of zero crossings (`'zeroCrossings'`), or the power
   * in any of 15 bands (`'spectrum'`). `'combined'` is the spectrum, but starts a region only where one of the other
   * two agrees.
   */
  readonly method?: 'voice' | 'combined' | 'energy' | 'zeroCrossings' | 'spectrum'
  /** Seconds added to the end of each region, where speech fades into the noise. Default: 0.03. */
  readonly hangover?: number
  /** Speech shorter than this many seconds, before the hangover, is dropped. Default: 0.1. */
  readonly minSpeech?: number
  /** A pause shorter than this many seconds, after the hangover, counts as speech. Default: 0.2. */
  readonly minSilence?: number
  /** One channel to listen to, or `'mix'` for their average. Default: the power of all channels, pooled. */
  readonly channel?: number | 'mix'
}

export const VOICE_KEYS = ['method', 'hangover', 'minSpeech', 'minSilence', 'channel']

const MIN_SAMPLE_RATE = 4000
/** With the default pause and the look ahead, a live segment is then known at most 0.7 s after its end. */
const MAX_LIVE_WAIT_WINDOWS = 15

function checkHeardChannels({ dtype, channelCount }: Input, channel: unknown): (planes: Block) => Block {
  if (channel === undefined || (channel === 'mix' && channelCount === 1)) return (planes) => planes
  if (channel === 'mix') return (planes) => blend([{ planes }], dtype, lengthOf(planes)).planes
  const index = checkChannelIndex(channel, channelCount)
  return (planes) => [planes[index]]
}

/** Its result is the number of frames that it was given. */
export interface SpeechFinder extends Meter<number> {
  /** No range that is still to come starts before this frame. */
  earliestStart(): number
}

/** Calls `take` with each range of speech once it has ended. The keys of `options` must have been checked. */
export function speechFinder(
  input: Input,
  options: VoiceActivityOptions,
  pace: 'exact' | 'live',
  take: (range: FrameRange) => void,
): SpeechFinder {
  const { sampleRate } = input
  const { method = 'voice', hangover = 0.03, minSpeech = 0.1, minSilence = 0.2, channel } = options
  checkChoice('method', method, ['voice', 'combined', 'energy', 'zeroCrossings', 'spectrum'])
  if (sampleRate < MIN_SAMPLE_RATE) {
    const rule = `speech needs at least ${MIN_SAMPLE_RATE} Hz`
    fail('MismatchError', `the sample rate is ${sampleRate} Hz and ${rule}; use the recording at its original rate`)
  }
  const hop = hopOf(sampleRate)
  const windows = (name: string, seconds: number): number => Math.round(toFrames(name, seconds, sampleRate) / hop)
  const rules = {
    hangover: windows('hangover', hangover),
    minSpeech: windows('minSpeech', minSpeech),
    minSilence: windows('minSilence', minSilence),
    maxWait: pace === 'live' ? MAX_LIVE_WAIT_WINDOWS : Infinity,
  }
  const pick = checkHeardChannels(input, channel)
  let frameCount = 0
  const frameAt = (window: number): number => Math.min(frameCount, window * hop)
  const segmenter = new Segmenter(rules, ({ start, end }) => take({ start: frameAt(start), end: frameAt(end) }))
  const addGrade = (grade: number): void => segmenter.push(grade)
  const grader = method === 'voice' ? voiceGrader(input, addGrade) : backgroundGrader(input, method, pace, addGrade)
  return {
    push(block) {
      frameCount += lengthOf(block)
      grader.push(pick(block))
    },
    finish() {
      grader.finish()
      segmenter.finish()
      return frameCount
    },
    earliestStart: () => frameAt(segmenter.earliestStart),
  }
}
