// Decides which of a track's decoded frames to keep. The packets say how much audio there is. Their times only show
// where some is missing, since a recorder takes them from a clock that jitters and drifts.
import { amountOf, timeOf, type GapFiller } from '../codecs/damage.js'
import type { Packet, Track } from './track.js'

/** A recorder's times may step by this many seconds though no audio is missing. */
const MAX_JITTER = 0.2
/** Times that were copied out of WebM are rounded to this many seconds, whatever their clock. */
const COPIED_TICK = 0.001
/** After this many packets that are all on time, a smaller step counts too if it is a whole number of packets. */
const PACKETS_TO_TRUST = 8

/** A run of frames: decoded ones that are kept or dropped, or silence that is put in. */
export interface Span {
  readonly kind: 'keep' | 'drop' | 'silence'
  frameCount: number
}

export class Timeline {
  /** The frame of the file that comes next. */
  at: number
  #spans: Span[] = []
  readonly #track: Track
  readonly #gaps: GapFiller
  readonly #name: string
  readonly #rate: number
  /** In frames of the track's clock, like `#position`. */
  readonly #edits: readonly (readonly [start: number, end: number])[]
  readonly #rounding: number
  #firstEdit = 0
  #priming: number
  /** Where the next packet should begin, from the first packet with audio on. */
  #position: number | undefined
  #packetCount = 0
  #lastLength = 0
  /** Whether every time so far agrees with the packets before it. */
  #isExact = true
  #hasGoneBack = false

  constructor(name: string, track: Track, gaps: GapFiller, at: number) {
    const { codec, priming, edits = [{ start: -Infinity, end: Infinity }], tick } = track
    this.at = at
    this.#track = track
    this.#gaps = gaps
    this.#name = name
    this.#rate = codec.signal.sampleRate
    this.#edits = edits.map(({ start, end }) => [this.#framesOf(start), this.#framesOf(end)])
    this.#priming = priming === undefined ? (codec.preSkip ?? 0) : this.#framesOf(priming)
    this.#rounding = this.#framesOf(1.5 * Math.max(tick, COPIED_TICK)) + (codec.timeError ?? 0)
  }

  /** Whether the packet would be trimmed if it were the last, in which case `place` must be told whether it is. */
  mayTrim({ duration }: Packet, length: number): boolean {
    if (!duration || !this.#isExact) return false
    return length - this.#framesOf(duration) >= Math.max(1, this.#track.tick * this.#rate - 0.5)
  }

  /** Adds the spans of a packet that decodes to `length` frames. */
  place(packet: Packet, length: number, isLast: boolean): void {
    const position = this.#locate(packet, length)
    const padding = this.#framesOf(packet.padding ?? 0)
    const first = Math.max(this.#priming, -padding)
    const isTrimmed = isLast && this.mayTrim(packet, length)
    const last = isTrimmed ? this.#framesOf(packet.duration ?? 0) : length - Math.max(0, padding)
    let done = 0
    for (const [start, end] of this.#heardOf(position + first, position + last)) {
      this.#add('drop', start - position - done)
      this.#add('keep', end - start)
      done = end - position
    }
    this.#add('drop', length - done)
    this.#priming = Math.max(0, this.#priming - length)
  }

  /** The spans that were added since the last call. */
  takeSpans(): Span[] {
    return this.#spans.splice(0)
  }

  #framesOf(seconds: number): number {
    return Math.round(seconds * this.#rate)
  }

  #add(kind: Span['kind'], frameCount: number): void {
    if (frameCount <= 0) return
    const latest = this.#spans.at(-1)
    if (latest?.kind === kind) latest.frameCount += frameCount
    else this.#spans.push({ kind, frameCount })
    if (kind !== 'drop') this.at += frameCount
  }

  /** The parts of a stretch of the clock that lie in an edit. Each edit is heard once, in order. */
  #heardOf(from: number, to: number): [number, number][] {
    const edits = this.#edits
    const parts: [number, number][] = []
    while (this.#firstEdit < edits.length - 1 && edits[this.#firstEdit][1] <= from) this.#firstEdit++
    for (let i = this.#firstEdit; i < edits.length && edits[i][0] < to; i++) {
      const [start, end] = [Math.max(from, edits[i][0]), Math.min(to, edits[i][1])]
      if (start < end) parts.push([start, end])
      if (edits[i][1] <= to && i < edits.length - 1) this.#firstEdit = i + 1
    }
    return parts
  }

  /** Where the packet begins on the clock. Fills any gap in front of it. */
  #locate({ time, duration, loss }: Packet, length: number): number {
    const stated = time === undefined ? NaN : this.#framesOf(time)
    const expected = this.#position ?? (stated || 0)
    const step = this.#position === undefined ? NaN : stated - expected
    const packets = Math.round(step / this.#lastLength)
    const isWhole = this.#isExact && packets >= 0 && Math.abs(step - packets * this.#lastLength) <= this.#rounding
    const isOnTime = !(Math.abs(step) > this.#rounding)
    const isTrusted = isWhole && this.#packetCount >= PACKETS_TO_TRUST
    // With no edit list, ffmpeg makes the audio of an MP4 file start after the video by stretching its first packet.
    const startsLate = this.#packetCount === 1 && duration !== undefined
    const isGap = !isOnTime && !startsLate && (step > MAX_JITTER * this.#rate || isTrusted)
    let position = isOnTime ? expected : stated
    if (loss !== undefined || isGap) {
      // A whole number of packets is more exact than a rounded time.
      const missing = isWhole && !this.#track.codec.timeError ? packets * this.#lastLength : step
      this.#fill(loss ?? `the ${this.#name} timestamps leave a gap`, expected, missing)
      if (missing > 0) position = expected + missing
    } else if (!isOnTime) {
      this.#isExact = false
      if (step < -MAX_JITTER * this.#rate) this.#reportStepBack(-step)
    }
    if (length === 0) return position
    this.#position = position + length
    this.#lastLength = length
    this.#packetCount++
    return position
  }

  #fill(cause: string, from: number, missing: number): void {
    if (!(missing > 0)) return void this.#gaps.fill(cause, this.at, missing)
    const unheard = Math.min(missing, this.#priming)
    this.#priming -= unheard
    const heard = this.#heardOf(from + unheard, from + missing).reduce((sum, [start, end]) => sum + end - start, 0)
    if (heard > 0) this.#add('silence', this.#gaps.fill(cause, this.at, heard))
  }

  /** One warning serves for all, since they hide no loss. */
  #reportStepBack(frameCount: number): void {
    if (this.#hasGoneBack) return
    this.#hasGoneBack = true
    const { signal } = this.#track.codec
    const step = `the ${this.#name} timestamps go back by ${amountOf(frameCount, signal)} at ${timeOf(this.at, signal)}`
    this.#gaps.warn(`${step}; the audio was read in the order of the file`)
  }
}
