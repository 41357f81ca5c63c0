import type { AudioStream } from '../api/audio-stream.generated.js'
import { markAsOwn } from '../base/copies.js'
import type { DType } from '../base/dtype.js'
import { AudioError } from '../base/errors.js'
import { reject } from '../checks/arguments.js'
import { describeLayout, type Layout } from '../value/layout.js'
import { checkMatching } from '../value/matching.js'
import { checkAudio, isAudio } from '../value/value.js'
import type { Flow } from './flow.js'
import type { Input } from './operation.js'

const PERMIT = Symbol('permit')
const IDENTITY = Symbol('identity')

let StreamClass: typeof StreamValue
let readFlow: (value: object) => Flow | undefined

/**
 * Audio of any length in constant memory: an immutable, lazy recipe that starts with {@link open}. Operations check
 * their arguments at once and give new streams; `blocks`, `stats`, `loudness`, `collect` and `write` run it. The samples
 * are those of the same operations on an `AudioSamples`, bit for bit.
 *
 * @example
 * ```ts
 * const stream = await open('interview.wav', { dtype: 'f32' })
 * const { peak } = await stream.toMono().resample(16_000).normalize({ target: 0.5 }).stats()
 * peak // => 0.5
 * ```
 * @category Streams
 */
export class StreamValue<D extends DType = DType, C extends number = number, R extends number = number> {
  /** How the samples are stored. */
  readonly dtype: D
  /** Frames per second. */
  readonly sampleRate: R
  /** The number of channels. */
  readonly channelCount: C
  /** What each channel is for. */
  readonly layout: Layout
  /** The number of frames according to the file's header, or `undefined` where only a run can tell. */
  readonly frameCount: number | undefined
  /** The same in seconds. */
  readonly duration: number | undefined
  readonly #flow: Flow

  /** @hidden */
  constructor(permit: typeof PERMIT, flow: Flow) {
    if (permit !== PERMIT)
      throw new AudioError('ParameterError', 'the constructor is private; use open()', { operation: 'new AudioStream' })
    const frameCount = flow.expectedFrameCount
    this.dtype = flow.dtype as D
    this.sampleRate = flow.sampleRate as R
    this.channelCount = flow.channelCount as C
    this.layout = flow.layout
    this.frameCount = frameCount
    this.duration = frameCount === undefined ? undefined : frameCount / flow.sampleRate
    this.#flow = flow
    // Deep equality cannot see a stream's samples, so it must not call two streams equal.
    Object.defineProperty(this, IDENTITY, { value: Symbol('stream'), enumerable: true })
    Object.freeze(this)
  }

  /** One line with the dtype, layout, sample rate and length: what `console.log` shows. */
  toString(): string {
    const length = this.duration === undefined ? 'unknown length' : `${Number(this.duration.toPrecision(6))} s`
    return `AudioStream(${this.dtype}, ${describeLayout(this.layout)}, ${this.sampleRate} Hz, ${length})`
  }

  /** @hidden */
  get [Symbol.toStringTag](): string {
    return 'AudioStream'
  }

  /** @hidden */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString()
  }

  static {
    markAsOwn(this)
    readFlow = (value) => (#flow in value ? value.#flow : undefined)
  }
}

/** Called by the generated subclass that has the methods, so that operations can make streams without importing it. */
export function registerStreamClass(streamClass: typeof StreamValue): void {
  StreamClass = streamClass
}

export function isStream(value: unknown): value is AudioStream {
  return typeof value === 'object' && value !== null && readFlow(value) !== undefined
}

export function checkStream<S>(value: S): S {
  return isStream(value) ? value : reject('stream', value, 'an AudioStream, such as open() gives')
}

export function flowOf(stream: AudioStream): Flow {
  return readFlow(stream) as Flow
}

export function createStream<D extends DType, C extends number, R extends number>(flow: Flow): AudioStream<D, C, R> {
  return new StreamClass(PERMIT, flow) as AudioStream<D, C, R>
}

/** The other input of a mix or a join, which must match. A stream takes either kind, and a value only a value. */
export function checkOtherInput(input: Input, other: unknown): Input {
  if (!isAudio(input) && !isAudio(other) && !isStream(other))
    reject('other', other, 'an AudioStream or an AudioSamples')
  const checked = !isAudio(input) && isStream(other) ? flowOf(other) : checkAudio(other, 'other')
  checkMatching(input, checked)
  return checked
}
