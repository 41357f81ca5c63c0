import { NONE, STRONG } from './grades.js'

/** A half-open range of windows. */
export interface Segment {
  readonly start: number
  readonly end: number
}

/** All in windows. */
export interface SegmentRules {
  readonly hangover: number
  readonly minSpeech: number
  readonly minSilence: number
  /** How long past `minSilence` a segment stays open for a faint sound that may yet turn out to be speech. */
  readonly maxWait: number
}

/** A click shows in the three or four windows that overlap it. Speech holds some sound for longer. */
const MIN_SOUND_WINDOWS = 6

/** A faint sound of this length, this near a strong one, is a consonant of the same word, such as the t of "left". */
const MIN_CONSONANT_WINDOWS = 3
const MAX_CLOSURE_WINDOWS = 15

/**
 * Turns grades into segments as they come. A sound is an unbroken run of evidence that is strong somewhere, or a faint
 * one next to such a run. Sounds are joined across short pauses, what is too short even then is dropped, and the rest
 * gets the hangover.
 */
export class Segmenter {
  readonly #rules: SegmentRules
  readonly #take: (segment: Segment) => void
  #now = 0
  #run: { start: number; isStrong: boolean } | undefined
  /** The last run, if it is faint and a strong one may still claim it. */
  #unclaimed: Segment | undefined
  /** The end of the last run, if it was strong. */
  #strongEnd = -Infinity
  #group: { start: number; end: number; longest: number } | undefined
  #lastEnd = 0

  constructor(rules: SegmentRules, take: (segment: Segment) => void) {
    this.#rules = rules
    this.#take = take
  }

  /** No segment that is still to come starts before this window. */
  get earliestStart(): number {
    return this.#group?.start ?? this.#earliestSound
  }

  get #earliestSound(): number {
    return this.#unclaimed?.start ?? this.#run?.start ?? this.#now
  }

  push(grade: number): void {
    if (grade === NONE) this.#endRun()
    else this.#run ??= { start: this.#now, isStrong: false }
    this.#now++
    const run = this.#run
    if (this.#unclaimed && !this.#canBeClaimed(this.#unclaimed)) this.#unclaimed = undefined
    if (run && (run.isStrong ||= grade === STRONG)) {
      if (this.#unclaimed) this.#addSound(this.#unclaimed.start, this.#unclaimed.end)
      this.#unclaimed = undefined
      this.#addSound(run.start, this.#now)
    }
    this.#closeUnlessNear(Math.max(this.#earliestSound, this.#now - this.#rules.maxWait))
  }

  finish(): void {
    this.#endRun()
    this.#closeUnlessNear(Infinity)
  }

  #canBeClaimed({ end }: Segment): boolean {
    const { hangover, minSilence, maxWait } = this.#rules
    const isNear = (this.#run?.start ?? this.#now) - end <= MAX_CLOSURE_WINDOWS
    return isNear && this.#now - end - hangover <= Math.max(1, minSilence) + maxWait
  }

  #endRun(): void {
    if (!this.#run) return
    const { start, isStrong } = this.#run
    this.#run = undefined
    if (!isStrong && this.#now - start < MIN_CONSONANT_WINDOWS) return
    const followsStrong = start - this.#strongEnd <= MAX_CLOSURE_WINDOWS
    if (!isStrong && followsStrong) this.#addSound(start, this.#now)
    this.#unclaimed = isStrong || followsStrong ? undefined : { start, end: this.#now }
    this.#strongEnd = isStrong ? this.#now : -Infinity
  }

  #addSound(start: number, end: number): void {
    // A segment that was closed after `maxWait` may reach into this sound.
    const from = Math.max(start, this.#lastEnd)
    if (from >= end) return
    this.#closeUnlessNear(from)
    const group = (this.#group ??= { start: from, end, longest: 0 })
    group.end = end
    group.longest = Math.max(group.longest, end - from)
  }

  /** Ends the open segment if a sound from window `next` on would be too far away to join it. */
  #closeUnlessNear(next: number): void {
    if (!this.#group) return
    const { hangover, minSpeech, minSilence } = this.#rules
    const { start, end, longest } = this.#group
    if (next - end - hangover < Math.max(1, minSilence)) return
    this.#group = undefined
    if (end - start < minSpeech || longest < Math.min(minSpeech, MIN_SOUND_WINDOWS)) return
    this.#lastEnd = Math.min(this.#now, end + hangover)
    this.#take({ start, end: this.#lastEnd })
  }
}
