import { precisionOf, type DType, type Plane, type Precision } from '../base/dtype.js'
import { planeToFill } from '../base/uncleared.js'
import { BLOCK_FRAMES, withBlockIo, type BlockIo } from './block-io.js'
import type { Pointer } from './workspace.js'

/** New samples, and how many of them were cut at full scale. */
export interface Rendered {
  readonly planes: readonly Plane[]
  readonly saturated: number
}

/**
 * An algorithm with state. A whole clip is one call with `last` set; a stream is many, the last of them maybe with
 * empty planes. The outputs, joined, must be the same bits however the input was cut. Any output may be empty.
 */
export interface BlockProcessor {
  push(planes: readonly Plane[], last: boolean): Rendered
}

/** Works on the `count` levels at `levels`, which are frames `start` onward of one channel. */
export type BlockStep = (levels: Pointer, count: number, start: number, channel: number) => void

/** Called once before the first block: the place to allocate further buffers. */
export type BlockSetup = (io: BlockIo) => BlockStep

export interface RenderShape {
  readonly dtype: DType
  readonly channelCount: number
  readonly frameCount: number
  /** Default: the dtype's. */
  readonly precision?: Precision
}

/** Builds new planes, channel by channel, from levels that the step writes block by block. */
export function render(shape: RenderShape, setup: BlockSetup): Rendered {
  const { dtype, channelCount, frameCount, precision = precisionOf(dtype) } = shape
  return withBlockIo(precision, 0, (io) => {
    const levels = io.allocate()
    const step = setup(io)
    const planes = Array.from({ length: channelCount }, (_, channel) => {
      const plane = planeToFill(dtype, frameCount)
      for (let start = 0; start < frameCount; start += BLOCK_FRAMES) {
        const count = Math.min(BLOCK_FRAMES, frameCount - start)
        step(levels, count, start, channel)
        io.store(levels, plane, dtype, start, count)
      }
      return plane
    })
    return { planes, saturated: io.saturated }
  })
}

/** Like {@link render}, but each block comes filled with the input's levels, for the step to change in place. */
export function transform(
  planes: readonly Plane[],
  dtype: DType,
  setup: BlockSetup,
  output: { readonly dtype?: DType; readonly precision?: Precision } = {},
): Rendered {
  const { dtype: outputDtype = dtype, precision = precisionOf(dtype, outputDtype) } = output
  return render({ dtype: outputDtype, precision, channelCount: planes.length, frameCount: planes[0].length }, (io) => {
    const step = setup(io)
    return (levels, count, start, channel) => {
      io.load(planes[channel], dtype, start, count, levels)
      step(levels, count, start, channel)
    }
  })
}

/** Shows the step every block of every channel, in order, and builds nothing. */
export function scan(
  planes: readonly Plane[],
  dtype: DType,
  setup: BlockSetup,
  precision: Precision = precisionOf(dtype),
): void {
  withBlockIo(precision, 0, (io) => {
    const levels = io.allocate()
    const step = setup(io)
    planes.forEach((plane, channel) => {
      for (let start = 0; start < plane.length; start += BLOCK_FRAMES) {
        const count = Math.min(BLOCK_FRAMES, plane.length - start)
        io.load(plane, dtype, start, count, levels)
        step(levels, count, start, channel)
      }
    })
  })
}
