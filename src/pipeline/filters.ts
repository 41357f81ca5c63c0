import type { DType } from '../base/dtype.js'
import {
  equalizeStage,
  threeBandEqStage,
  type EqBand,
  type ThreeBandEqOptions,
} from '../operations/filters/equalize.js'
import { filterStage, type FilterOptions } from '../operations/filters/filter.js'
import { firStage } from '../operations/filters/fir.js'
import {
  bandpassStage,
  bandstopStage,
  highpassStage,
  lowpassStage,
  type ButterworthOptions,
} from '../operations/filters/butterworth.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { through } from './flow.js'
import { createStream, flowOf } from './stream-value.js'

/**
 * {@link AudioSamples.filter} on a stream.
 *
 * @throws `UnsupportedError` for `zeroPhase`, which needs the whole clip.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.filter({ family: 'butterworth', type: 'lowpass', order: 2, cutoff: 440 }).trim(1, 2).stats()
 * peak // ≈ 0.354
 * ```
 * @category Streams
 * @api stream
 */
export function filter<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options: FilterOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), filterStage, options))
}

/**
 * {@link AudioSamples.lowpass} on a stream.
 *
 * @throws `UnsupportedError` for `zeroPhase`, which needs the whole clip.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.lowpass(440).trim(1, 2).stats()
 * peak // ≈ 0.354
 * ```
 * @category Streams
 * @api stream
 */
export function lowpass<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  hz: number,
  options?: ButterworthOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), lowpassStage, hz, options))
}

/**
 * {@link AudioSamples.highpass} on a stream.
 *
 * @throws `UnsupportedError` for `zeroPhase`, which needs the whole clip.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.highpass(440).trim(1, 2).stats()
 * peak // ≈ 0.354
 * ```
 * @category Streams
 * @api stream
 */
export function highpass<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  hz: number,
  options?: ButterworthOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), highpassStage, hz, options))
}

/**
 * {@link AudioSamples.bandpass} on a stream.
 *
 * @throws `UnsupportedError` for `zeroPhase`, which needs the whole clip.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.bandpass(300, 600).trim(1, 2).stats()
 * peak // ≈ 0.50
 * ```
 * @category Streams
 * @api stream
 */
export function bandpass<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  low: number,
  high: number,
  options?: ButterworthOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), bandpassStage, low, high, options))
}

/**
 * {@link AudioSamples.bandstop} on a stream.
 *
 * @throws `UnsupportedError` for `zeroPhase`, which needs the whole clip.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.bandstop(300, 600).trim(1, 2).stats()
 * peak // ≈ 0.00
 * ```
 * @category Streams
 * @api stream
 */
export function bandstop<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  low: number,
  high: number,
  options?: ButterworthOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), bandstopStage, low, high, options))
}

/**
 * {@link AudioSamples.fir} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.fir([0.25, 0.25]).stats()
 * peak // ≈ 0.25
 * ```
 * @category Streams
 * @api stream
 */
export function fir<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  taps: ArrayLike<number>,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), firStage, taps))
}

/**
 * {@link AudioSamples.equalize} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.equalize([{ type: 'peak', frequency: 440, gainDb: -20, q: 1 }]).trim(1, 2).stats()
 * peak // ≈ 0.05
 * ```
 * @category Streams
 * @api stream
 */
export function equalize<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  bands: readonly EqBand[],
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), equalizeStage, bands))
}

/**
 * {@link AudioSamples.threeBandEq} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.threeBandEq({ midDb: -20, midFrequency: 440 }).trim(1, 2).stats()
 * peak // ≈ 0.05
 * ```
 * @category Streams
 * @api stream
 */
export function threeBandEq<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options: ThreeBandEqOptions,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), threeBandEqStage, options))
}
