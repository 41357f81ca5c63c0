import { kindOf } from '../base/describe.js'
import { DTYPES, type DType, type Plane, type SampleArray } from '../base/dtype.js'
import { AudioError } from '../base/errors.js'
import { joinBlocks } from '../dsp/planes/interleave.js'
import type { AudioSamples } from '../api/audio-samples.generated.js'
import { reject } from '../checks/arguments.js'
import type { Layout } from './layout.js'
import { checkSize } from '../checks/limits.js'
import { asPartOf } from './saturation.js'

/** What is known of audio before its samples are. An `AudioSamples` is one. */
export interface Signal {
  readonly dtype: DType
  readonly sampleRate: number
  readonly channelCount: number
  readonly layout: Layout
}

/** The planes must hold valid samples of the dtype, and no one may write to them afterwards. */
export interface AudioParts<D extends DType = DType> {
  readonly dtype: D
  readonly sampleRate: number
  readonly layout: Layout
  readonly planes: readonly Plane[]
  /** Further frames, which follow `planes` and are joined to them when the whole is first needed. */
  readonly sequel?: readonly (readonly Plane[])[]
  readonly saturated?: number
}

type Pieces = (readonly Plane[])[]

const PERMIT = Symbol('permit')

let AudioClass: typeof AudioValue
let readPieces: (value: object) => Pieces | undefined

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
  /** How many samples were beyond ±1 and cut on the way to this value, those of its inputs included. */
  readonly saturated: number
  readonly #pieces: Pieces

  /** @hidden */
  constructor(permit: typeof PERMIT, parts: AudioParts<D>) {
    if (permit !== PERMIT) {
      const message = 'the constructor is private; use AudioSamples.fromMono(), fromChannels() or read()'
      throw new AudioError('ParameterError', message, { operation: 'new AudioSamples' })
    }
    this.dtype = parts.dtype
    this.sampleRate = parts.sampleRate as R
    this.channelCount = parts.planes.length as C
    this.#pieces = [parts.planes, ...(parts.sequel ?? [])]
    this.frameCount = this.#pieces.reduce((total, piece) => total + piece[0].length, 0)
    this.layout = parts.layout
    this.saturated = parts.saturated ?? 0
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
    readPieces = (value) => (#pieces in value ? value.#pieces : undefined)
  }
}

/** The class with the methods hands itself in, so that the layers under it can make values without importing it. */
export function registerAudioClass(audioClass: typeof AudioValue): void {
  AudioClass = audioClass
}

export function isAudio(value: unknown): value is AudioSamples {
  return typeof value === 'object' && value !== null && readPieces(value) !== undefined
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

/** The storage itself: never write to it, and never let it reach a caller. */
export function planesOf<D extends DType>(audio: AudioSamples<D>): readonly SampleArray<D>[] {
  const pieces = readPieces(audio) as Pieces
  if (pieces.length > 1) pieces.splice(0, pieces.length, joinBlocks(pieces, audio.dtype))
  return pieces[0] as readonly SampleArray<D>[]
}

/** The storage as it lies, for work that needs no single array. A fade leaves two pieces, and shares one with its input. */
export function piecesOf(audio: AudioSamples): readonly (readonly Plane[])[] {
  return [...(readPieces(audio) as Pieces)]
}

export function createAudio<D extends DType, C extends number = number, R extends number = number>(
  parts: AudioParts<D>,
): AudioSamples<D, C, R> {
  checkSize(parts.planes.length, parts.planes[0]?.length ?? 0)
  return new AudioClass(PERMIT, parts) as AudioSamples<D, C, R>
}

/**
 * A value like `source` but for `changes`, which may be a `Rendered` as it stands. `changes.saturated` is added to the
 * source's count, so it holds the new cuts and the counts of any other inputs.
 */
export function derive<D extends DType, C extends number, R extends number>(
  source: AudioSamples,
  changes: Partial<AudioParts>,
): AudioSamples<D, C, R> {
  return createAudio({
    dtype: (changes.dtype ?? source.dtype) as D,
    sampleRate: changes.sampleRate ?? source.sampleRate,
    layout: changes.layout ?? source.layout,
    planes: changes.planes ?? planesOf(source),
    sequel: changes.sequel,
    saturated: source.saturated + (changes.saturated ?? 0),
  })
}

/** Frames `start` up to `end`, sharing storage. */
export function cut<D extends DType, C extends number, R extends number>(
  audio: AudioSamples<D, C, R>,
  start: number,
  end: number,
): AudioSamples<D, C, R> {
  return asPartOf(audio, derive<D, C, R>(audio, { planes: planesOf(audio).map((plane) => plane.subarray(start, end)) }))
}
