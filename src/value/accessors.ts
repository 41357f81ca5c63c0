import type { AudioSamples } from '../api/audio-samples.generated.js'
import { describe, kindOf } from '../base/describe.js'
import { copyPlane, DTYPES, type DType, type SampleArray } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkChannelIndex, checkInteger, checkOptions, isTypedArray, reject } from '../checks/arguments.js'
import { computeBlock, copyOf, joinPlanes } from '../dsp/planes/compute.js'
import { interleave } from '../dsp/planes/interleave.js'
import type { LazyPlane } from '../kernels/pending.js'
import { blockOf, planesOf } from './value.js'

function chosenPlane(audio: AudioSamples, channel: unknown): LazyPlane {
  const index = channel === undefined && audio.channelCount === 1 ? 0 : channel
  return blockOf(audio)[checkChannelIndex(index, audio.channelCount)]
}

/**
 * A copy of one channel's raw samples. For mono audio, `channel` may be left out.
 *
 * @throws `ParameterError` if there is no such channel.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1, 2], [3, 4]], { sampleRate: 8000 }).channelData(1) // => [3, 4]
 * ```
 * @category Accessors
 * @api method
 */
export function channelData<D extends DType>(audio: AudioSamples<D>, channel?: number): SampleArray<D> {
  return copyOf(chosenPlane(audio, channel), audio.dtype)
}

/**
 * A copy of each channel's raw samples.
 *
 * @example
 * ```ts
 * AudioSamples.fromInterleaved([1, 2, 3, 4], { channels: 2, sampleRate: 8000 }).toChannels() // => [[1, 3], [2, 4]]
 * ```
 * @category Accessors
 * @api method plain
 */
export function toChannels<D extends DType>(audio: AudioSamples<D>): [SampleArray<D>, ...SampleArray<D>[]] {
  return blockOf(audio).map((plane) => copyOf(plane, audio.dtype)) as [SampleArray<D>, ...SampleArray<D>[]]
}

/**
 * A copy of all raw samples, frame by frame.
 *
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1, 2], [3, 4]], { sampleRate: 8000 }).toInterleaved() // => [1, 3, 2, 4]
 * ```
 * @category Accessors
 * @api method plain
 */
export function toInterleaved<D extends DType>(audio: AudioSamples<D>): SampleArray<D> {
  return interleave(planesOf(audio), audio.dtype)
}

/**
 * A copy of all raw samples, channel after channel.
 *
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1, 2], [3, 4]], { sampleRate: 8000 }).toPlanar() // => [1, 2, 3, 4]
 * ```
 * @category Accessors
 * @api method plain
 */
export function toPlanar<D extends DType>(audio: AudioSamples<D>): SampleArray<D> {
  return joinPlanes(blockOf(audio), audio.dtype)
}

/**
 * One raw sample, of channel 0 by default. It is `undefined` (`None` in `/fp`) where there is no such frame or
 * channel; a negative index does not count from the end.
 *
 * @throws `ParameterError` if an index is not a whole number.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono(Int16Array.of(10, 20), { sampleRate: 8000 })
 * audio.at(1) // => 20
 * audio.at(2) // => undefined
 * ```
 * @category Accessors
 * @api method option
 */
export function at(audio: AudioSamples, frame: number, channel: number = 0): number | undefined {
  checkInteger('frame', frame)
  return planesOf(audio)[checkInteger('channel', channel)]?.[frame]
}

/**
 * Options of {@link AudioSamples.copyInto}.
 *
 * @category Accessors
 * @api type
 */
export interface CopyIntoOptions {
  /** The channel to copy. It may be left out for mono. */
  readonly channel?: number
  /** Where in the target the first sample goes. Default: 0. */
  readonly offset?: number
}

/**
 * Copies one channel's raw samples into an array of yours, allocating nothing, and returns that array.
 *
 * @throws `MismatchError` if the target is too short or is not this dtype's kind of array.
 * @example
 * ```ts
 * AudioSamples.fromMono([1, 2], { sampleRate: 8000 }).copyInto(new Float64Array(3), { offset: 1 }) // => [0, 1, 2]
 * ```
 * @category Accessors
 * @api method
 */
export function copyInto<Target extends Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array>(
  audio: AudioSamples,
  target: Target,
  options?: CopyIntoOptions,
): Target {
  const { channel, offset = 0 } = checkOptions(options, ['channel', 'offset'])
  const [plane] = computeBlock([chosenPlane(audio, channel)], audio.dtype)
  if (!isTypedArray(target)) reject('target', target, 'a typed array')
  if (kindOf(target) !== DTYPES[audio.dtype].Array.name) {
    const fix = 'call convert() first'
    fail('MismatchError', `target is ${describe(target)} and ${audio.dtype} samples need ${describe(plane)}; ${fix}`)
  }
  if (checkInteger('offset', offset, { min: 0 }) + plane.length > target.length) {
    const fix = 'call slice() first'
    fail('MismatchError', `target holds ${target.length} samples and ${offset + plane.length} are needed; ${fix}`)
  }
  copyPlane(plane, target, offset)
  return target
}
