/** Frames per block of a kernel: a few blocks fit in the first-level cache, and the cost of a call vanishes. */
export const BLOCK_FRAMES = 4096

/** For passes that do little but copy, which is fastest in long runs. This many still fit the second-level cache. */
export const LONG_BLOCK_FRAMES = 1 << 16

/** Splits `frameCount` frames into blocks, and calls `visit` for each in order. The last may be short. */
export function forEachBlock(
  frameCount: number,
  visit: (start: number, count: number) => void,
  blockFrames: number = BLOCK_FRAMES,
): void {
  for (let start = 0; start < frameCount; start += blockFrames) visit(start, Math.min(blockFrames, frameCount - start))
}
