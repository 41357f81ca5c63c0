import { DTYPES, type DType, type Plane } from '../../base/dtype.js'
import type { BlockIo } from '../../kernels/block-io.js'
import { BLOCK_FRAMES } from '../../kernels/block-io.js'
import { scan } from '../../kernels/driver.js'
import type { Pointer } from '../../kernels/workspace.js'
import { joinPlanes } from '../planes/interleave.js'
import { mergeMoments, NO_MOMENTS, zoomFor, type Moments } from './moments.js'
import { addSquares, extremesOf } from './level-map.js'

/** A part of {@link Moments}. Parts not asked for are left meaningless. `'spread'` includes extremes and the sum. */
export type Measure = 'extremes' | 'sum' | 'squares' | 'spread' | 'crossings'

export const ALL_MEASURES: readonly Measure[] = ['spread', 'squares', 'crossings']

/** Sums in blocks that start at fixed frames, so the result is the same bits however the input is cut. */
export class LevelMeter {
  readonly #dtype: DType
  readonly #measures: ReadonlySet<Measure>
  readonly #channels: Moments[]
  readonly #endedNegative: boolean[] = []
  #waiting: readonly Plane[] | undefined

  constructor(dtype: DType, channelCount: number, measures: readonly Measure[]) {
    this.#dtype = dtype
    const implied: Measure[] = measures.includes('spread') ? ['extremes', 'sum'] : dtype === 'f64' ? ['extremes'] : []
    this.#measures = new Set([...measures, ...implied])
    this.#channels = new Array<Moments>(channelCount).fill(NO_MOMENTS)
  }

  /** The planes must not change until the next call. */
  push(planes: readonly Plane[]): void {
    const all = this.#waiting?.map((rest, channel) => joinPlanes([rest, planes[channel]], this.#dtype)) ?? planes
    const whole = all[0].length - (all[0].length % BLOCK_FRAMES)
    if (whole > 0) this.#add(all.map((plane) => plane.subarray(0, whole)))
    this.#waiting = whole < all[0].length ? all.map((plane) => plane.subarray(whole)) : undefined
  }

  /** The moments of each channel. */
  finish(): readonly Moments[] {
    if (this.#waiting) this.#add(this.#waiting)
    this.#waiting = undefined
    return this.#channels
  }

  #add(planes: readonly Plane[]): void {
    const [only, ...others] = this.#measures
    if (others.length === 0 && (only === 'extremes' || only === 'squares')) {
      return planes.forEach((plane, channel) => this.#addAlone(only, plane, channel))
    }
    const { center } = DTYPES[this.#dtype]
    scan(planes, this.#dtype, (io) => {
      const result = io.workspace.view('f64', io.workspace.allocate('f64', 2), 2)
      return (levels, count, start, channel) => {
        const before = this.#channels[channel]
        const startsNegative = planes[channel][start] < center
        const crossesSeam = before.count > 0 && startsNegative !== this.#endedNegative[channel]
        this.#endedNegative[channel] = planes[channel][start + count - 1] < center
        this.#channels[channel] = mergeMoments(
          before,
          this.#measureBlock(io, levels, count, result, Number(crossesSeam)),
        )
      }
    })
  }

  /** A shortcut for the peak and the RMS, with the same bits. */
  #addAlone(measure: 'extremes' | 'squares', plane: Plane, channel: number): void {
    const before = this.#channels[channel]
    this.#channels[channel] =
      measure === 'extremes'
        ? mergeMoments(before, { ...NO_MOMENTS, count: plane.length, ...extremesOf(plane, this.#dtype) })
        : { ...before, count: before.count + plane.length, squares: addSquares(before.squares, plane, this.#dtype) }
  }

  #measureBlock({ kernels }: BlockIo, levels: Pointer, count: number, result: Float64Array, seams: number): Moments {
    const wants = this.#measures
    if (wants.has('extremes')) kernels.extremes(levels, count, result.byteOffset)
    const [min, max] = wants.has('extremes') ? [result[0], result[1]] : [-Infinity, Infinity]
    const crossings = wants.has('crossings') ? seams + kernels.signChanges(levels, count) : 0
    const zoom = this.#dtype === 'f64' ? zoomFor(Math.max(-min, max)) : 1
    if (zoom !== 1) kernels.scale(levels, count, zoom)
    const sum = wants.has('sum') ? kernels.sum(levels, count) : 0
    const squares = wants.has('squares') ? kernels.sumOfSquares(levels, count, 0) : 0
    const deviations = wants.has('spread') ? kernels.sumOfSquares(levels, count, sum / count) : 0
    return { count, min, max, zoom, sum, squares, deviations, crossings }
  }
}

/** The moments of each channel of a whole clip. */
export function measure(planes: readonly Plane[], dtype: DType, measures: readonly Measure[]): readonly Moments[] {
  const meter = new LevelMeter(dtype, planes.length, measures)
  meter.push(planes)
  return meter.finish()
}
