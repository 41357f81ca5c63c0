// Decides from the granule positions of one Ogg link which decoded frames to keep. `info` and decoding share it.
import { timeOf, type GapFiller } from '../codecs/damage.js'
import type { OggCodec } from './codec.js'
import type { PacketGroup } from './demuxer.js'

/** Some muxers' positions are off by up to a block, though nothing is missing. */
const SLACK_FRAMES = 8192

/** Insert `silence` silent frames, then keep the decoded frames from `start` up to `end`. */
export interface Placement {
  readonly silence: number
  readonly start: number
  readonly end: number
}

export class Timeline {
  /** The granule position of the first frame to keep. */
  origin: number | undefined
  #position = 0
  #hasBegun = false

  constructor(
    readonly codec: OggCodec,
    readonly gaps: GapFiller,
  ) {}

  /** `length` is the number of frames that the packets decode to, and `at` the number of frames kept before them. */
  place({ granule, isLast, isAfterLoss }: PacketGroup, length: number, at: number): Placement {
    const hasGranule = granule >= 0 && Number.isSafeInteger(granule)
    if (this.origin === undefined) {
      if (length === 0 && !isAfterLoss) return { silence: 0, start: 0, end: 0 }
      // A first granule position below the decoded length trims the start, or the end if this is also the last page.
      const first = hasGranule && !isAfterLoss ? granule - length : 0
      this.#position = isLast || this.codec.preSkip > 0 ? Math.max(0, first) : first
      this.origin = Math.max(0, this.#position) + this.codec.preSkip
    }
    const jump = hasGranule ? granule - length - this.#position : 0
    let silence = 0
    if (isAfterLoss) {
      const lost = jump - Math.max(0, this.origin - this.#position)
      silence = this.gaps.fill('Ogg data is damaged or missing', at, lost)
      this.#position += isLast ? Math.max(0, jump) : jump
    } else if (jump > SLACK_FRAMES || jump < -SLACK_FRAMES - (isLast ? length : 0)) {
      this.gaps.warn(
        `the Ogg positions jump by ${jump} frames at ${timeOf(at, this.codec.signal)}; the audio on both sides was joined`,
      )
      this.#position += jump
    }
    const within = (frame: number): number => Math.min(length, Math.max(0, frame - this.#position))
    // Positions that go back must not make the start be trimmed a second time.
    const start = this.#hasBegun ? 0 : within(this.origin)
    const end = isLast && hasGranule ? Math.max(start, within(granule)) : length
    this.#position += length
    this.#hasBegun ||= this.#position >= this.origin
    return { silence, start, end }
  }
}
