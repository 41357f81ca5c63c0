// Reductions of one spectrum: filter banks, moments and other sums.
import { add, mul } from './lib/complex'
import { bytesOf, loadPairAsF64, sumOfF64Lanes } from './lib/vector'

function sumOfLanes<T>(lanes: v128): T {
  if (sizeof<T>() == 8) return <T>sumOfF64Lanes(lanes)
  const halves = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 2, 3))
  return <T>(f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1))
}

/**
 * A sparse matrix times `count` values. Each row is a run of weights, padded with zeros to a multiple of 32 bytes;
 * `runs` holds where each starts and ends among the values, in bytes. The 32 bytes after the values are cleared.
 */
export function applyBank<T>(values: usize, count: i32, runs: usize, weights: usize, target: usize, rows: i32): void {
  const zeros = v128.splat<T>(0)
  v128.store(values + bytesOf<T>(count), zeros)
  v128.store(values + bytesOf<T>(count), zeros, 16)
  for (const last = target + bytesOf<T>(rows); target < last; target += sizeof<T>(), runs += 8) {
    let first = zeros
    let second = zeros
    for (let at = values + load<u32>(runs), end = values + load<u32>(runs, 4); at < end; at += 32, weights += 32) {
      first = add<T>(first, mul<T>(v128.load(at), v128.load(weights)))
      second = add<T>(second, mul<T>(v128.load(at, 16), v128.load(weights, 16)))
    }
    store<T>(target, sumOfLanes<T>(add<T>(first, second)))
  }
}

/** The sum of each value times its index's distance from `center`, or times the square of that. */
export function binMoment<T>(values: usize, count: i32, center: f64, squared: bool): f64 {
  let sums = f64x2.splat(0)
  let indices = f64x2(0, 1)
  for (const end = values + bytesOf<T>(count & ~1); values < end; values += 2 * sizeof<T>()) {
    const distances = f64x2.sub(indices, f64x2.splat(center))
    sums = f64x2.add(sums, f64x2.mul(loadPairAsF64<T>(values), squared ? f64x2.mul(distances, distances) : distances))
    indices = f64x2.add(indices, f64x2.splat(2))
  }
  const distance = <f64>(count - 1) - center
  return sumOfF64Lanes(sums) + (count & 1 ? <f64>load<T>(values) * (squared ? distance * distance : distance) : 0)
}

/** The first index at which the running sum reaches `level`, or else the last. */
export function binReaching<T>(values: usize, count: i32, level: f64): i32 {
  let sum: f64 = 0
  for (let index = 0; index < count; index++) {
    sum += <f64>load<T>(values + bytesOf<T>(index))
    if (sum >= level) return index
  }
  return count - 1
}

/** The mean of the `size` largest values, or with a `sign` of -1 the smallest. `heap` has room for `size` + 1. */
export function meanOfExtremes<T>(values: usize, count: i32, size: i32, sign: T, heap: usize): f64 {
  for (let node = 0; node < size; node++) store<T>(heap + bytesOf<T>(node), <T>-Infinity)
  store<T>(heap + bytesOf<T>(size), <T>Infinity)
  for (const end = values + bytesOf<T>(count); values < end; values += sizeof<T>()) {
    const value = load<T>(values) * sign
    if (value <= load<T>(heap)) continue
    let node = 0
    for (let child = 1; child < size; node = child, child = 2 * child + 1) {
      child += i32(load<T>(heap + bytesOf<T>(child + 1)) < load<T>(heap + bytesOf<T>(child)))
      const lesser = load<T>(heap + bytesOf<T>(child))
      if (lesser >= value) break
      store<T>(heap + bytesOf<T>(node), lesser)
    }
    store<T>(heap + bytesOf<T>(node), value)
  }
  let sum: f64 = 0
  for (let node = 0; node < size; node++) sum += <f64>load<T>(heap + bytesOf<T>(node))
  return (sum * <f64>sign) / <f64>size
}
