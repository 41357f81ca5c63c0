import type { Pointer } from '../../kernels/workspace.js'
import type { Plan } from '../fft/scratch.js'
import type { Ratio } from './ratio.js'

/** Takes `count` levels, which are frames `start` onward. */
export type Sink = (levels: Pointer, start: number, count: number) => void

/**
 * Gives the sink, in order, the output that falls within the hop from input frame `start` on. The window holds that hop
 * with a margin on either side, and is left as it is. Output from frame `end` on is not wanted.
 */
export type HopStep = (window: Pointer, start: number, end: number, sink: Sink) => void

/** One change of rate, with no delay and no state. Input frame 0 and output frame 0 are the same instant. */
export interface RateChanger extends Plan<HopStep> {
  readonly ratio: Ratio
  /** Input frames per step. */
  readonly hop: number
  /** How many input frames an output frame can depend on, on either side. */
  readonly margin: number
}
