// Analyses that give a value for every few seconds of a long recording.
import { reject } from '../../checks/arguments.js'
import { toFrames } from '../../checks/time.js'
import type { TimeAxis } from '../../results/data.js'
import type { Signal } from '../../value/signal.js'
import type { AnalysisChannelOptions } from '../options.js'

/**
 * Options of `waveformPeaks`.
 *
 * @category Analysis
 * @api type
 */
export interface IntervalOptions extends AnalysisChannelOptions {
  /** The seconds that each value stands for, rounded to whole frames. There is no default. */
  readonly interval: number
}

/** In frames. */
export function checkInterval({ sampleRate }: Signal, interval: unknown): number {
  const frames = toFrames('interval', interval, sampleRate)
  return frames > 0 && Number.isSafeInteger(frames)
    ? frames
    : reject('interval', interval, `seconds that hold from one frame at ${sampleRate} Hz to 2^53`)
}

/** Each value's time is the middle of its interval. */
export const intervalAxis = (count: number, hop: number, sampleRate: number): TimeAxis => ({
  count,
  sampleRate,
  hop,
  firstCenter: hop / 2,
})

/** Follows where intervals end, through blocks of any size. */
export class Intervals {
  readonly #frames: number
  readonly #end: (frameCount: number) => void
  #filled = 0

  /** `end` is called after each interval with its length, and after a short last one too. */
  constructor(frames: number, end: (frameCount: number) => void) {
    this.#frames = frames
    this.#end = end
  }

  /** Calls `add` for each part of the next `frameCount` frames that lies within one interval. */
  advance(frameCount: number, add: (start: number, count: number) => void): void {
    for (let start = 0; start < frameCount;) {
      const count = Math.min(frameCount - start, this.#frames - this.#filled)
      add(start, count)
      start += count
      this.#filled += count
      if (this.#filled === this.#frames) this.finish()
    }
  }

  finish(): void {
    if (this.#filled > 0) this.#end(this.#filled)
    this.#filled = 0
  }
}
