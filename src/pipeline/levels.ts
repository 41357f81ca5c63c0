import type { DType } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { LevelMeter } from '../dsp/levels/level-meter.js'
import { gainStage, scaleStage } from '../operations/levels/gain.js'
import { checkNormalization, normalizeStage, type NormalizeOptions } from '../operations/levels/normalize.js'
import {
  checkLoudnessTarget,
  loudnessCorrectionMeter,
  normalizeLoudnessStage,
  type NormalizeLoudnessOptions,
} from '../operations/levels/normalize-loudness.js'
import type { AudioStream } from '../api/audio-stream.generated.js'
import { inTwoPasses, through } from './flow.js'
import { createStream, flowOf } from './stream-value.js'

/**
 * {@link AudioSamples.gain} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.gain(-20).stats()
 * peak // ≈ 0.05
 * ```
 * @category Streams
 * @api stream
 */
export function gain<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  db: number,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), gainStage, db))
}

/**
 * {@link AudioSamples.scale} on a stream.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.scale(0.5).stats()
 * peak // ≈ 0.25
 * ```
 * @category Streams
 * @api stream
 */
export function scale<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  factor: number,
): AudioStream<D, C, R> {
  return createStream(through(flowOf(stream), scaleStage, factor))
}

/**
 * {@link AudioSamples.normalize} on a stream. Each run reads the source twice.
 *
 * @throws `UnsupportedError` for the method `'median'`, and for a source that can be read only once.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { peak } = await stream.normalize({ target: 0.9 }).stats()
 * peak // ≈ 0.90
 * ```
 * @category Streams
 * @api stream
 */
export function normalize<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  options?: NormalizeOptions,
): AudioStream<D, C, R> {
  const normalization = checkNormalization(stream, options)
  if (normalization.method === 'median') {
    fail('UnsupportedError', "a median needs every sample at once; use method 'mean', or call collect() first")
  }
  const makeMeter = (): LevelMeter => new LevelMeter(stream.dtype, stream.channelCount, normalization.measures)
  return createStream(
    inTwoPasses(flowOf(stream), makeMeter, (moments) => normalizeStage(stream, normalization, moments)),
  )
}

/**
 * {@link AudioSamples.normalizeLoudness} on a stream. Each run reads the source twice.
 *
 * @throws `UnsupportedError` for a source that can be read only once.
 * @example
 * ```ts
 * const stream = await open('interview.wav')
 * const { integrated } = await stream.normalizeLoudness(-23).loudness()
 * integrated // ≈ -23.0
 * ```
 * @category Streams
 * @api stream
 */
export function normalizeLoudness<D extends DType, C extends number, R extends number>(
  stream: AudioStream<D, C, R>,
  lufs: number,
  options?: NormalizeLoudnessOptions,
): AudioStream<D, C, R> {
  const target = checkLoudnessTarget(stream, lufs, options)
  return createStream(
    inTwoPasses(
      flowOf(stream),
      () => loudnessCorrectionMeter(stream, target),
      (correction) => normalizeLoudnessStage(stream, target, correction),
    ),
  )
}
