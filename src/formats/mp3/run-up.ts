// Seeking: which frames before the wanted one the decoder needs, to give the very bits of a whole decode.
import type { MpegHeader } from './frame-header.js'
import { maxBorrowed, ownBytesOf, silenced } from './reservoir.js'

export interface CodedFrame {
  readonly header: MpegHeader
  readonly bytes: Uint8Array
  /** The audio frame of the file at which it begins. */
  readonly start: number
  readonly isSilenced: boolean
}

/** A frame's sound reaches into the next two through the MDCT's overlap and the filter bank. One more is to spare. */
const SOUNDING_FRAMES = 3
/** The filter bank's rounding depends on its place in a ring of 16 steps. This many frames of any layer go round it. */
const RING_FRAMES = 8
const PRUNE_EVERY = 128

/** Collects the frames before the wanted one, and drops those that cannot affect it. */
export class RunUp {
  #frames: CodedFrame[] = []
  #dropped = 0

  get channelCount(): number | undefined {
    return this.#frames.at(0)?.header.channelCount
  }

  add(frame: CodedFrame): void {
    if (this.#frames.push(frame) % PRUNE_EVERY === 0) this.#prune()
  }

  /** Empties it. Gives the frames to decode, and the number of audio frames in those that were dropped before them. */
  take(): { readonly input: CodedFrame[]; readonly droppedLength: number } {
    this.#prune()
    const droppedLength = this.#dropped && this.#dropped * this.#frames[0].header.frameCount
    // The first frames may need bytes of dropped ones. They are silenced, and only fill the reservoir.
    let filled = this.#dropped > 0 ? 0 : Infinity
    const input = this.#frames.map((frame) => {
      if (filled >= maxBorrowed(frame.header)) return frame
      const bytes = silenced(frame, filled)
      filled += ownBytesOf(frame)
      return { ...frame, bytes, isSilenced: true }
    })
    this.#frames = []
    this.#dropped = 0
    return { input, droppedLength }
  }

  /** Frames that decode to silence, and leave a fresh decoder with the reservoir that the next frame needs. */
  asSilence(): CodedFrame[] {
    this.#prune()
    let filled = 0
    return this.#frames.map((frame) => {
      const bytes = silenced(frame, Math.min(filled, maxBorrowed(frame.header)))
      filled += ownBytesOf(frame)
      return { ...frame, bytes, isSilenced: true }
    })
  }

  #prune(): void {
    const frames = this.#frames
    let first = frames.length - SOUNDING_FRAMES
    for (let filled = 0; first > 0 && filled < maxBorrowed(frames[0].header);) filled += ownBytesOf(frames[--first])
    if (first > 0) this.#dropped += frames.splice(0, first - (first % RING_FRAMES)).length
  }
}
