import type { AudioSamples } from '../../api/audio-samples.generated.js'
import { run } from '../../base/boundary.js'
import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import { checkChoice, checkInteger, checkOptions } from '../../checks/arguments.js'
import { checkSize } from '../../checks/limits.js'
import { stretchOf } from '../../dsp/planes/splice.js'
import type { Block } from '../../kernels/pending.js'
import { apply } from '../../pipeline/on-values.js'
import { blockOf, derive, planesOf, sliceOf } from '../../value/value.js'
import { channel } from '../channels/picking.js'

/**
 * Options of `windows`.
 *
 * @category Iteration
 * @api type
 */
export interface WindowsOptions {
  /** Whether windows that run past the end are padded with silence, left short or dropped. Default: `'pad'`. */
  readonly tail?: 'pad' | 'short' | 'drop'
}

/** A class, since a generator takes several times as long per item. */
class IndexIterator<A> implements IterableIterator<A> {
  readonly #count: number
  readonly #itemAt: (index: number) => A
  #index = 0

  constructor(count: number, itemAt: (index: number) => A) {
    this.#count = count
    this.#itemAt = itemAt
  }

  next(): IteratorResult<A> {
    const done = this.#index >= this.#count
    return { done, value: done ? undefined : this.#itemAt(this.#index++) } as IteratorResult<A>
  }

  [Symbol.iterator](): this {
    return this
  }
}

export function lazyList<A>(count: number, itemAt: (index: number) => A): Iterable<A> {
  return Object.freeze({ [Symbol.iterator]: () => new IndexIterator(count, itemAt) })
}

/** Gives the levels of a frame in a new array. */
export function frameReader(planes: readonly Plane[], dtype: DType): (frame: number) => number[] {
  const { center, fullScale } = DTYPES[dtype]
  const blank = Array.from(planes, () => 0.5)
  return (frame) => {
    // `blank` holds non-integers, so V8 stores it and its copies as unboxed doubles.
    const levels = blank.slice()
    for (let i = 0; i < levels.length; i++) levels[i] = (planes[i][frame] - center) / fullScale
    return levels
  }
}

/** Gives the window of `size` frames from a frame on, padded with silence. All those that need padding share one copy. */
export function paddedWindowReader<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  size: number,
): (start: number) => AudioSamples<D, C, R> {
  checkSize(audio.channelCount, size)
  const tailStart = Math.max(0, audio.frameCount - size)
  let tail: Block | undefined
  return (start) => {
    if (start + size <= audio.frameCount) return sliceOf(audio, start, start + size)
    tail ??= stretchOf(blockOf(audio), audio.dtype, tailStart, audio.frameCount - 1 + size)
    const planes = stretchOf(tail, audio.dtype, start - tailStart, start - tailStart + size)
    return derive(audio, { planes })
  }
}

/**
 * Every level in full scale, interleaved: all channels of frame 0, then of frame 1. It is lazy, and can be walked again.
 *
 * @example
 * ```ts
 * Array.from(AudioSamples.fromMono(Int16Array.of(16384, -32768), { sampleRate: 8000 }).samples()) // => [0.5, -1]
 * ```
 * @category Iteration
 * @api method plain
 */
export function samples(audio: AudioSamples): Iterable<number> {
  const planes = planesOf(audio)
  const { channelCount, frameCount } = audio
  const { center, fullScale } = DTYPES[audio.dtype]
  return lazyList(
    channelCount * frameCount,
    (index) => (planes[index % channelCount][(index / channelCount) | 0] - center) / fullScale,
  )
}

/**
 * Every frame as a new array with a level per channel, in full scale. It is lazy, and can be walked again.
 *
 * @example
 * ```ts
 * Array.from(AudioSamples.fromChannels([[1, 2], [3, 4]], { sampleRate: 8000 }).frames()) // => [[1, 3], [2, 4]]
 * ```
 * @category Iteration
 * @api method plain
 */
export function frames(audio: AudioSamples): Iterable<number[]> {
  return lazyList(audio.frameCount, frameReader(planesOf(audio), audio.dtype))
}

/**
 * Every channel as mono audio that shares storage. It is lazy, and can be walked again.
 *
 * @example
 * ```ts
 * Array.from(AudioSamples.fromChannels([[1], [0.5]], { sampleRate: 8000 }).channels(), (mono) => mono.peak()) // => [1, 0.5]
 * ```
 * @category Iteration
 * @api method plain
 */
export function channels<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
): Iterable<AudioSamples<D, 1, R>> {
  return lazyList(audio.channelCount, (index) => apply(audio, (input) => channel(input, index)))
}

/**
 * Pieces of `frames` frames each, of which the last may be shorter. They share storage. It is lazy, and can be walked
 * again.
 *
 * @throws `ParameterError`, at the call, if `frames` is below 1.
 * @example
 * ```ts
 * Array.from(AudioSamples.fromMono([1, 2, 3], { sampleRate: 8000 }).chunks(2), (chunk) => chunk.frameCount) // => [2, 1]
 * ```
 * @category Iteration
 * @api method
 */
export function chunks<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  frames: number,
): Iterable<AudioSamples<D, C, R>> {
  return windows(audio, checkInteger('frames', frames, { min: 1 }), frames, { tail: 'short' })
}

/**
 * Windows of `size` frames, one starting at every multiple of `hop` frames that lies inside the audio. They share
 * storage and are not tapered. With `tail: 'drop'`, audio shorter than `size` has none. It is lazy, and can be walked
 * again.
 *
 * @param hop Frames from one window to the next. Default: `size`.
 * @throws `ParameterError`, at the call, if `size` or `hop` is below 1. `LimitError` if a padded window would be too
 * long.
 * @example
 * ```ts
 * const audio = AudioSamples.fromMono([1, 2, 3], { sampleRate: 8000 })
 * Array.from(audio.windows(2, 1), (window) => Array.from(window.samples())) // => [[1, 2], [2, 3], [3, 0]]
 * ```
 * @category Iteration
 * @api method
 */
export function windows<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  size: number,
  hop: number = size,
  options?: WindowsOptions,
): Iterable<AudioSamples<D, C, R>> {
  checkInteger('size', size, { min: 1 })
  checkInteger('hop', hop, { min: 1 })
  const { tail = 'pad' } = checkOptions(options, ['tail'])
  const lastStart = audio.frameCount - (checkChoice('tail', tail, ['pad', 'short', 'drop']) === 'drop' ? size : 1)
  const count = Math.floor(lastStart / hop) + 1
  if (tail !== 'pad') return lazyList(count, (i) => sliceOf(audio, i * hop, Math.min(i * hop + size, audio.frameCount)))
  const windowAt = paddedWindowReader(audio, size)
  return lazyList(count, (i) => run('windows', () => windowAt(i * hop)))
}
