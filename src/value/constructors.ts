import { counted, kindOf } from '../base/describe.js'
import { DTYPES, type DType, type Plane } from '../base/dtype.js'
import { fail } from '../base/errors.js'
import { checkOptions, isTypedArray } from '../checks/arguments.js'
import type { FromOption } from '../checks/option-types.js'
import {
  checkChannelList,
  checkConstruction,
  constructFromChannels,
  type Construction,
  type ConstructorOptions,
} from './construction.js'
import { checkLayout, type SampleOrder } from './layout.js'
import { checkChannelCount, checkSize } from '../checks/limits.js'
import {
  checkSamples,
  copyToPlane,
  inChannel,
  resolveDType,
  toIndexable,
  validatePlane,
  type DTypeOf,
  type SampleSource,
} from './raw-samples.js'
import { createAudio } from './value.js'
import { deinterleave } from '../dsp/planes/interleave.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'

/**
 * Options of the constructors that take all channels in one flat array.
 *
 * @category Value
 * @api type
 */
export interface FlatConstructorOptions<
  D extends DType = DType,
  C extends number = number,
> extends ConstructorOptions<D> {
  /** How many channels the array holds. */
  readonly channels: C
}

/**
 * The length of a tuple type, and `number` for any other list.
 *
 * @category Compile-time checks
 * @api type
 */
export type LengthOf<List> = List extends readonly unknown[] ? List['length'] : number

/**
 * The type of a list's items.
 *
 * @category Compile-time checks
 * @api type
 */
export type ItemOf<List> = List extends Iterable<infer Item> ? Item : never

/**
 * Mono audio from a copy of raw samples.
 *
 * @throws `InvariantError` if there are no samples, or one is not finite or not within the dtype. `ParameterError` if
 * `dtype` conflicts with the typed array.
 * @example
 * ```ts
 * AudioSamples.fromMono(Int16Array.of(0, 16384), { sampleRate: 8000 }).peak() // => 0.5
 * ```
 * @category Constructors
 * @api static
 */
export function fromMono<S extends SampleSource, D extends DType = DTypeOf<S>>(
  samples: S,
  options: ConstructorOptions<D>,
): AudioSamples<FromOption<'dtype', D, DTypeOf<S>>, 1> {
  return constructFromChannels([checkSamples('samples', samples)], checkConstruction(options))
}

/**
 * Audio from a copy of one array of raw samples per channel.
 *
 * @throws As {@link AudioSamples.fromMono}; also `InvariantError` if the lengths differ, and `LimitError` past 1,024
 * channels.
 * @example
 * ```ts
 * AudioSamples.fromChannels([[1, 0], [0, -1]], { sampleRate: 8000 }).toInterleaved() // => [1, 0, 0, -1]
 * ```
 * @category Constructors
 * @api static
 */
export function fromChannels<const List extends Iterable<SampleSource>, D extends DType = DTypeOf<ItemOf<List>>>(
  channels: List,
  options: ConstructorOptions<D>,
): AudioSamples<FromOption<'dtype', D, DTypeOf<ItemOf<List>>>, LengthOf<List>> {
  return constructFromChannels(checkChannelList(channels), checkConstruction(options))
}

function constructFromFlat<D extends DType, C extends number>(
  flat: ArrayLike<number>,
  channelCount: number,
  { sampleRate, dtype: named, layout: asked, nonFinite }: Construction,
  order: SampleOrder,
): AudioSamples<D, C> {
  const frameCount = flat.length / channelCount
  if (!Number.isInteger(frameCount)) {
    const problem = `${counted(flat.length, 'sample')} cannot be shared equally by ${channelCount} channels`
    fail('InvariantError', `${problem}; check the channel count`)
  }
  checkSize(channelCount, frameCount)
  const dtype = resolveDType([flat], named) as D
  const layout = checkLayout(asked, channelCount, order)
  const typed = isTypedArray(flat) ? (flat as Plane) : copyToPlane(flat, dtype, nonFinite, (i) => `sample ${i}`)
  const planes =
    order === 'interleaved'
      ? deinterleave(typed, dtype, channelCount).map((plane, i) => validatePlane(plane, dtype, nonFinite, inChannel(i)))
      : layout.speakers.map((_, i) =>
          copyToPlane(typed.subarray(i * frameCount, (i + 1) * frameCount), dtype, nonFinite, inChannel(i)),
        )
  return createAudio({ dtype, sampleRate, layout, planes })
}

function fromFlat<D extends DType, C extends number>(
  samples: SampleSource,
  options: FlatConstructorOptions,
  order: SampleOrder,
): AudioSamples<D, C> {
  const construction = checkConstruction(options, ['channels'])
  return constructFromFlat(checkSamples('samples', samples), checkChannelCount(options.channels), construction, order)
}

/**
 * Audio from a copy of raw samples laid out frame by frame.
 *
 * @throws As {@link AudioSamples.fromMono}; also `InvariantError` if the last frame is not whole.
 * @example
 * ```ts
 * AudioSamples.fromInterleaved([1, 2, 3, 4], { channels: 2, sampleRate: 8000 }).channelData(1) // => [2, 4]
 * ```
 * @category Constructors
 * @api static
 */
