import { joinBlocks, keepBlock } from '../dsp/planes/compute.js'
import { lengthOf, sliceBlock, type Block } from '../kernels/pending.js'
import { emptyBlock, type Signal } from '../value/signal.js'
import { OWN_INPUT, type Stage } from './operation.js'

/** The frames that a stage has been given by one of its inputs, to be taken out in other sizes than they came in. */
export class InputQueue {
  frameCount = 0
  /** Whether the input has given its last block. */
  hasEnded = false
  readonly #signal: Signal
  readonly #input: number
  readonly #blocks: Block[] = []

  constructor(signal: Signal, input: number = OWN_INPUT) {
    this.#signal = signal
    this.#input = input
  }

  /** Asks for input until there are `frames` frames, or no more will come. */
  *fill(frames: number): Stage {
    while (this.frameCount < frames && !this.hasEnded) {
      // The input may overwrite its latest block when it is asked again.
      const latest = this.#blocks.pop()
      if (latest) this.#blocks.push(keepBlock(latest, this.#signal.dtype))
      const { planes, last } = yield this.#input
      this.hasEnded = last
      this.frameCount += lengthOf(planes)
      if (lengthOf(planes) > 0) this.#blocks.push(planes)
    }
  }

  /** Outputs the rest of the input, but for its last `keptFrames`, which stay in the queue. */
  *passOn(keptFrames = 0): Stage {
    do {
      yield* this.fill(keptFrames + 1)
      for (const planes of this.takeBlocks(this.frameCount - keptFrames)) yield { planes, saturated: 0 }
    } while (!this.hasEnded)
  }

  /** Outputs the next `frames` frames, or drops them, and returns how many there were. */
  *advance(frames: number, what: 'output' | 'drop'): Stage<number> {
    let done = 0
    while (done < frames && (this.frameCount > 0 || !this.hasEnded)) {
      yield* this.fill(1)
      for (const planes of this.takeBlocks(frames - done)) {
        done += lengthOf(planes)
        if (what === 'output') yield { planes, saturated: 0 }
      }
    }
    return done
  }

  putBack(block: Block): void {
    if (lengthOf(block) > 0) this.#blocks.unshift(block)
    this.frameCount += lengthOf(block)
  }

  /** The first `frames` frames, or all there are, in the blocks they came in. */
  takeBlocks(frames: number): Block[] {
    let left = Math.max(0, Math.min(frames, this.frameCount))
    this.frameCount -= left
    let whole = 0
    while (left > 0 && lengthOf(this.#blocks[whole]) <= left) left -= lengthOf(this.#blocks[whole++])
    const taken = this.#blocks.splice(0, whole)
    if (left > 0) {
      taken.push(sliceBlock(this.#blocks[0], 0, left))
      this.#blocks[0] = sliceBlock(this.#blocks[0], left)
    }
    return taken
  }

  /** The same in one block, which may be empty. */
  take(frames: number): Block {
    const blocks = this.takeBlocks(frames)
    return blocks.length > 0 ? joinBlocks(blocks, this.#signal.dtype) : emptyBlock(this.#signal)
  }
}
