import { checkNumber, checkOptions, reject } from '../../checks/arguments.js'
import { nextFastSize } from '../../dsp/fft/index.js'
import { createShifter, shiftLatency } from '../../dsp/stretch/shift.js'
import { Stretcher, stretchLatency } from '../../dsp/stretch/stretch.js'
import { pow } from '../../kernels/math.js'
import { lengthOf } from '../../kernels/pending.js'
import { STREAM_BLOCK_FRAMES } from '../../pipeline/flow.js'
import { OWN_INPUT, type Input, type Operation, type Stage, type StageContext } from '../../pipeline/operation.js'
import { blockByBlock, unchanged } from '../../pipeline/stages.js'
import { isAudio } from '../../value/value.js'

/**
 * Options of `timeStretch` and `pitchShift`.
 *
 * @category Augmentation
 * @api type
 */
export interface StretchOptions {
  /**
   * The length of the analysis window in seconds, from 0.005 to 1. Longer tells close and low notes apart, and shorter
   * keeps attacks sharp: try 0.1 for chords and 0.03 for speech or drums. Default: 0.06.
   *
   * Notes closer than about 3 / `windowDuration` Hz are treated as one, even in different channels.
   */
  readonly windowDuration?: number
}

const MIN_WINDOW_FRAMES = 16
const MAX_WINDOW_FRAMES = 1 << 19
const MAX_SEMITONES = 48

function checkWindowSize(options: StretchOptions | undefined, sampleRate: number): number {
  const { windowDuration = 0.06 } = checkOptions(options, ['windowDuration'])
  const frames = Math.round(checkNumber('windowDuration', windowDuration, { min: 0.005, max: 1 }) * sampleRate)
  return nextFastSize(Math.min(MAX_WINDOW_FRAMES, Math.max(MIN_WINDOW_FRAMES, frames)))
}

/**
 * Plays `speed` times as fast at the same pitch and level, giving `Math.round(frames / speed)` frames. A phase vocoder
 * (Laroche and Dolson, 1999) that treats all channels alike, so the stereo image stays. Attacks soften, and peaks can
 * rise: integer dtypes saturate. A stream holds back `speed + 0.5` windows of its input.
 *
 * @throws `ParameterError` unless `speed` is above 0 and leaves a frame. `LimitError` if the result is too long.
 * @example
 * ```ts
 * sine({ frequency: 440, duration: 1, sampleRate: 8000 }).timeStretch(2).duration // => 0.5
 * ```
 * @category Augmentation
 * @api operation
 */
export function timeStretch(input: Input, speed: number, options?: StretchOptions): Operation {
  const { dtype, channelCount, sampleRate } = input
  checkNumber('speed', speed, { above: 0 })
  const outputLength = (frames: number): number => Math.round(frames / speed)
  const job = { dtype, channelCount, speed, outputLength, windowSize: checkWindowSize(options, sampleRate) }
  function checkLength(frames: number): void {
    if (outputLength(frames) < 1) reject('speed', speed, `at most ${2 * frames}, or no frame of this audio is left`)
  }
  if (input.frameCount !== undefined) checkLength(input.frameCount)
  if (speed === 1) return unchanged(input)
  // A value is allocated once. A stream's blocks stay short, however slow the speed.
  const pieceFrames = isAudio(input) ? Infinity : STREAM_BLOCK_FRAMES
  function* start({ allocate }: StageContext): Stage {
    const stretcher = new Stretcher(job)
    for (let frames = 0; ;) {
      const { planes, last } = yield OWN_INPUT
      frames += lengthOf(planes)
      if (last && frames > 0) checkLength(frames)
      for (const piece of stretcher.push(planes, last, dtype, pieceFrames, allocate)) yield piece
      if (last) return
    }
  }
  return { output: input, outputLength, latency: stretchLatency(job) / sampleRate, start }
}

/**
 * Moves the pitch by `semitones`, which may be a fraction, and keeps the length: {@link AudioSamples.timeStretch}, then
 * resampling. Formants move with the pitch, and what would pass the Nyquist frequency is removed.
 *
 * @throws `ParameterError` unless `semitones` is from -48 to 48.
 * @example
 * ```ts
 * const higher = sine({ frequency: 440, duration: 1, sampleRate: 8000 }).pitchShift(12)
 * higher.trim(0.25, 0.75).zeroCrossingRate() / 2000 // ≈ 0.88
 * ```
 * @category Augmentation
 * @api operation
 */
export function pitchShift(input: Input, semitones: number, options?: StretchOptions): Operation {
  const { dtype, channelCount, sampleRate } = input
  checkNumber('semitones', semitones, { min: -MAX_SEMITONES, max: MAX_SEMITONES })
  const job = { dtype, channelCount, ratio: pow(2, semitones / 12), windowSize: checkWindowSize(options, sampleRate) }
  if (semitones === 0) return unchanged(input)
  return {
    output: input,
    get latency() {
      return shiftLatency(job) / sampleRate
    },
    start: ({ allocate }) => blockByBlock(createShifter(job, allocate)),
  }
}
