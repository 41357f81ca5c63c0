import { precisionOf, type DType } from '../../base/dtype.js'
import { planesToFill } from '../../base/uncleared.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES, forEachBlock } from '../../kernels/blocks.js'
import type { Rendered } from '../../kernels/driver.js'
import type { Block } from '../../kernels/pending.js'

/** Multiplies frame i of every plane by `weightAt(i)`, which is called once per frame. */
export function taper(input: Block, dtype: DType, weightAt: (frame: number) => number): Rendered {
  const frameCount = input[0].length
  const planes = planesToFill(dtype, input.length, frameCount)
  return withBlockIo(precisionOf(dtype), 0, (io) => {
    const [levels, weights] = [io.allocate(), io.view(io.allocate(), BLOCK_FRAMES)]
    forEachBlock(frameCount, (start, count) => {
      for (let i = 0; i < count; i++) weights[i] = weightAt(start + i)
      input.forEach((plane, channel) => {
        io.load(plane, dtype, start, count, levels)
        io.kernels.applyGains(levels, weights.byteOffset, count)
        io.store(levels, planes[channel], dtype, start, count)
      })
    })
    return { planes, saturated: io.saturated }
  })
}
