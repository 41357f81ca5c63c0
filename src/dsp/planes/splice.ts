import { allocatePlanes, DTYPES, precisionOf, type DType, type Plane } from '../../base/dtype.js'
import { BLOCK_FRAMES, withBlockIo } from '../../kernels/block-io.js'
import type { Rendered } from '../../kernels/driver.js'
import { writeFadeGains, type Fade } from '../levels/fade.js'

/**
 * Frames `start` up to `end` of each plane, where frames outside it hold the raw value `fill`, silence by default. A
 * stretch that lies inside shares storage.
 */
export function stretchOf(
  planes: readonly Plane[],
  dtype: DType,
  start: number,
  end: number,
  fill: number = DTYPES[dtype].center,
): Plane[] {
  return planes.map((plane) => {
    if (start >= 0 && end <= plane.length) return plane.subarray(start, end)
    const stretch = new DTYPES[dtype].Array(end - start)
    const inside = plane.subarray(Math.max(0, start), Math.max(0, end))
    const offset = Math.min(stretch.length, Math.max(0, -start))
    stretch.set(inside, offset)
    return fill === 0 ? stretch : stretch.fill(fill, 0, offset).fill(fill, offset + inside.length)
  })
}

/** The clips end to end, each overlapping the one before by the crossfade, which no clip may be shorter than. */
export function joinClips(
  clips: readonly (readonly Plane[])[],
  dtype: DType,
  { curve, length }: Omit<Fade, 'direction'>,
): Rendered {
  const frameCount = clips.reduce((total, clip) => total + clip[0].length - length, length)
  const planes = allocatePlanes(dtype, clips[0].length, frameCount)
  return withBlockIo(precisionOf(dtype), 0, (io) => {
    const [earlier, later, falling, rising] = [io.allocate(), io.allocate(), io.allocate(), io.allocate()]
    let gainsOffset: number | undefined
    const crossfade = (clip: readonly Plane[], at: number, offset: number): void => {
      const count = Math.min(BLOCK_FRAMES, length - offset)
      if (offset !== gainsOffset) {
        writeFadeGains(io, rising, { direction: 'in', curve, length }, offset, count)
        // One frame earlier than a fade-out, so that the progress of the two sides sums to 1.
        writeFadeGains(io, falling, { direction: 'out', curve, length }, offset - 1, count)
        gainsOffset = offset
      }
      planes.forEach((plane, channel) => {
        io.load(plane, dtype, at + offset, count, earlier)
        io.load(clip[channel], dtype, offset, count, later)
        io.kernels.applyGains(earlier, falling, count)
        io.kernels.applyGains(later, rising, count)
        io.kernels.addScaled(earlier, later, count, 1)
        io.store(earlier, plane, dtype, at + offset, count)
      })
    }
    let end = 0
    for (const clip of clips) {
      const overlap = end === 0 ? 0 : length
      for (let offset = 0; offset < overlap; offset += BLOCK_FRAMES) crossfade(clip, end - overlap, offset)
      planes.forEach((plane, channel) => plane.set(clip[channel].subarray(overlap), end))
      end += clip[0].length - overlap
    }
    return { planes, saturated: io.saturated }
  })
}

/** Adds `added` times `factor` from frame `at` on, as far as it fits, into planes that nobody else has yet. */
export function addInto(
  planes: readonly Plane[],
  added: readonly Plane[],
  dtype: DType,
  at: number,
  factor: number,
): Rendered {
  const length = Math.min(added[0].length, planes[0].length - at)
  return withBlockIo(precisionOf(dtype), 0, (io) => {
    const [levels, term] = [io.allocate(), io.allocate()]
    planes.forEach((plane, channel) => {
      for (let offset = 0; offset < length; offset += BLOCK_FRAMES) {
        const count = Math.min(BLOCK_FRAMES, length - offset)
        io.load(plane, dtype, at + offset, count, levels)
        io.load(added[channel], dtype, offset, count, term)
        io.kernels.addScaled(levels, term, count, factor)
        io.store(levels, plane, dtype, at + offset, count)
      }
    })
    return { planes, saturated: io.saturated }
  })
}

/** The plane `count` times over. */
export function repeatPlane(plane: Plane, dtype: DType, count: number): Plane {
  const repeated = new DTYPES[dtype].Array(plane.length * count)
  repeated.set(plane)
  for (let done = plane.length; done < repeated.length; done *= 2) repeated.copyWithin(done, 0, done)
  return repeated
}
