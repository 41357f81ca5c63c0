import type { AudioSamples } from '../../api/audio-samples.generated.js'
import type { DType } from '../../base/dtype.js'
import { checkChoice, checkInteger, checkNumber, checkOptions } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { toFrames } from '../../checks/time.js'
import { convertPlanes } from '../../dsp/planes/convert.js'
import { stretchOf } from '../../dsp/planes/splice.js'
import { blockOf, derive } from '../../value/value.js'

/**
 * Options of `pad`.
 *
 * @category Editing
 * @api type
 */
export interface PadOptions {
  /** Seconds to add before the audio. Default: 0. */
  readonly start?: number
  /** Seconds to add after the audio. Default: 0. */
  readonly end?: number
  /** The level of the padding, in full scale. Default: 0, silence. */
  readonly value?: number
}

/**
 * Options of `padTo`.
 *
 * @category Editing
 * @api type
 */
export interface PadToOptions {
  /** Where the padding goes. With `'both'`, an odd frame goes at the end. Default: `'end'`. */
  readonly side?: 'start' | 'end' | 'both'
  /** The level of the padding, in full scale. Default: 0, silence. */
  readonly value?: number
}

function padded<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  before: number,
  after: number,
  value: number,
): AudioSamples<D, C, R> {
  checkNumber('value', value)
  checkSize(audio.channelCount, before + audio.frameCount + after)
  const fill = convertPlanes([Float64Array.of(value)], 'f64', audio.dtype)
  return derive(audio, {
    planes: stretchOf(blockOf(audio), audio.dtype, -before, audio.frameCount + after, fill.planes[0][0]),
    saturated: fill.saturated * (before + after) * audio.channelCount,
  })
}

/**
 * Adds `start` seconds before the audio and `end` seconds after it, of silence or of a constant level.
 *
 * @throws `ParameterError` if a length is negative. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * AudioSamples.fromMono([1], { sampleRate: 2 }).pad({ start: 0.5, end: 1 }).channelData(0) // => [0, 1, 0, 0]
 * ```
 * @category Editing
 * @api method
 */
export function pad<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  options: PadOptions,
): AudioSamples<D, C, R> {
  const { start = 0, end = 0, value = 0 } = checkOptions(options, ['start', 'end', 'value'])
  return padded(audio, toFrames('start', start, audio.sampleRate), toFrames('end', end, audio.sampleRate), value)
}

/**
 * Pads to a length of `seconds`. Longer audio stays as it is; {@link AudioSamples.fitFrames} also cuts.
 *
 * @throws `ParameterError` if `seconds` is negative. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * AudioSamples.fromMono([1], { sampleRate: 4 }).padTo(1, { side: 'both' }).channelData(0) // => [0, 1, 0, 0]
 * ```
 * @category Editing
 * @api method
 */
export function padTo<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  seconds: number,
  options?: PadToOptions,
): AudioSamples<D, C, R> {
  const frameCount = Math.max(audio.frameCount, toFrames('seconds', seconds, audio.sampleRate))
  const { side = 'end', value = 0 } = checkOptions(options, ['side', 'value'])
  checkSize(audio.channelCount, frameCount)
  const missing = frameCount - audio.frameCount
  const before = { start: missing, end: 0, both: Math.floor(missing / 2) }[
    checkChoice('side', side, ['start', 'end', 'both'])
  ]
  return padded(audio, before, missing - before, value)
}

/**
 * Exactly `frames` frames: the end is cut, which shares storage, or padded with silence.
 *
 * @throws `ParameterError` if `frames` is below 1. `LimitError` if the result would be too long.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2], { sampleRate: 8000 }).fitFrames(3).channelData(0) // => [1, 2, 0]
 * ```
 * @category Editing
 * @api method
 */
export function fitFrames<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  frames: number,
): AudioSamples<D, C, R> {
  checkSize(audio.channelCount, checkInteger('frames', frames, { min: 1 }))
  return derive(audio, { planes: stretchOf(blockOf(audio), audio.dtype, 0, frames) })
}
