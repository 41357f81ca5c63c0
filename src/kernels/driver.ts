// Loops that copy planes into the kernels' memory, work on them and copy them back, a block at a time.
import { precisionOf, type DType, type Plane, type Precision } from '../base/dtype.js'
import { planesToFill, type Allocate } from '../base/uncleared.js'
import { withBlockIo, type BlockIo } from './block-io.js'
import { BLOCK_FRAMES, forEachBlockOf } from './blocks.js'
import { lengthOf, type Block } from './pending.js'
import type { Pointer } from './workspace.js'

/** New samples, and how many of them were clipped at full scale. */
export interface Rendered<Planes extends Block = readonly Plane[]> {
  readonly planes: Planes
  readonly saturated: number
}

/**
 * An algorithm with state. A whole clip is one call with `last` set; a stream is many, the last of them maybe with
 * empty planes. The outputs, joined, must be the same bits however the input was split. Any output may be empty.
 * The planes are valid only during the call: see `keepBlock`.
 */
export interface BlockProcessor {
  push(planes: Block, last: boolean): Rendered<Block>
}

/**
 * Works on the `count` levels at `levels`, which are frames `start` onward of one channel. It may return `true` if it
 * knows them all to be finite, which spares a check.
 */
export type BlockWork = (levels: Pointer, count: number, start: number, channel: number) => unknown

/** Called once before the first block: the place to allocate further buffers. */
export type BlockSetup = (io: BlockIo) => BlockWork

export interface DriverOptions {
  /** Default: the narrowest that serves the dtypes. */
  readonly precision?: Precision
  /** Default: {@link BLOCK_FRAMES}. */
  readonly blockFrames?: number
}

export interface Shape extends DriverOptions {
  readonly dtype: DType
  readonly channelCount: number
  readonly frameCount: number
}

/** Calls the work for every block of every channel, in order, on a buffer that it fills itself. */
export function visit(shape: Shape, setup: BlockSetup): void {
  const { channelCount, frameCount, precision = precisionOf(shape.dtype), blockFrames = BLOCK_FRAMES } = shape
  withBlockIo(precision, 0, (io) => {
    const levels = io.allocate(blockFrames)
    const work = setup(io)
    for (let channel = 0; channel < channelCount; channel++) {
      forEachBlockOf(blockFrames, frameCount, (start, count) => work(levels, count, start, channel))
    }
  })
}

/** Builds new planes from the levels that the work writes. */
export function render(shape: Shape, setup: BlockSetup, allocate: Allocate = planesToFill): Rendered {
  const planes = allocate(shape.dtype, shape.channelCount, shape.frameCount)
  let saturated = 0
  visit(shape, (io) => {
    const work = setup(io)
    return (levels, count, start, channel) => {
      io.store(levels, planes[channel], shape.dtype, start, count, work(levels, count, start, channel) === true)
      saturated = io.saturated
    }
  })
  return { planes, saturated }
}

const sizeOf = (planes: Block): Omit<Shape, 'dtype'> => ({ channelCount: planes.length, frameCount: lengthOf(planes) })

/** Fills each block with the input's levels before the work sees it. */
function loading(planes: Block, dtype: DType, setup: BlockSetup): BlockSetup {
  return (io) => {
    const work = setup(io)
    return (levels, count, start, channel) => {
      io.load(planes[channel], dtype, start, count, levels)
      return work(levels, count, start, channel)
    }
  }
}

/** Like {@link render}, but each block comes filled with the input's levels, for the work to change in place. */
export function transform(
  planes: Block,
  dtype: DType,
  setup: BlockSetup,
  output: DriverOptions & { readonly dtype?: DType; readonly allocate?: Allocate } = {},
): Rendered {
  const { dtype: outputDType = dtype, precision = precisionOf(dtype, outputDType), blockFrames, allocate } = output
  const shape = { ...sizeOf(planes), dtype: outputDType, precision, blockFrames }
  return render(shape, loading(planes, dtype, setup), allocate)
}

/** Calls the work on every block of the input, and makes no output. */
export function scan(planes: Block, dtype: DType, setup: BlockSetup, options?: DriverOptions): void {
  visit({ dtype, ...sizeOf(planes), ...options }, loading(planes, dtype, setup))
}
