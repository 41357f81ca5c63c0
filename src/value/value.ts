import type { AudioSamples } from '../api/audio-samples.generated.js'
import { markAsOwn } from '../base/copies.js'
import { kindOf } from '../base/describe.js'
import { DTYPES, type DType, type SampleArray } from '../base/dtype.js'
import { AudioError } from '../base/errors.js'
import { reject } from '../checks/arguments.js'
import { checkSize } from '../checks/limits.js'
import { computeBlock } from '../dsp/planes/compute.js'
import { lengthOf, sliceBlock, type Block } from '../kernels/pending.js'
import { addFingerprint } from './fingerprint.js'
import type { Layout } from './layout.js'
import { clippingAfter, type Clipping } from './saturation.js'

/** The planes must hold valid samples of the dtype, and no one may write to them afterwards. */
export interface AudioParts<D extends DType = DType> {
  readonly dtype: D
  readonly sampleRate: number
  readonly layout: Layout
  readonly planes: Block
  /** The samples that were clipped in making these planes. */
  readonly saturated?: number
  /** What was clipped in the audio that they were made from. */
  readonly inherited?: readonly (Clipping | undefined)[]
}

/** Mutable, so that pending planes can be replaced by their samples once a call needs those. */
interface Storage {
  planes: Block
  readonly clipping: Clipping | undefined
}

const PERMIT = Symbol('permit')

let AudioClass: typeof AudioValue
let readStorage: (value: object) => Storage | undefined

/** The state of an `AudioSamples`, without its operations. */
export class AudioValue<D extends DType = DType, C extends number = number, R extends number = number> {
  /** How the samples are stored. */
  readonly dtype: D
  /** Frames per second, a whole number above zero. */
  readonly sampleRate: R
  /** The number of channels, from 1 to 1,024. */
  readonly channelCount: C
  /** The number of frames, at least 1. A frame is one sample from each channel. */
  readonly frameCount: number
  /** What each channel is for. */
  readonly layout: Layout
  /** How many samples were beyond ±1 and clipped on the way to this value, those of its inputs included. */
  readonly saturated: number
  readonly #storage: Storage

  /** @hidden */
  constructor(permit: typeof PERMIT, parts: AudioParts<D>) {
    if (permit !== PERMIT) {
      const message = 'the constructor is private; use AudioSamples.fromMono(), fromChannels() or read()'
      throw new AudioError('ParameterError', message, { operation: 'new AudioSamples' })
    }
    this.dtype = parts.dtype
    this.sampleRate = parts.sampleRate as R
    this.channelCount = parts.planes.length as C
    this.#storage = { planes: parts.planes, clipping: clippingAfter(parts.saturated ?? 0, parts.inherited ?? []) }
    this.frameCount = lengthOf(parts.planes)
    this.layout = parts.layout
    this.saturated = this.#storage.clipping?.total ?? 0
    addFingerprint(this, () => this.#storage.planes.map((plane) => ({ plane, dtype: this.dtype })))
    Object.freeze(this)
  }

  /** The length in seconds. */
  get duration(): number {
    return this.frameCount / this.sampleRate
  }

  /** Half the sample rate, in Hz. */
  get nyquist(): number {
    return this.sampleRate / 2
  }

  /** The bytes that the samples take in memory. An `i24` sample takes four. */
  get byteLength(): number {
    return this.frameCount * this.channelCount * DTYPES[this.dtype].bytes
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'AudioSamples'
  }

  static {
    markAsOwn(this)
    readStorage = (value) => (#storage in value ? value.#storage : undefined)
  }
}

/** Called by the generated subclass that has the methods, so that lower layers can make values without importing it. */
export function registerAudioClass(audioClass: typeof AudioValue): void {
  AudioClass = audioClass
}

export function isAudio(value: unknown): value is AudioSamples {
  return typeof value === 'object' && value !== null && readStorage(value) !== undefined
}

/** What people hand over in place of audio, and what to do about it. */
const NOT_AUDIO_FIXES: Readonly<Record<string, string | undefined>> = {
  AudioStream: 'so await its collect(), or call its own methods',
  Function: 'so run a TaskEither first, or chain with TE.flatMapEither',
  String: 'so read() a path first; to write, it is write(path, audio)',
}

export function checkAudio<A>(value: A, name = 'audio'): A & AudioSamples {
  if (isAudio(value)) return value
  return reject(
    name,
    value,
    `an AudioSamples, ${NOT_AUDIO_FIXES[kindOf(value)] ?? 'such as read() or AudioSamples.fromMono() gives'}`,
  )
}

/** The samples as typed arrays, which computes any pending steps, once. Never write to them or give them to a caller. */
export function planesOf<D extends DType>(audio: AudioSamples<D>): readonly SampleArray<D>[] {
  const storage = readStorage(audio) as Storage
  storage.planes = computeBlock(storage.planes, audio.dtype)
  return storage.planes as readonly SampleArray<D>[]
}

/** The samples as they are held, maybe with steps pending. Prefer it to {@link planesOf} for work done block by block. */
export function blockOf(audio: AudioSamples): Block {
  return (readStorage(audio) as Storage).planes
}

export function createAudio<D extends DType, C extends number = number, R extends number = number>(
  parts: AudioParts<D>,
): AudioSamples<D, C, R> {
  checkSize(parts.planes.length, parts.planes[0]?.length ?? 0)
  return new AudioClass(PERMIT, parts) as AudioSamples<D, C, R>
}

/**
 * A value like `source` but for `changes`, which may be a `Rendered` as it stands. `changes.saturated` is added to the
 * source's count, so it holds the newly clipped samples and the counts of any other inputs.
 */
export const clippingOf = (audio: AudioSamples): Clipping | undefined => (readStorage(audio) as Storage).clipping

/**
 * A value like `source` but for `changes`, which may be a `Rendered` as it stands. It inherits the clipped samples of
 * `source` and of the `others` that went into it.
 */
export function derive<D extends DType, C extends number, R extends number>(
  source: AudioSamples,
  changes: Partial<AudioParts>,
  others: readonly AudioSamples[] = [],
): AudioSamples<D, C, R> {
  return createAudio({
    dtype: (changes.dtype ?? source.dtype) as D,
    sampleRate: changes.sampleRate ?? source.sampleRate,
    layout: changes.layout ?? source.layout,
    planes: changes.planes ?? blockOf(source),
    saturated: changes.saturated,
    inherited: [source, ...others].map(clippingOf),
  })
}

/** Frames `start` up to `end`, sharing storage. */
export function sliceOf<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  start: number,
  end: number,
): AudioSamples<D, C, R> {
  return derive(audio, { planes: sliceBlock(blockOf(audio), start, end) })
}
