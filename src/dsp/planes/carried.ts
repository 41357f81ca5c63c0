// What an algorithm that works in overlapping windows carries from one push to the next.
import { allocatePlanes, type DType } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import type { Floats } from '../spectral/numeric.js'
import { joinPlanes } from './compute.js'

/** The latest block of input, and the frames before it that are still needed. */
export class RecentInput {
  /** How many frames have come in all. */
  frameCount = 0
  readonly #dtype: DType
  readonly #nothing: Block
  #earlier: Block
  #latest: Block

  constructor(dtype: DType, channelCount: number) {
    this.#dtype = dtype
    this.#earlier = this.#latest = this.#nothing = allocatePlanes(dtype, channelCount, 0)
  }

  /** The block is read in place, until {@link keepFrom}, which must come before the next. */
  push(planes: Block): void {
    this.#latest = planes
    this.frameCount += lengthOf(planes)
  }

  /** Puts `count` levels at `target`, from frame `start` on. Frames outside the input so far are silence. */
  load(io: BlockIo, channel: number, start: number, count: number, target: Pointer): void {
    const offset = start - (this.frameCount - lengthOf(this.#latest))
    const old = Math.min(count, Math.max(0, -offset))
    if (old > 0) io.load(this.#earlier[channel], this.#dtype, offset + lengthOf(this.#earlier), old, target)
    io.load(this.#latest[channel], this.#dtype, offset + old, count - old, target + old * io.levelBytes)
  }

  /** Copies the frames from `start` on, and lets go of the rest. */
  keepFrom(start: number): void {
    const wanted = Math.max(0, this.frameCount - start)
    const tailOf = (block: Block, frames: number): Block =>
      frames > 0 ? sliceBlock(block, Math.max(0, lengthOf(block) - frames)) : this.#nothing
    const earlier = tailOf(this.#earlier, wanted - lengthOf(this.#latest))
    this.#earlier = tailOf(this.#latest, wanted).map((plane, i) => joinPlanes([earlier[i], plane], this.#dtype))
    this.#latest = this.#nothing
  }
}

/** Arrays in scratch memory whose contents last from one job to the next. */
export class CarriedArrays {
  readonly #saved: Floats[] = []

  /** `job` asks for the same arrays in the same order each time. They start as zeros. */
  during<A>(io: BlockIo, job: (carried: (length: number) => Pointer) => A): A {
    const views: Floats[] = []
    const result = job((length) => {
      const saved = this.#saved.at(views.length)
      const pointer = saved
        ? io.workspace.upload(io.precision, saved)
        : io.workspace.allocateZeros(io.precision, length)
      views.push(io.view(pointer, length))
      return pointer
    })
    views.forEach((view, i) => (i < this.#saved.length ? this.#saved[i].set(view) : this.#saved.push(view.slice())))
    return result
  }
}
