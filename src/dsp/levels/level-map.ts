// The cheapest passes, where copying sets the pace and the loop around the kernel matters.
import { precisionOf, type DType, type Plane, type Precision } from '../../base/dtype.js'
import { planeToFill } from '../../base/uncleared.js'
import { BLOCK_FRAMES, withBlockIo, type BlockIo } from '../../kernels/block-io.js'
import type { Rendered } from '../../kernels/driver.js'

/** Memory is fastest in long runs. This many still fit the second-level cache. */
export const SWEEP_FRAMES = 1 << 16

/** A level x becomes (x - offset) / divisor * factor + bias, held within `range` if there is one. */
export interface LevelMap {
  readonly offset?: number
  readonly divisor?: number
  readonly factor?: number
  readonly bias?: number
  readonly range?: readonly [min: number, max: number]
}

function mapPlane(io: BlockIo, plane: Plane, dtype: DType, map: LevelMap): Plane {
  const { offset = 0, divisor = 1, factor = 1, bias = 0, range } = map
  const { scale, remap, clamp } = io.kernels
  const isScaling = offset === 0 && divisor === 1 && bias === 0
  const [levels, result] = [io.allocate(SWEEP_FRAMES), planeToFill(dtype, plane.length)]
  for (let start = 0; start < plane.length; start += SWEEP_FRAMES) {
    const count = Math.min(SWEEP_FRAMES, plane.length - start)
    io.load(plane, dtype, start, count, levels)
    const knownFinite = isScaling && scale(levels, count, factor) === 1
    if (!isScaling) remap(levels, count, offset, divisor, factor, bias)
    if (range) clamp(levels, count, range[0], range[1])
    io.store(levels, result, dtype, start, count, knownFinite)
  }
  return result
}

/** `maps` has one map for all channels, or one for each. */
export function mapLevels(
  planes: readonly Plane[],
  dtype: DType,
  maps: readonly LevelMap[],
  precision: Precision = precisionOf(dtype),
): Rendered {
  return withBlockIo(precision, 0, (io) => ({
    planes: planes.map((plane, channel) =>
      io.workspace.scoped(() => mapPlane(io, plane, dtype, maps[channel] ?? maps[0])),
    ),
    saturated: io.saturated,
  }))
}

function scanExtremes(io: BlockIo, plane: Plane, dtype: DType): { min: number; max: number } {
  const [levels, found] = [io.allocate(SWEEP_FRAMES), io.workspace.allocate('f64', 2)]
  const [{ extremes }, result] = [io.kernels, io.workspace.view('f64', found, 2)]
  let [min, max] = [Infinity, -Infinity]
  for (let start = 0; start < plane.length; start += SWEEP_FRAMES) {
    const count = Math.min(SWEEP_FRAMES, plane.length - start)
    io.load(plane, dtype, start, count, levels)
    extremes(levels, count, found)
    min = Math.min(min, result[0])
    max = Math.max(max, result[1])
  }
  return { min, max }
}

/** The lowest and the highest level. */
export function extremesOf(plane: Plane, dtype: DType): { min: number; max: number } {
  return withBlockIo(precisionOf(dtype), 0, (io) => scanExtremes(io, plane, dtype))
}

function scanSquares(io: BlockIo, plane: Plane, dtype: DType, total: number): number {
  const [levels, { sumOfSquares }] = [io.allocate(SWEEP_FRAMES), io.kernels]
  for (let start = 0; start < plane.length; start += SWEEP_FRAMES) {
    const count = Math.min(SWEEP_FRAMES, plane.length - start)
    io.load(plane, dtype, start, count, levels)
    for (let done = 0; done < count; done += BLOCK_FRAMES) {
      total += sumOfSquares(levels + done * io.levelBytes, Math.min(BLOCK_FRAMES, count - done), 0)
    }
  }
  return total
}

/** `total` plus the squares of the levels, added a block at a time as the level meter does. */
export function addSquares(total: number, plane: Plane, dtype: DType): number {
  return withBlockIo(precisionOf(dtype), 0, (io) => scanSquares(io, plane, dtype, total))
}
