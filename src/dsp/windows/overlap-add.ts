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
export class OverlapAdder {
  readonly #signal: Pick<Shape, 'dtype' | 'channelCount'>
  readonly #size: number
  readonly #hop: number
  /** The total weights, then each channel's sums, of the frames that later windows will add to. */
  #carried: Float64Array[] = []

  constructor(signal: Pick<Shape, 'dtype' | 'channelCount'>, size: number, hop: number) {
    this.#signal = signal
    this.#size = size
    this.#hop = hop
  }

  /** The next `frameCount` frames, from the windows that start in them. Only the last call may end within a hop. */
  next(frameCount: number, isLast: boolean, windowAt: (start: number) => readonly Plane[]): Rendered {
    const { dtype, channelCount } = this.#signal
    const length = isLast ? Math.min(this.#size, frameCount) : this.#size
    const planes = allocatePlanes(dtype, channelCount, frameCount)
    return withBlockIo('f64', (channelCount + 3) * bytesFor('f64', length), (io) => {
      const [weights, levels] = [io.allocate(length), io.allocate(length)]
      const totalWeights = io.workspace.allocateZeros('f64', length)
      const sums = planes.map(() => io.workspace.allocateZeros('f64', length))
      const moving = [totalWeights, ...sums].map((pointer) => io.view(pointer, length))
      this.#carried.forEach((values, i) => moving[i].set(values.subarray(0, length)))
      writeWeights(io.view(weights, length), this.#size)
      for (let start = 0; start < frameCount; start += this.#hop) {
        const finished = Math.min(this.#hop, frameCount - start)
        io.kernels.addScaled(totalWeights, weights, length, 1)
        windowAt(start).forEach((plane, channel) => {
          io.load(plane, dtype, 0, length, levels)
          io.kernels.applyGains(levels, weights, length)
          io.kernels.addScaled(sums[channel], levels, length, 1)
          io.kernels.divideEach(sums[channel], totalWeights, finished)
          io.store(sums[channel], planes[channel], dtype, start, finished)
        })
        for (const view of moving) view.copyWithin(0, finished).fill(0, length - finished)
      }
      if (!isLast) this.#carried = moving.map((view) => Float64Array.from(view))
      return { planes, saturated: io.saturated }
    })
  }
}