export function fromInterleaved<S extends SampleSource, C extends number, D extends DType = DTypeOf<S>>(
  samples: S,
  options: FlatConstructorOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, DTypeOf<S>>, C> {
  return fromFlat(samples, options, 'interleaved')
}

/**
 * Audio from a copy of raw samples laid out channel after channel.
 *
 * @throws As {@link AudioSamples.fromMono}; also `InvariantError` if the channels cannot be of one length.
 * @example
 * ```ts
 * AudioSamples.fromPlanar([1, 2, 3, 4], { channels: 2, sampleRate: 8000 }).channelData(1) // => [3, 4]
 * ```
 * @category Constructors
 * @api static
 */
export function fromPlanar<S extends SampleSource, C extends number, D extends DType = DTypeOf<S>>(
  samples: S,
  options: FlatConstructorOptions<D, C>,
): AudioSamples<FromOption<'dtype', D, DTypeOf<S>>, C> {
  return fromFlat(samples, options, 'planar')
}

/**
 * Audio from a list of frames, each with one raw sample per channel. An iterable may reuse one array for every frame.
 *
 * @throws As {@link AudioSamples.fromMono}; also `InvariantError` if the frames differ in size.
 * @example
 * ```ts
 * AudioSamples.fromFrames([[1, 2], [3, 4], [5, 6]], { sampleRate: 8000 }).channelData(0) // => [1, 3, 5]
 * ```
 * @category Constructors
 * @api static
 */
export function fromFrames<const List extends Iterable<SampleSource>, D extends DType = DTypeOf<ItemOf<List>>>(
  frames: List,
  options: ConstructorOptions<D>,
): AudioSamples<FromOption<'dtype', D, DTypeOf<ItemOf<List>>>, LengthOf<ItemOf<List>>> {
  const construction = checkConstruction(options)
  const isIterable = typeof frames === 'object' && frames !== null && Symbol.iterator in frames
  const channels: number[][] = []
  let first: ArrayLike<number> | undefined
  let dtype = construction.dtype
  const sources = isIterable ? frames : Array.from(toIndexable<SampleSource>('frames', frames, 'an array of frames'))
  for (const source of sources) {
    const index = channels[0]?.length ?? 0
    const frame = checkSamples(`frames[${index}]`, source)
    first ??= frame
    checkSize(frame.length, index + 1)
    if (frame.length !== first.length) {
      const problem = `frame ${index} has ${counted(frame.length, 'sample')} and frame 0 has ${first.length}`
      fail('InvariantError', `${problem}; each needs one per channel`)
    }
    dtype = resolveDType([first, frame], construction.dtype)
    for (let channel = 0; channel < frame.length; channel++) (channels[channel] ??= []).push(frame[channel])
  }
  return constructFromChannels(channels, { ...construction, dtype }, 'interleaved')
}

/**
 * The dtype that samples of type `S` get in place of those of dtype `D`, where none is named.
 *
 * @category Compile-time checks
 * @api type
 */
export type DTypeBeside<D extends DType, S> = S extends Int32Array ? (D extends 'i24' ? D : 'i32') : DTypeOf<S>

/**
 * New audio with this one's sample rate and layout, from a copy of one array of raw samples per channel. The length may
 * differ. The dtype follows the arrays as in the constructors, except that arrays of this value's own kind keep its
 * dtype, so `i24` and `u8` need not be named again.
 *
 * @throws As {@link AudioSamples.fromChannels}; also `MismatchError` if the channel count differs.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, 2], { sampleRate: 8000 })
 * audio.withSamples([Float32Array.of(0, 0, 0)]).toString() // => 'AudioSamples(f32, mono, 8000 Hz, 3 frames (0.000375 s))'
 * ```
 * @category Constructors
 * @api method
 */
export function withSamples<
  D extends DType,
  C extends number,
  R extends number,
  S extends SampleSource,
  To extends DType = never,
>(
  audio: AudioSamples<D, C, R>,
  channels: Iterable<S>,
  options?: Pick<ConstructorOptions<To>, 'dtype' | 'nonFinite'>,
): AudioSamples<[To] extends [never] ? DTypeBeside<D, S> : FromOption<'dtype', To, DTypeBeside<D, S>>, C, R> {
  const list = checkChannelList(channels)
  if (list.length !== audio.channelCount) {
    const fix = 'for another count use fromChannels()'
    fail('MismatchError', `got ${counted(list.length, 'channel')} for audio with ${audio.channelCount}; ${fix}`)
  }
  const ownKind = kindOf(list[0]) === DTYPES[audio.dtype].Array.name
  const { dtype = ownKind ? audio.dtype : undefined, nonFinite } = checkOptions(options, ['dtype', 'nonFinite'])
  const construction = checkConstruction({ sampleRate: audio.sampleRate, layout: audio.layout, dtype, nonFinite })
  return constructFromChannels(list, construction, audio.layout.order)
}
