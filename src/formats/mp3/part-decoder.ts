import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import type { Signal } from '../../value/signal.js'
import { joinBytes } from '../bytes/binary.js'
import { timeOf } from '../codecs/damage.js'
import type { MpegFrame } from './frames.js'
import { createMpg123, type Mpg123 } from './mpg123.js'
import type { Part } from './parts.js'
import { Reservoir, silenced } from './reservoir.js'

/** Decodes one part (one of the MP3 files that were concatenated), and trims the encoder's delay and padding. */
export class PartDecoder {
  readonly #reservoir = new Reservoir()
  /** Decoded audio from `#position` on, held back because it may turn out to be padding. */
  readonly #held: (readonly Plane[])[] = []
  #position = 0
  #fedLength = 0
  #lastFrame: MpegFrame | undefined
  #wasFaulty = false

  private constructor(
    readonly part: Part,
    readonly signal: Signal,
    /** How many audio frames the earlier parts gave. */
    readonly offset: number,
    readonly warn: Warn,
    readonly mpg123: Mpg123,
  ) {}

  static async create(part: Part, signal: Signal, offset: number, warn: Warn): Promise<PartDecoder> {
    return new PartDecoder(part, signal, offset, warn, await createMpg123())
  }

  *decode(frames: readonly MpegFrame[], isLast: boolean): Generator<readonly Plane[]> {
    const input = frames.map((frame) => this.#admit(frame))
    // mpg123 may hold a frame back until it has seen the next header.
    if (isLast && this.#lastFrame) input.push(silenced(this.#lastFrame), silenced(this.#lastFrame))
    if (input.length > 0) this.#held.push(this.mpg123.decode(joinBytes(input)).slice(0, this.signal.channelCount))
    const end = Math.min(this.part.end, this.part.decodedLength)
    while (this.#held.length > 0 && this.#position < end) {
      const [planes] = this.#held
      const count = Math.min(planes[0].length, end - this.#position)
      const start = Math.max(0, this.part.info.lead - this.#position)
      if (count < planes[0].length) this.#held[0] = planes.map((plane) => plane.subarray(count))
      else this.#held.shift()
      this.#position += count
      if (start < count) yield planes.map((plane) => plane.subarray(start, count))
    }
    if (isLast && this.#position < end) {
      const fix = 'get another copy of the file'
      fail('FormatError', `${end - this.#position} frames of the MP3 data would not decode; ${fix}`)
    }
  }

  #admit(frame: MpegFrame): Uint8Array {
    const { bytes, fault } = this.#reservoir.admit(frame)
    if (fault && !this.#wasFaulty && !frame.isAfterLoss) {
      const time = timeOf(this.offset + Math.max(0, this.#fedLength - this.part.info.lead), this.signal)
      this.warn(`the MP3 frame at ${time} ${fault}; silence took its place`)
    }
    this.#wasFaulty = fault !== undefined
    this.#fedLength += frame.header.frameCount
    this.#lastFrame = frame
    return bytes
  }
}
