// Branch-free sliding medians of non-negative values, one window per SIMD lane. A window is `size` sorted vectors
// followed by a vector of infinities. It starts as zeros, so the leaving values are zeros until it has filled.
import { bytesOf } from './lib/vector'

/** Swaps one value for another, keeping the order, and gives the median. */
function slide<T>(sorted: usize, size: i32, leaving: v128, entering: v128): v128 {
  let before = v128.splat<T>(0)
  let here = v128.load(sorted)
  for (let at = sorted, end = sorted + 16 * size; at < end; at += 16) {
    const next = v128.load(at, 16)
    const remaining = v128.pmax<T>(here, v128.and(v128.le<T>(leaving, here), next))
    v128.store(at, v128.pmax<T>(before, v128.pmin<T>(remaining, entering)))
    before = remaining
    here = next
  }
  return v128.load(sorted + 16 * (size >> 1))
}

export function clearMedians<T>(windows: usize, windowCount: i32, size: i32): void {
  for (let window = 0; window < windowCount; window++, windows += 16 * (size + 1)) {
    memory.fill(windows, 0, 16 * size)
    v128.store(windows + 16 * size, v128.splat<T>(<T>Infinity))
  }
}

/** One step of `count` separate windows, a vector of them at a time. The arrays hold whole vectors. */
export function slideMedians<T>(
  windows: usize,
  size: i32,
  leaving: usize,
  entering: usize,
  target: usize,
  count: i32,
): void {
  for (let at: usize = 0, end = bytesOf<T>(count); at < end; at += 16, windows += 16 * (size + 1)) {
    v128.store(target + at, slide<T>(windows, size, v128.load(leaving + at), v128.load(entering + at)))
  }
}

/**
 * A median filter along one array. Each SIMD lane computes its own `stretch` consecutive results. `indices` lists the
 * indices of the values, padding included, and `lanes` has room for `stretch` + `size` vectors.
 */
export function medianFilter<T>(
  values: usize,
  indices: usize,
  stretch: i32,
  size: i32,
  window: usize,
  lanes: usize,
  target: usize,
): void {
  const laneCount = 16 >> alignof<T>()
  const steps = stretch + size - 1
  for (let lane = 0; lane < laneCount; lane++) {
    for (let step = 0; step < steps; step++) {
      const index = load<i32>(indices + 4 * (lane * stretch + step))
      store<T>(lanes + 16 * step + bytesOf<T>(lane), load<T>(values + bytesOf<T>(index)))
    }
  }
  clearMedians<T>(window, 1, size)
  let leaving = v128.splat<T>(0)
  for (let step = 0; step < steps; step++) {
    const median = slide<T>(window, size, leaving, v128.load(lanes + 16 * step))
    if (step < size - 1) continue
    // The oldest value is about to leave, so its place can hold the result.
    const oldest = lanes + 16 * (step - size + 1)
    leaving = v128.load(oldest)
    v128.store(oldest, median)
  }
  for (let lane = 0; lane < laneCount; lane++) {
    for (let step = 0; step < stretch; step++) {
      store<T>(target + bytesOf<T>(lane * stretch + step), load<T>(lanes + 16 * step + bytesOf<T>(lane)))
    }
  }
}
