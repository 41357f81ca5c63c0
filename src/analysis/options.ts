// The options that analyses share, and their checks.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { counted } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { checkBoolean, checkChoice, checkInteger, reject } from '../checks/arguments.js'
import { checkWindow, weightsOf, type WindowFunction } from '../checks/window.js'
import type { Columns } from '../dsp/spectral/columns.js'
import { framingOf, type AnalysisPadMode, type Framing } from '../dsp/spectral/framing.js'
import { complexColumns, strengthColumns, type Exponent, type StftPlan } from '../dsp/spectral/stft.js'
import { trackOf, type Track } from '../dsp/spectral/track.js'
import type { TimeAxis } from '../results/data.js'
import type { Spectra } from '../results/features/spectra.js'
import { planesOf } from '../value/value.js'

/**
 * Which channel to analyse.
 *
 * @category Analysis
 * @api type
 */
export interface AnalysisChannelOptions {
  /** A channel's index, or `'mix'` for the mean of them all. Required unless the audio is mono. */
  readonly channel?: number | 'mix'
}

/**
 * How audio is cut into windows, for analyses that apply no window function.
 *
 * @category Analysis
 * @api type
 */
export interface AnalysisFramingOptions extends AnalysisChannelOptions {
  /** Frames per window with its padding: any length up to 2^24. Default 2048. */
  readonly fftSize?: number
  /**
   * Frames from one window to the next. Default: a quarter of the window for `stft`, `spectrogram`, `hpss` and `pitch`,
   * and otherwise 512.
   */
  readonly hop?: number
  /** Frames of audio per window, in the middle of `fftSize`. Default: `fftSize`, or the length of a `window` array. */
  readonly windowSize?: number
  /** Whether the audio is padded so that window `i` is centred on frame `i * hop`, or starts there. Default true. */
  readonly center?: boolean
  /** What that padding holds. Default `'constant'`, but `'edge'` for `zeroCrossingSeries`. */
  readonly padMode?: AnalysisPadMode
}

/**
 * The windows of a short-time Fourier transform.
 *
 * @category Analysis
 * @api type
 */
export interface StftOptions extends AnalysisFramingOptions {
  /** The window function, in its periodic form. Default `'hann'`. */
  readonly window?: WindowFunction
}

export const FRAMING_KEYS = ['channel', 'fftSize', 'hop', 'windowSize', 'center', 'padMode']
export const STFT_KEYS = /* @__PURE__ */ FRAMING_KEYS.concat('window')

/** Frames, or a quarter of the window. */
type DefaultHop = number | 'quarter'

export const FEATURE_HOP = 512
const DEFAULT_FFT_SIZE = 2048
const MAX_WINDOW_FRAMES = 1 << 24

export function checkTrack(audio: AudioSamples, channel: unknown): Track {
  const { channelCount, dtype, sampleRate } = audio
  const planes = planesOf(audio)
  if (channel === undefined && channelCount > 1) {
    const fix = "pass { channel: 0 } to pick one or { channel: 'mix' } for their mean, or call toMono() first"
    fail('MismatchError', `the audio has ${channelCount} channels and analysis reads one; ${fix}`)
  }
  if (channel === undefined || channel === 'mix') return trackOf(planes, dtype, sampleRate)
  if (typeof channel === 'number' && channel in planes) return trackOf([planes[channel]], dtype, sampleRate)
  const range = `a whole number from 0 to ${channelCount - 1}`
  return reject('channel', channel, `'mix' or ${range}, as the audio has ${counted(channelCount, 'channel')}`)
}

export function checkWindowFrames(name: string, value: unknown): number {
  const frames = checkInteger(name, value, { min: 1 })
  if (frames <= MAX_WINDOW_FRAMES) return frames
  return fail('LimitError', `${name} is ${frames}, past the limit of 2^24 frames; for the whole clip, use spectrum()`)
}

export function checkPadMode(value: unknown): AnalysisPadMode {
  return checkChoice('padMode', value, ['constant', 'reflect', 'edge'])
}

/** The windows at their padded size, and how many frames in the middle of each count. */
function checkFraming(track: Track, options: AnalysisFramingOptions, defaultHop: DefaultHop): [Framing, number] {
  const { fftSize = DEFAULT_FFT_SIZE, windowSize = fftSize, center = true, padMode = 'constant' } = options
  checkWindowFrames('fftSize', fftSize)
  if (checkWindowFrames('windowSize', windowSize) > fftSize) {
    fail('ParameterError', `a window of ${windowSize} frames does not fit in an fftSize of ${fftSize}; raise fftSize`)
  }
  const { hop = defaultHop === 'quarter' ? Math.max(1, Math.floor(windowSize / 4)) : defaultHop } = options
  checkInteger('hop', hop, { min: 1 })
  const framing = framingOf(track.frameCount, fftSize, hop, checkBoolean('center', center), checkPadMode(padMode))
  if (framing.count < 1) {
    const lengths = `the audio has ${counted(track.frameCount, 'frame')} and one window takes ${fftSize}`
    fail('MismatchError', `${lengths}; leave center on, use a smaller fftSize, or pad with fitFrames()`)
  }
  return [framing, windowSize]
}

/** Windows with no window function. They need no padding up to an FFT, so `fftSize` only places them. */
export function checkPlainWindows(
  audio: AudioSamples,
  options: AnalysisFramingOptions,
  defaultHop: DefaultHop,
): { track: Track; framing: Framing; time: TimeAxis } {
  const track = checkTrack(audio, options.channel)
  if (options.windowSize !== undefined) checkWindowFrames('windowSize', options.windowSize)
  const { fftSize = options.windowSize } = options
  const [outer, size] = checkFraming(track, { ...options, fftSize }, defaultHop)
  const framing = { ...outer, size, start: outer.start + Math.floor((outer.size - size) / 2) }
  return { track, framing, time: timeAxisOf({ track, framing: outer }) }
}

export function checkStftPlan(
  audio: AudioSamples,
  options: StftOptions,
  defaultHop: DefaultHop,
): StftPlan & { readonly weights: Float64Array } {
  const track = checkTrack(audio, options.channel)
  const window = checkWindow(options.window === undefined ? 'hann' : options.window)
  const { windowSize = window instanceof Float64Array ? window.length : undefined } = options
  const [framing, size] = checkFraming(track, { ...options, windowSize }, defaultHop)
  const weights = paddedWeights(
    weightsOf(window, size, 'periodic'),
    framing.size,
    Math.floor((framing.size - size) / 2),
  )
  return { track, framing, weights }
}

export function paddedWeights(weights: Float64Array, size: number, offset: number): Float64Array {
  if (weights.length === size) return weights
  const padded = new Float64Array(size)
  padded.set(weights, offset)
  return padded
}

export function timeAxisOf({ track, framing }: StftPlan): TimeAxis {
  const { count, hop, start, size } = framing
  return { count, sampleRate: track.sampleRate, hop, firstCenter: start + Math.floor(size / 2) }
}

export function spectraOfPlan(plan: StftPlan): Spectra {
  const columns = (exponent: Exponent): Columns => strengthColumns(complexColumns(plan), exponent)
  return { time: timeAxisOf(plan), fftSize: plan.framing.size, columns }
}

/** With the hop that features default to. */
export function spectraOfAudio(audio: AudioSamples, options: StftOptions): Spectra {
  return spectraOfPlan(checkStftPlan(audio, options, FEATURE_HOP))
}
