// The options that analyses share, and their checks.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { counted } from '../base/describe.js'
import { precisionOf, type Precision } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkBoolean, checkChoice, checkInteger, reject } from '../checks/arguments.js'
import { checkWindow, weightsOf, type WindowFunction } from '../checks/window.js'
import { gridOf, type AnalysisPadMode, type WindowGrid } from '../dsp/spectral/framing.js'
import { trackOf, type Track } from '../dsp/spectral/track.js'
import type { Block } from '../kernels/pending.js'
import type { Input } from '../pipeline/operation.js'
import type { Signal } from '../value/signal.js'
import { blockOf } from '../value/value.js'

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
 * How audio is split into windows, for analyses that apply no window function.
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
export type DefaultHop = number | 'quarter'

export const FEATURE_HOP = 512
const DEFAULT_FFT_SIZE = 2048
const MAX_WINDOW_FRAMES = 1 << 24

/** Gives a function that picks the planes whose mean is analysed. */
export function checkChannel({ channelCount }: Signal, channel: unknown): (planes: Block) => Block {
  if (channel === undefined && channelCount > 1) {
    const fix = "pass { channel: 0 } to pick one or { channel: 'mix' } for their mean, or call toMono() first"
    fail('MismatchError', `the audio has ${channelCount} channels and analysis reads one; ${fix}`)
  }
  if (channel === undefined || channel === 'mix') return (planes) => planes
  if (typeof channel === 'number' && Number.isInteger(channel) && channel >= 0 && channel < channelCount) {
    return (planes) => [planes[channel]]
  }
  const range = `a whole number from 0 to ${channelCount - 1}`
  return reject('channel', channel, `'mix' or ${range}, as the audio has ${counted(channelCount, 'channel')}`)
}

export function checkTrack(audio: AudioSamples, channel: unknown): Track {
  return trackOf(checkChannel(audio, channel)(blockOf(audio)), audio.dtype, audio.sampleRate)
}

export function checkWindowFrames(name: string, value: unknown): number {
  const frames = checkInteger(name, value, { min: 1 })
  if (frames <= MAX_WINDOW_FRAMES) return frames
  return fail('LimitError', `${name} is ${frames}, past the limit of 2^24 frames; for the whole clip, use spectrum()`)
}

export function checkPadMode(value: unknown): AnalysisPadMode {
  return checkChoice('padMode', value, ['constant', 'reflect', 'edge'])
}

export function paddedWeights(weights: Float64Array, size: number, offset: number): Float64Array {
  if (weights.length === size) return weights
  const padded = new Float64Array(size)
  padded.set(weights, offset)
  return padded
}

/** Where the windows of an analysis lie, and what they read. */
export interface WindowPlan {
  readonly input: Input
  readonly pick: (planes: Block) => Block
  readonly precision: Precision
  readonly grid: WindowGrid
  /** The frame on which the first window is centred. */
  readonly firstCenter: number
  /** Ends the error message for audio too short for one window: "the audio has 3 frames and …". */
  readonly shortfall: string
}

export function planOf(input: Input, channel: unknown, grid: WindowGrid, shortfall = ''): WindowPlan {
  const firstCenter = grid.start + Math.floor(grid.size / 2)
  const pick = checkChannel(input, channel)
  return { input, pick, precision: precisionOf(input.dtype), grid, firstCenter, shortfall }
}

/** The windows at their padded size, and the window size without that padding. */
function checkWindows(input: Input, options: AnalysisFramingOptions, defaultHop: DefaultHop): [WindowPlan, number] {
  const { fftSize = DEFAULT_FFT_SIZE, windowSize = fftSize, center = true, padMode = 'constant' } = options
  checkWindowFrames('fftSize', fftSize)
  if (checkWindowFrames('windowSize', windowSize) > fftSize) {
    fail('ParameterError', `a window of ${windowSize} frames does not fit in an fftSize of ${fftSize}; raise fftSize`)
  }
  const { hop = defaultHop === 'quarter' ? Math.max(1, Math.floor(windowSize / 4)) : defaultHop } = options
  checkInteger('hop', hop, { min: 1 })
  const grid = gridOf(fftSize, hop, checkBoolean('center', center), checkPadMode(padMode))
  const shortfall = `one window takes ${fftSize}; leave center on, use a smaller fftSize, or pad with fitFrames()`
  return [planOf(input, options.channel, grid, shortfall), windowSize]
}

/** Windows with no window function. They need no padding up to an FFT, so `fftSize` only places them. */
export function checkPlainWindows(input: Input, options: AnalysisFramingOptions, defaultHop: DefaultHop): WindowPlan {
  if (options.windowSize !== undefined) checkWindowFrames('windowSize', options.windowSize)
  const { fftSize = options.windowSize } = options
  const [plan, size] = checkWindows(input, { ...options, fftSize }, defaultHop)
  const outer = plan.grid
  return { ...plan, grid: { ...outer, size, start: outer.start + Math.floor((outer.size - size) / 2) } }
}

export interface StftPlan extends WindowPlan {
  /** The window function, padded to the size of the FFT. */
  readonly weights: Float64Array
}

export function checkStftPlan(input: Input, options: StftOptions, defaultHop: DefaultHop = FEATURE_HOP): StftPlan {
  const window = checkWindow(options.window === undefined ? 'hann' : options.window)
  const { windowSize = window instanceof Float64Array ? window.length : undefined } = options
  const [plan, size] = checkWindows(input, { ...options, windowSize }, defaultHop)
  const fftSize = plan.grid.size
  return {
    ...plan,
    weights: paddedWeights(weightsOf(window, size, 'periodic'), fftSize, Math.floor((fftSize - size) / 2)),
  }
}
