import type { DType } from '../../base/dtype.js'
import { withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { bindCascade, type Section } from '../filters/cascade.js'
import { trackOf } from '../spectral/track.js'

/** Works on f64 levels, a stretch at a time. */
export interface LevelSink {
  /** `position` counts the frames before these. */
  add(levels: Pointer, count: number, position: number): void
  /** Called last, to copy what must outlive the workspace. */
  save(): void
}

/** Hands on the mean of the planes through a frequency weighting, in f64, so nothing is rounded to a dtype or clipped. */
export class WeightedLevels {
  frameCount = 0
  readonly #dtype: DType
  readonly #sampleRate: number
  readonly #sections: readonly Section[]
  readonly #state: Float64Array

  /** With no sections there is no weighting. */
  constructor(dtype: DType, sampleRate: number, sections: readonly Section[]) {
    this.#dtype = dtype
    this.#sampleRate = sampleRate
    this.#sections = sections
    this.#state = new Float64Array(4 * sections.length)
  }

  push(planes: Block, bindSink: (io: BlockIo) => LevelSink): void {
    const track = trackOf(planes, this.#dtype, this.#sampleRate)
    withBlockIo('f64', 0, (io) => {
      const load = track.bind(io)
      const levels = io.allocate()
      const cascade = bindCascade(io, this.#sections)
      const sink = bindSink(io)
      cascade.state.set(this.#state)
      forEachBlock(track.frameCount, (start, count) => {
        load(start, count, levels)
        cascade.run(levels, levels, count, this.frameCount)
        sink.add(levels, count, this.frameCount)
        this.frameCount += count
      })
      this.#state.set(cascade.state)
      sink.save()
    })
  }
}
