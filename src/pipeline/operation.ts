// An operation is defined once, as a function from an Input and its arguments to an Operation.
import type { AudioSamples } from '../api/audio-samples.generated.js'
import type { Allocate } from '../base/uncleared.js'
import type { Rendered } from '../kernels/driver.js'
import type { Block } from '../kernels/pending.js'
import type { Signal } from '../value/signal.js'

/** The audio that an operation is applied to: an `AudioSamples`, or the `Flow` of a stream. */
export interface Input extends Signal {
  /** The exact length, where it is known before any samples are. */
  readonly frameCount: number | undefined
}

/** The next block of an input. Only the last may be empty. It is valid until that input is asked again. */
export interface Delivery {
  readonly planes: Block
  readonly last: boolean
}

/** A stage yields this to get its own input's next block, and 1, 2 and so on for those of `Operation.others`. */
export const OWN_INPUT = 0
/** The same as {@link OWN_INPUT}, from a separate reading that only measures. Its clipped samples are not counted. */
export const FIRST_PASS = -1

/**
 * One execution of an operation, written as a generator. It yields the number of an input to be given that input's
 * next block, and yields its output as it is made. A value arrives as one block and a stream as many, through the same
 * code, so the two cannot disagree.
 */
export type Stage<Result = void> = Generator<number | Rendered<Block>, Result, Delivery>

export interface StageContext {
  /** Memory for the output. On a stream it is used again for the next block. */
  readonly allocate: Allocate
  /** The most samples that a block of output should have, where it could be far longer than its input. */
  readonly maxSamples: number
  /** What each first pass of this run found, so that a later pass does not measure again. */
  readonly findings: Map<object, unknown>
  /** Counts the clipped samples of a value that the stage makes its output from. */
  readonly inherit: (audio: AudioSamples) => void
}

/**
 * Audio to audio, with its arguments already checked and copied. `Changes` states what differs in the output's type,
 * such as `{ channelCount: 1 }`, and the generator of the public methods reads it.
 */
export interface Operation<Changes = unknown> {
  readonly output: Signal & Changes
  /** Inputs besides its own, as in a mix. */
  readonly others?: readonly Input[]
  /** NaN stands for a length that is not known, in and out. Default: the input's. */
  readonly outputLength?: (frames: number) => number
  /** The most seconds of input that can be waiting for their output. Default: 0. */
  readonly latency?: number
  /** Set if it asks for a {@link FIRST_PASS}. */
  readonly readsTwice?: boolean
  readonly start: (context: StageContext) => Stage
}

/** A definition with its arguments filled in. */
export type Definition<Made = Operation> = (input: Input) => Made
