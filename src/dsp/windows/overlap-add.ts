import { allocatePlanes, type Plane } from '../../base/dtype.js'
import { withBlockIo } from '../../kernels/block-io.js'
import type { Rendered, Shape } from '../../kernels/driver.js'
import { bytesFor } from '../fft/index.js'
import { windowWeight } from './windows.js'

/** A Hann window taken half a frame late, which is nowhere zero, so the first and last frames have weight too. */
function writeWeights(weights: Float64Array | Float32Array, size: number): void {
  const weightAt = windowWeight({ name: 'hann' }, 2 * size, 'periodic')
  // The edge of a very long window rounds to zero.
  for (let i = 0; i < weights.length; i++) weights[i] = Math.max(weightAt(2 * i + 1), Number.EPSILON)
}

/**
 * Joins windows of `size` frames that start every `hop` frames, with `hop` at most `size`. Each output frame is the
 * weighted mean of the windows that cover it, rounded once.
 */
export function overlapAdd(
  { dtype, channelCount, frameCount }: Shape,
  size: number,
  hop: number,
  windowAt: (index: number) => readonly Plane[],
): Rendered {
  const length = Math.min(size, frameCount)
  const planes = allocatePlanes(dtype, channelCount, frameCount)
  return withBlockIo('f64', (channelCount + 3) * bytesFor('f64', length), (io) => {
    const [weights, levels] = [io.allocate(length), io.allocate(length)]
    const totalWeights = io.workspace.allocateZeros('f64', length)
    const sums = planes.map(() => io.workspace.allocateZeros('f64', length))
    const moving = [totalWeights, ...sums].map((pointer) => io.view(pointer, length))
    writeWeights(io.view(weights, length), size)
    for (let index = 0; index * hop < frameCount; index++) {
      const finished = Math.min(hop, frameCount - index * hop)
      io.kernels.addScaled(totalWeights, weights, length, 1)
      windowAt(index).forEach((plane, channel) => {
        io.load(plane, dtype, 0, length, levels)
        io.kernels.applyGains(levels, weights, length)
        io.kernels.addScaled(sums[channel], levels, length, 1)
        io.kernels.divideEach(sums[channel], totalWeights, finished)
        io.store(sums[channel], planes[channel], dtype, index * hop, finished)
      })
      for (const view of moving) view.copyWithin(0, finished).fill(0, length - finished)
    }
    return { planes, saturated: io.saturated }
  })
}
