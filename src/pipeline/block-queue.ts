import type { Signal } from '../value/value.js'
import { joinBlocks } from '../dsp/planes/interleave.js'
import { cutBlock, emptyBlock, lengthOf, type Block } from './flow.js'

/** Frames waiting their turn, taken out in other sizes than they came in. */
export class BlockQueue {
  frameCount = 0
  readonly #signal: Signal
  #blocks: Block[] = []

  constructor(signal: Signal) {
    this.#signal = signal
  }

  add(block: Block): void {
    this.#blocks.push(block)
    this.frameCount += lengthOf(block)
  }

  /** The first `frames` frames, or all there are, in the pieces they came in. */
  takePieces(frames: number): Block[] {
    const pieces: Block[] = []
    let left = Math.max(0, Math.min(frames, this.frameCount))
    this.frameCount -= left
    while (left > 0 && lengthOf(this.#blocks[pieces.length]) <= left) {
      left -= lengthOf(this.#blocks[pieces.length])
      pieces.push(this.#blocks[pieces.length])
    }
    this.#blocks.splice(0, pieces.length)
    if (left > 0) {
      pieces.push(cutBlock(this.#blocks[0], 0, left))
      this.#blocks[0] = cutBlock(this.#blocks[0], left)
    }
    return pieces
  }

  /** The same in one block, which may be empty. */
  take(frames: number): Block {
    const pieces = this.takePieces(frames)
    if (pieces.length < 2) return pieces[0] ?? emptyBlock(this.#signal)
    return joinBlocks(pieces, this.#signal.dtype)
  }
}

/** Blocks of exactly `frames` frames, but for the last. */
export async function* inBlocksOf(
  frames: number,
  blocks: AsyncIterable<Block>,
  signal: Signal,
): AsyncGenerator<Block, void> {
  const queue = new BlockQueue(signal)
  for await (const block of blocks) {
    queue.add(block)
    while (queue.frameCount >= frames) yield queue.take(frames)
  }
  if (queue.frameCount > 0) yield queue.take(frames)
}

/** Gives all but the last `frames` frames, and leaves those in the queue. */
export async function* holdingBack(
  frames: number,
  blocks: AsyncIterable<Block>,
  queue: BlockQueue,
): AsyncGenerator<Block> {
  for await (const block of blocks) {
    queue.add(block)
    yield* queue.takePieces(queue.frameCount - frames)
  }
}

/** Sends the first `frames` frames, or all if there are fewer, through `begin`, and gives the rest as they are. */
export async function* changingStart(
  frames: number,
  blocks: AsyncIterable<Block>,
  queue: BlockQueue,
  begin: () => Iterable<Block>,
): AsyncGenerator<Block, void> {
  let hasBegun = false
  for await (const block of blocks) {
    queue.add(block)
    if (!hasBegun && queue.frameCount < frames) continue
    if (!hasBegun) yield* begin()
    hasBegun = true
    yield* queue.takePieces(Infinity)
  }
  if (!hasBegun) yield* begin()
}
