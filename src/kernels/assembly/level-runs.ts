// Finds the regions that reach a level. Both loops overrun into the padding after their buffers.
import { bytesOf } from './lib/vector'

/** peak = max(|peak|, |x|) */
export function raisePeaks<T>(peaks: usize, levels: usize, count: i32): void {
  for (let at: usize = 0; at < bytesOf<T>(count); at += 16) {
    v128.store(peaks + at, v128.pmax<T>(v128.abs<T>(v128.load(peaks + at)), v128.abs<T>(v128.load(levels + at))))
  }
}

/** Writes, as i32, each index at which |x| >= threshold starts or stops being true, and returns how many there are. */
export function thresholdEdges<T>(levels: usize, count: i32, threshold: T, startsLoud: bool, edges: usize): i32 {
  const thresholds = v128.splat<T>(threshold)
  const lanes: i32 = 16 / sizeof<T>()
  let before: i32 = startsLoud ? 1 : 0
  let found = 0
  for (let first = 0; first < count; first += lanes, levels += 16) {
    const reached = v128.ge<T>(v128.abs<T>(v128.load(levels)), thresholds)
    const loud = sizeof<T>() == 4 ? i32x4.bitmask(reached) : i64x2.bitmask(reached)
    let changes = (loud ^ ((loud << 1) | before)) & ((1 << lanes) - 1)
    before = loud >> (lanes - 1)
    for (; changes != 0 && first + ctz(changes) < count; changes &= changes - 1) {
      store<i32>(edges + bytesOf<i32>(found++), first + ctz(changes))
    }
  }
  return found
}
