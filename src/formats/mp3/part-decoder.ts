import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import type { Signal } from '../../value/signal.js'
import { timeOf } from '../codecs/damage.js'
import { FrameDecoder } from './frame-decoder.js'
import type { MpegFrame } from './frames.js'
import type { Part } from './part.js'
import { Reservoir, silenced } from './reservoir.js'
import { RunUp, type CodedFrame } from './run-up.js'

export interface PartPlace {
  readonly signal: Signal
  /** How many audio frames the earlier parts hold. */
  readonly offset: number
  /** The first audio frame of the file that is wanted. */
  readonly start: number
  readonly warn: Warn
}

/** Decodes one part (one of the MP3 files that were concatenated), and trims the encoder's delay and padding. */
export class PartDecoder {
  readonly #reservoir = new Reservoir()
  readonly #runUp = new RunUp()
  readonly #decoder = new FrameDecoder(({ start }) => {
    const { signal, warn } = this.place
    warn(
      `the MP3 frame at ${timeOf(start, signal)} holds invalid codes; silence took the place of what would not decode`,
    )
  })
  /** The first decoded frame that is wanted. */
  readonly #first: number
  /** Decoded audio from `#position` on, held back because it may turn out to be padding. */
  readonly #held: (readonly Plane[])[] = []
  #position = 0
  #admittedLength = 0
  #lastFrame: CodedFrame | undefined
  #hasStereo = false
  /** The current run of silenced frames. */
  #faults: { readonly start: number; count: number } | undefined

  constructor(
    readonly part: Part,
    readonly place: PartPlace,
  ) {
    this.#first = part.lead + Math.max(0, place.start - place.offset)
  }

  close(): void {
    this.#decoder.close()
  }

  async *decode(frames: readonly MpegFrame[], isLast: boolean): AsyncGenerator<readonly Plane[]> {
    const input: CodedFrame[] = []
    for (const frame of frames) {
      const coded = this.#admit(frame)
      const isWanted = this.#admittedLength > this.#first
      // The decoder keeps the right channel's state through mono frames, so a change of channels needs a run-up too.
      const { channelCount } = this.#runUp
      if (channelCount !== undefined && (isWanted || channelCount !== frame.header.channelCount)) this.#endRunUp(input)
      if (isWanted) input.push(coded)
      else this.#runUp.add(coded)
    }
    if (isLast) this.#endFaults()
    const end = Math.min(this.part.end, this.part.decodedLength)
    if (isLast && end <= this.#first) return
    // mpg123 may hold a frame back until it has seen the next header.
    const flush = isLast &&
      this.#lastFrame && { ...this.#lastFrame, bytes: silenced(this.#lastFrame), isSilenced: true }
    if (flush) input.push(flush, flush)
    const blocks = input.length > 0 ? await this.#decoder.decode(input) : []
    for (const planes of blocks) this.#held.push(this.#toChannels(planes))
    while (this.#held.length > 0 && this.#position < end) {
      const [planes] = this.#held
      const count = Math.min(planes[0].length, end - this.#position)
      const start = Math.max(0, this.#first - this.#position)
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

  #endRunUp(input: CodedFrame[]): void {
    const runUp = this.#runUp.take()
    input.push(...runUp.input)
    this.#position += runUp.droppedLength
  }

  /** mpg123 gives mono frames on both sides, so their average is the mono signal itself. */
  #toChannels([left, right]: readonly Plane[]): readonly Plane[] {
    if (this.place.signal.channelCount === 2) return [left, right]
    if (this.#hasStereo) for (let i = 0; i < left.length; i++) left[i] = (left[i] + right[i]) / 2
    return [left]
  }

  #admit(frame: MpegFrame): CodedFrame {
    const { offset, signal, warn } = this.place
    const start = offset + Math.max(0, this.#admittedLength - this.part.lead)
    const { bytes, fault } = this.#reservoir.admit(frame)
    if (fault === undefined) this.#endFaults()
    else if (this.#faults) this.#faults.count++
    else {
      this.#faults = { start, count: 1 }
      const repair = `${timeOf(frame.header.frameCount, signal)} of silence took its place`
      if (!frame.isAfterLoss) warn(`the MP3 frame at ${timeOf(start, signal)} ${fault}; ${repair}`)
    }
    this.#admittedLength += frame.header.frameCount
    this.#hasStereo ||= frame.header.channelCount === 2
    return (this.#lastFrame = { header: frame.header, bytes, start, isSilenced: bytes !== frame.bytes })
  }

  /** The first frame of a run was reported when it was met; only now is the run's length known. */
  #endFaults(): void {
    const faults = this.#faults
    this.#faults = undefined
    if (!faults || faults.count === 1 || !this.#lastFrame) return
    const { signal, warn } = this.place
    const repair = `${timeOf(faults.count * this.#lastFrame.header.frameCount, signal)} of silence took their place`
    warn(`${faults.count} MP3 frames in a row from ${timeOf(faults.start, signal)} could not be used; ${repair}`)
  }
}
