/** Frames per block of a kernel: a few blocks fit in the first-level cache, and the cost of a call vanishes. */
export const BLOCK_FRAMES = 4096

/** For passes that do little but copy, which is fastest in long runs. This many still fit the second-level cache. */
export const LONG_BLOCK_FRAMES = 1 << 16

type Visit = (start: number, count: number) => void

/** {@link forEachBlockOf} with the usual block size. */
export const forEachBlock = (frameCount: number, visit: Visit): void => forEachBlockOf(BLOCK_FRAMES, frameCount, visit)

/** Splits `frameCount` frames into blocks, and calls `visit` for each in order. The last may be short. */
export function forEachBlockOf(blockFrames: number, frameCount: number, visit: Visit): void {
  for (let start = 0; start < frameCount; start += blockFrames) visit(start, Math.min(blockFrames, frameCount - start))
}
