import type { SampleArray } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import type { Plan } from '../fft/scratch.js'
import { outputFrameAt, type Ratio } from './ratio.js'

/** The input that one rate changer has buffered for one channel between pushes. */
export interface Backlog {
  /** The input frame at which the next hop starts. */
  readonly start: number
  /** The input so far, from a margin before that. */
  readonly levels: ArrayLike<number>
}

/** Puts `count` input frames, from frame `start` on, at `target`. */
export type FrameLoader = (start: number, count: number, target: Pointer) => void

/** Gathers a changer's input in a workspace, and runs the changer on each hop as it fills. */
export class HopBuffer {
  readonly #changer: RateChanger
  readonly #step: HopStep
  readonly #pointer: Pointer
  readonly #window: SampleArray
  #start = 0
  #filled = 0

  /** Output goes to `sink`. Only the `wanted` output is needed. */
  constructor(
    io: BlockIo,
    changer: RateChanger,
    readonly wanted: Wanted,
    readonly sink: Sink,
  ) {
    const length = changer.hop + 2 * changer.margin
    this.#changer = changer
    this.#step = changer.bind(io.workspace)
    this.#pointer = io.allocate(length)
    this.#window = io.view(this.#pointer, length)
  }

  restore({ start, levels }: Backlog): void {
    this.#window.set(levels)
    this.#start = start
    this.#filled = levels.length
  }

  save(): Backlog {
    return { start: this.#start, levels: this.#window.slice(0, this.#filled) }
  }

  /** Takes the input up to frame `end`, from wherever it last stopped. */
  feed(end: number, source: FrameLoader): void {
    for (let next = this.#next; next < end; next = this.#next) {
      const count = Math.min(end - next, this.#window.length - this.#filled)
      source(next, count, this.#pointer + this.#filled * this.#window.BYTES_PER_ELEMENT)
      this.#filled += count
      if (this.#filled === this.#window.length) this.#advance()
    }
  }

  /** Adds silence until the changer stops ringing or has given all that is wanted. */
  flush(): void {
    const { margin, ratio } = this.#changer
    const quiet = this.#next + margin
    while (this.#start < quiet && outputFrameAt(this.#start, ratio) < this.wanted.end) {
      this.#window.fill(0, this.#filled)
      this.#advance()
    }
  }

  get #next(): number {
    return this.#start - this.#changer.margin + this.#filled
  }

  #advance(): void {
    const { hop, margin } = this.#changer
    this.#step(this.#pointer, this.#start, this.wanted, this.sink)
    this.#window.copyWithin(0, hop)
    this.#start += hop
    this.#filled = 2 * margin
  }
}

/** Takes `count` levels, which are frames `start` onward. */
export type Sink = (levels: Pointer, start: number, count: number) => void

/** The output frames from `start` up to `end`. A changer may give others as well. */
export interface Wanted {
  readonly start: number
  readonly end: number
}

/**
 * Gives the sink, in order, the output that falls within the hop from input frame `start` on. The window holds that hop
 * with a margin on either side, and is left as it is. Only the `wanted` output is needed.
 */
export type HopStep = (window: Pointer, start: number, wanted: Wanted, sink: Sink) => void

/** One change of rate, with no delay and no state. Input frame 0 and output frame 0 are the same instant. */
export interface RateChanger extends Plan<HopStep> {
  readonly ratio: Ratio
  /** Input frames per step. */
  readonly hop: number
  /** How many input frames an output frame can depend on, on either side. */
  readonly margin: number
}
