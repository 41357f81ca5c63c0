import { allocatePlanes, type Plane } from '../../base/dtype.js'
import type { Signal } from '../../value/signal.js'
import type { Encoder } from '../format.js'

export interface BlockEncoder {
  /** The planes are valid only until the returned promise resolves. */
  encode(planes: readonly Plane[]): Promise<void>
  finish(frameCount: number): Promise<void>
}

/** Regroups audio into equal blocks (except the last), so that a file's bytes do not depend on how it was split. */
export function inEvenBlocks({ dtype, channelCount }: Signal, blockFrames: number, encoder: BlockEncoder): Encoder {
  let waiting: Plane[] | undefined
  let frameCount = 0
  return {
    async append(planes) {
      for (let done = 0; done < planes[0].length;) {
        const filled = frameCount % blockFrames
        const count = Math.min(blockFrames - filled, planes[0].length - done)
        const part = planes.map((plane) => plane.subarray(done, done + count))
        done += count
        frameCount += count
        if (count === blockFrames) await encoder.encode(part)
        else {
          waiting ??= allocatePlanes(dtype, channelCount, blockFrames)
          waiting.forEach((plane, channel) => plane.set(part[channel], filled))
          if (filled + count === blockFrames) await encoder.encode(waiting)
        }
      }
    },
    async finish() {
      const rest = frameCount % blockFrames
      if (waiting && rest > 0) await encoder.encode(waiting.map((plane) => plane.subarray(0, rest)))
      await encoder.finish(frameCount)
    },
  }
}
