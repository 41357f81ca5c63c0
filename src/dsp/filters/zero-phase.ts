// SciPy's sosfiltfilt. The forward pass saves only its state at the start of each block, and the backward pass
// recomputes each block from that, so the intermediate f64 signal is never held whole.
import { toLevel, type DType, type Plane } from '../../base/dtype.js'
import { planesToFill } from '../../base/uncleared.js'
import { withBlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES } from '../../kernels/blocks.js'
import type { Rendered } from '../../kernels/driver.js'
import { bindCascade, cascadeBytes, channelPairs, type Section } from './cascade.js'

/** The frames added at each end: three times the number of coefficients of the equivalent single-section filter. */
export function paddingOf(sections: readonly Section[]): number {
  const zerosIn = (column: number): number => sections.filter((section) => section[column] === 0).length
  return 3 * (2 * sections.length + 1 - Math.min(zerosIn(2), zerosIn(5)))
}

/** Sets one lane of the state to the steady state for a constant input of `level`. */
function settle(state: Float64Array, sections: readonly Section[], lane: number, level: number): void {
  sections.forEach(([b0, b1, b2, a0, a1, a2], i) => {
    const output = (level * (b0 + b1 + b2)) / (a0 + a1 + a2)
    state[4 * i + lane] = output - b0 * level
    state[4 * i + 2 + lane] = b2 * level - a2 * output
    level = output
  })
}

/** Fills the part of `levels` (which starts at frame `start`) outside the plane, by odd reflection about its ends. */
function extendOddly(levels: Float32Array | Float64Array, plane: Plane, dtype: DType, start: number): void {
  const mirror = (pivot: number, from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      levels[i] = 2 * toLevel(plane[pivot], dtype) - toLevel(plane[2 * pivot - start - i], dtype)
    }
  }
  mirror(0, 0, Math.min(levels.length, -start))
  mirror(plane.length - 1, Math.max(0, plane.length - start), levels.length)
}

/** The planes must be longer than {@link paddingOf} the sections. */
export function filterBothWays(sections: readonly Section[], input: readonly Plane[], dtype: DType): Rendered {
  const frameCount = input[0].length
  const padding = paddingOf(sections)
  const blockCount = Math.ceil((frameCount + 2 * padding) / BLOCK_FRAMES)
  const planes = planesToFill(dtype, input.length, frameCount)
  return withBlockIo('f64', 2 * cascadeBytes(sections), (io) => {
    const [forward, backward] = [bindCascade(io, sections), bindCascade(io, sections)]
    const buffers = [io.allocate(), io.allocate()]
    const stateLength = forward.state.length
    const checkpoints = new Float64Array(blockCount * stateLength)

    for (const channels of channelPairs(input.length)) {
      const [left, right] = [buffers[0], buffers[channels.length - 1]]
      const settleOnFirstFrame = (state: Float64Array): void =>
        [left, right].forEach((buffer, lane) => settle(state, sections, lane, io.view(buffer, 1)[0]))
      const runForward = (block: number): { start: number; count: number } => {
        const start = block * BLOCK_FRAMES - padding
        const count = Math.min(BLOCK_FRAMES, frameCount + padding - start)
        channels.forEach((channel, lane) => {
          io.load(input[channel], dtype, start, count, buffers[lane])
          extendOddly(io.view(buffers[lane], count), input[channel], dtype, start)
        })
        if (block === 0) settleOnFirstFrame(forward.state)
        forward.run(left, right, count, 0)
        return { start, count }
      }
      for (let block = 1; block < blockCount; block++) {
        runForward(block - 1)
        checkpoints.set(forward.state, block * stateLength)
      }
      for (let block = blockCount - 1; block >= 0; block--) {
        forward.state.set(checkpoints.subarray(block * stateLength, (block + 1) * stateLength))
        const { start, count } = runForward(block)
        channels.forEach((_, lane) => io.view(buffers[lane], count).reverse())
        if (block === blockCount - 1) settleOnFirstFrame(backward.state)
        backward.run(left, right, count, 0)
        const [first, end] = [Math.max(0, start), Math.min(frameCount, start + count)]
        channels.forEach((channel, lane) => {
          io.view(buffers[lane], count).reverse()
          io.store(buffers[lane] + (first - start) * io.levelBytes, planes[channel], dtype, first, end - first)
        })
      }
    }
    return { planes, saturated: io.saturated }
  })
}
