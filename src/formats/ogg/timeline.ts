// Decides from the granule positions of one Ogg link which decoded frames to keep. The packets say how much audio there
// is. A position removes some of it only if the positions around it bear it out.
import { amountOf, timeOf, type GapFiller } from '../codecs/damage.js'
import type { OggCodec } from './codec.js'
import type { PacketGroup } from './link.js'

/** Positions may fall this far behind the packets without a warning, since that hides no loss. */
const MAX_LAG_FRAMES = 8192
/** They may run ahead by less than one usual packet of Opus. */
const MAX_LEAD_FRAMES = 959
/** Encoders fill up their last packet, and some add this much more. */
const MAX_EXTRA_PADDING_FRAMES = 2048
/** A slice that was made without recoding starts at most about a page before the time that was asked for. */
const MAX_PRE_ROLL_SECONDS = 10

export interface CountedGroup extends PacketGroup {
  /** How many frames each packet decodes to. */
  readonly lengths: readonly number[]
  readonly frameCount: number
}

/** Insert `silence` silent frames, then keep the decoded frames from `start` up to `end`. */
export interface Placement {
  readonly silence: number
  readonly start: number
  readonly end: number
}

/** What comes after a group: another, the end of the link, or `undefined` if it was not looked at. */
export type Following = CountedGroup | 'end' | undefined

const hasGranule = ({ granule }: PacketGroup): boolean => granule !== -1 && Number.isSafeInteger(granule)
const mostPadding = ({ lengths }: CountedGroup): number => (lengths.at(-1) ?? 0) + MAX_EXTRA_PADDING_FRAMES

export class Timeline {
  /** The granule position at which the next group should begin. */
  #position = 0
  /** How many frames are still to come off the start. */
  #unwanted = 0
  /** Whether the latest position kept up with the packets. It is `undefined` before the first audio. */
  #isSteady: boolean | undefined
  #hasJumped = false
  #hasGoneBack = false

  constructor(
    readonly codec: OggCodec,
    readonly gaps: GapFiller,
  ) {}

  /** Whether the group's position may trim it, in which case `place` must be told what follows. */
  mayTrim(group: CountedGroup): boolean {
    return hasGranule(group) && group.granule < this.#position + group.frameCount
  }

  /** `at` is the number of frames kept before the group. */
  place(group: CountedGroup, following: Following, at: number): Placement {
    const { granule, frameCount } = group
    const isFirst = this.#isSteady === undefined
    if (isFirst && frameCount === 0 && !group.loss) return { silence: 0, start: 0, end: 0 }
    const joinsLate = isFirst && group.loss === 'pages'
    if (joinsLate) {
      const cause = 'as in a recording of a broadcast; nothing was put in their place'
      this.gaps.warn(`the first pages of audio are missing from the Ogg stream at ${this.#timeOf(at)}, ${cause}`)
    }
    if (isFirst) {
      this.#position = group.loss === 'damage' ? 0 : this.#firstPosition(group, following)
      this.#unwanted = this.codec.preSkip + Math.max(0, -this.#position)
    }
    const jump = hasGranule(group) ? granule - frameCount - this.#position : NaN
    const isAfterLoss = group.loss !== undefined && !joinsLate
    const silence = isAfterLoss ? this.#fill(jump, at) : 0
    const start = Math.min(frameCount, this.#unwanted)
    let end = frameCount
    if (following === 'end') end -= this.#endTrim(group, -jump, frameCount - start)
    else this.#follow(jump, isAfterLoss, at)
    this.#unwanted -= start
    this.#position += frameCount
    return { silence, start, end }
  }

  /** A position below zero trims the start, if the next page goes on from it. */
  #firstPosition(group: CountedGroup, following: Following): number {
    const first = hasGranule(group) ? group.granule - group.frameCount : 0
    if (first >= 0) return first
    const { signal, granuleError } = this.codec
    const isPlausible = group.granule !== 0 && group.granule > -MAX_PRE_ROLL_SECONDS * signal.sampleRate
    if (typeof following !== 'object' || !isPlausible) return 0
    if (following.loss || !hasGranule(following)) return first
    const error = following.granule - following.frameCount - group.granule
    return error <= granuleError && -error <= (following.hasEndFlag ? mostPadding(following) : granuleError) ? first : 0
  }

  #fill(jump: number, at: number): number {
    const unheard = jump > 0 ? Math.min(jump, this.#unwanted) : 0
    this.#unwanted -= unheard
    return this.gaps.fill('Ogg data is damaged or missing', at, jump - unheard)
  }

  #follow(jump: number, isAfterLoss: boolean, at: number): void {
    if (Number.isNaN(jump)) return void (this.#isSteady ??= true)
    const { granuleError } = this.codec
    const isJump = !isAfterLoss && (jump > Math.max(MAX_LEAD_FRAMES, granuleError) || jump < -MAX_LAG_FRAMES)
    // One warning serves for a run of wrong positions, and for all that go back, since those hide no loss.
    if (isJump && !this.#hasJumped && (jump > 0 || !this.#hasGoneBack)) {
      const outcome =
        jump > 0
          ? 'no page is missing, so the audio on both sides was joined, without a gap of that length'
          : 'all the audio was read, in the order of the file'
      this.gaps.warn(`the Ogg positions jump by ${jump} frames at ${this.#timeOf(at)}; ${outcome}`)
    }
    if (isJump || isAfterLoss) this.#position += jump
    this.#hasJumped = isJump
    this.#hasGoneBack ||= isJump && jump < 0
    this.#isSteady = isAfterLoss || jump >= -granuleError
  }

  /** How many of the last group's `kept` frames to drop, given that its position asks for `excess`. */
  #endTrim(group: CountedGroup, excess: number, kept: number): number {
    const { signal } = this.codec
    const isOnly = this.#isSteady === undefined
    // A stream with no audio has a packet or two, and ends just where it begins.
    const leavesNothing = isOnly && (excess > kept || (excess === kept && group.packets.length > 2))
    const isPadding = excess <= mostPadding(group) && !leavesNothing
    if (isPadding && (this.#isSteady ?? group.hasEndFlag)) return Math.min(excess, kept)
    const amount = amountOf(excess, signal)
    if (this.#isSteady && group.hasEndFlag && excess < kept) {
      if (excess > MAX_LAG_FRAMES)
        this.gaps.warn(`the last Ogg position trims ${amount}, which is more than padding; they were left out`)
      return excess
    }
    if (!this.#hasJumped)
      this.gaps.warn(`the last Ogg position is ${amount} short of the audio, and is not credible; all of it was read`)
    return 0
  }

  #timeOf(frame: number): string {
    return timeOf(frame, this.codec.signal)
  }
}
