import { precisionOf, type DType, type Precision } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { forEachBlock } from '../../kernels/blocks.js'
import type { Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'

/** Puts `count` levels at `target`, from frame `start` on. Frames outside the track are silence. */
export type LoadLevels = (start: number, count: number, target: Pointer) => void

/** The one channel under analysis. */
export interface Track {
  readonly precision: Precision
  readonly frameCount: number
  readonly sampleRate: number
  bind(io: BlockIo): LoadLevels
}

/** The mean of the planes. It is taken as they are read, so it is never rounded to their dtype or held whole. */
export function trackOf(planes: Block, dtype: DType, sampleRate: number): Track {
  const [first, ...others] = planes
  const bind = (io: BlockIo): LoadLevels => {
    if (others.length === 0) return (start, count, target) => io.load(first, dtype, start, count, target)
    const block = io.allocate()
    return (start, count, target) => {
      io.view(target, count).fill(0)
      forEachBlock(count, (done, length) => {
        for (const plane of planes) {
          io.load(plane, dtype, start + done, length, block)
          io.kernels.addScaled(target + done * io.levelBytes, block, length, 1 / planes.length)
        }
      })
    }
  }
  return { precision: precisionOf(dtype), frameCount: first.length, sampleRate, bind }
}
