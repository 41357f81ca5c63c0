import type { DType } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES, forEachBlock, LONG_BLOCK_FRAMES } from '../../kernels/blocks.js'
import { scan, type BlockSetup } from '../../kernels/driver.js'
import { lengthOf, sliceBlock, type Block } from '../../kernels/pending.js'
import type { Pointer } from '../../kernels/workspace.js'
import { joinBlocks, keepBlock } from '../planes/compute.js'
import { extremesOf } from './extremes.js'
import { mergeMoments, NO_MOMENTS, zoomFor, type Moments } from './moments.js'

/** A part of {@link Moments}. Parts not asked for are left meaningless. `'spread'` includes extremes and the sum. */
export type Measure = 'extremes' | 'sum' | 'squares' | 'spread' | 'crossings'

export const ALL_MEASURES: readonly Measure[] = ['spread', 'squares', 'crossings']

/** Sums in blocks that start at fixed frames, so the result is the same bits however the input is split. */
export class LevelMeter {
  readonly #dtype: DType
  readonly #measures: ReadonlySet<Measure>
  readonly #channels: Moments[]
  readonly #endedNegative: boolean[] = []
  /** The frames after the last whole block. */
  #waiting: Block | undefined

  constructor(dtype: DType, channelCount: number, measures: readonly Measure[]) {
    this.#dtype = dtype
    const implied: Measure[] = measures.includes('spread') ? ['extremes', 'sum'] : dtype === 'f64' ? ['extremes'] : []
    this.#measures = new Set([...measures, ...implied])
    this.#channels = new Array<Moments>(channelCount).fill(NO_MOMENTS)
  }

  push(block: Block): void {
    if (this.#wantsOnly('extremes')) return this.#addExtremes(block)
    let start = 0
    if (this.#waiting) {
      start = BLOCK_FRAMES - lengthOf(this.#waiting)
      this.#waiting = joinBlocks([this.#waiting, sliceBlock(block, 0, start)], this.#dtype)
      if (lengthOf(this.#waiting) < BLOCK_FRAMES) return
      this.#add(this.#waiting)
    }
    const end = lengthOf(block) - ((lengthOf(block) - start) % BLOCK_FRAMES)
    if (end > start) this.#add(sliceBlock(block, start, end))
    this.#waiting = end < lengthOf(block) ? keepBlock(sliceBlock(block, end), this.#dtype) : undefined
  }

  /** The moments of each channel. */
  finish(): readonly Moments[] {
    if (this.#waiting) this.#add(this.#waiting)
    this.#waiting = undefined
    return this.#channels
  }

  #wantsOnly(measure: Measure): boolean {
    return this.#measures.size === 1 && this.#measures.has(measure)
  }

  /** Extremes do not depend on where blocks start, and those of whole planes are remembered. */
  #addExtremes(block: Block): void {
    block.forEach((plane, channel) => {
      const moments = { ...NO_MOMENTS, count: plane.length, ...extremesOf(plane, this.#dtype) }
      this.#channels[channel] = mergeMoments(this.#channels[channel], moments)
    })
  }

  #add(block: Block): void {
    const onlySquares = this.#wantsOnly('squares')
    const work: BlockSetup = (io) => (levels, count, _, channel) => {
      const before = this.#channels[channel]
      this.#channels[channel] = onlySquares
        ? addSquares(io, before, levels, count)
        : mergeMoments(before, this.#measureBlock(io, levels, count, channel))
    }
    scan(block, this.#dtype, work, { blockFrames: onlySquares ? LONG_BLOCK_FRAMES : BLOCK_FRAMES })
  }

  #measureBlock(io: BlockIo, levels: Pointer, count: number, channel: number): Moments {
    const { kernels } = io
    const wants = this.#measures
    const [min, max] = wants.has('extremes') ? io.extremes(levels, count) : [-Infinity, Infinity]
    const crossings = wants.has('crossings') ? this.#countCrossings(io, levels, count, channel) : 0
    const zoom = this.#dtype === 'f64' ? zoomFor(Math.max(-min, max)) : 1
    if (zoom !== 1) kernels.scale(levels, count, zoom)
    const sum = wants.has('sum') ? kernels.sum(levels, count) : 0
    const squares = wants.has('squares') ? kernels.sumOfSquares(levels, count, 0) : 0
    const deviations = wants.has('spread') ? kernels.sumOfSquares(levels, count, sum / count) : 0
    return { count, min, max, zoom, sum, squares, deviations, crossings }
  }

  /** Includes a crossing between the block before and this one. */
  #countCrossings(io: BlockIo, levels: Pointer, count: number, channel: number): number {
    const view = io.view(levels, count)
    const crossesIn = channel in this.#endedNegative && view[0] < 0 !== this.#endedNegative[channel]
    this.#endedNegative[channel] = view[count - 1] < 0
    return Number(crossesIn) + io.kernels.signChanges(levels, count)
  }
}

/** A shortcut for the RMS alone, which adds in the same order as the full measurement. */
function addSquares(io: BlockIo, moments: Moments, levels: Pointer, count: number): Moments {
  let { squares } = moments
  forEachBlock(
    count,
    (start, length) => (squares += io.kernels.sumOfSquares(levels + start * io.levelBytes, length, 0)),
  )
  return { ...moments, count: moments.count + count, squares }
}

/** The moments of each channel of a whole clip. */
export function momentsOf(planes: Block, dtype: DType, measures: readonly Measure[]): readonly Moments[] {
  const meter = new LevelMeter(dtype, planes.length, measures)
  meter.push(planes)
  return meter.finish()
}
