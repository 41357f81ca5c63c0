import { copyPlane } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkOptions, reject } from '../checks/arguments.js'
import { checkConstruction, constructFromChannels, type ConstructorOptions } from '../value/construction.js'
import { checkChannelCount } from '../checks/limits.js'
import { checkSamples } from '../value/raw-samples.js'
import { planesOf } from '../value/value.js'
import { convertPlanes } from '../dsp/planes/convert.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'

/**
 * The part of Web Audio's `AudioBuffer` that this library uses, so that no DOM types are needed.
 *
 * @category Value
 * @api type
 */
export interface AudioBufferLike {
  /** Frames per second. */
  readonly sampleRate: number
  /** The channel count. */
  readonly numberOfChannels: number
  /** The live samples of one channel. */
  getChannelData(channel: number): Float32Array
}

/**
 * The part of an `AudioContext` or `OfflineAudioContext` that this library uses.
 *
 * @category Value
 * @api type
 */
export interface AudioContextLike<Made extends AudioBufferLike = AudioBufferLike> {
  /** Makes a silent buffer. */
  createBuffer(numberOfChannels: number, length: number, sampleRate: number): Made
}

/**
 * `f32` audio from a copy of a Web Audio buffer, at the buffer's sample rate.
 *
 * @throws `InvariantError` if a sample is not finite. `MismatchError` if `sampleRate` is given and is not the buffer's.
 * @example
 * ```ts
 * const buffer = { sampleRate: 8000, numberOfChannels: 1, getChannelData: () => Float32Array.of(0.5) }
 * AudioSamples.fromAudioBuffer(buffer).peak() // => 0.5
 * ```
 * @category Constructors
 * @api static
 */
export function fromAudioBuffer(
  buffer: AudioBufferLike,
  options?: Partial<ConstructorOptions<'f32'>>,
): AudioSamples<'f32'> {
  if (typeof buffer?.getChannelData !== 'function') reject('buffer', buffer, 'an AudioBuffer')
  const {
    sampleRate = buffer.sampleRate,
    dtype = 'f32',
    ...rest
  } = checkOptions(options, ['sampleRate', 'dtype', 'layout', 'nonFinite'])
  const construction = checkConstruction({ ...rest, sampleRate, dtype })
  if (sampleRate !== buffer.sampleRate) {
    const fix = 'leave it out, then call resample()'
    fail('MismatchError', `sampleRate is ${sampleRate} and the buffer's is ${buffer.sampleRate}; ${fix}`)
  }
  const length = checkChannelCount(buffer.numberOfChannels, 'numberOfChannels')
  const channels = Array.from({ length }, (_, i) => checkSamples(`channel ${i}`, buffer.getChannelData(i)))
  return constructFromChannels(channels, construction)
}

/**
 * A Web Audio buffer of these levels, in full scale, at this value's own sample rate.
 *
 * @throws `UnsupportedError` if the context refuses the sample rate or the channel count.
 * @example
 * ```ts no-run
 * const context = new AudioContext()
 * const tone = sine({ frequency: 440, duration: 1, sampleRate: 48_000 })
 * const source = new AudioBufferSourceNode(context, { buffer: tone.toAudioBuffer(context) })
 * source.connect(context.destination)
 * source.start()
 * ```
 * @category Accessors
 * @api method
 */
export function toAudioBuffer<Made extends AudioBufferLike>(
  audio: AudioSamples,
  context: AudioContextLike<Made>,
): Made {
  if (typeof context?.createBuffer !== 'function') reject('context', context, 'an AudioContext or OfflineAudioContext')
  let buffer: Made
  try {
    buffer = context.createBuffer(audio.channelCount, audio.frameCount, audio.sampleRate)
  } catch (cause) {
    fail('UnsupportedError', `the context cannot hold ${audio.toString()}; call resample() or toStereo() first`, cause)
  }
  planesOf(audio).forEach((plane, i) =>
    copyPlane(convertPlanes([plane], audio.dtype, 'f32').planes[0], buffer.getChannelData(i), 0),
  )
  return buffer
}
