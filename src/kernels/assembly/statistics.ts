// Sums are in f64 whatever T is. Several accumulators run side by side to hide the latency of each addition.
import { bytesOf, countedLanes, loadPairAsF64, sumOfF64Lanes, vectorBytesOf } from './lib/vector'

/** Writes the least and the greatest level to `result`, as two f64. */
export function extremes<T>(levels: usize, count: i32, result: usize): void {
  let low = v128.splat<T>(load<T>(levels))
  let high = low
  const end = levels + bytesOf<T>(count)
  for (const groupsEnd = levels + (bytesOf<T>(count) & ~63); levels < groupsEnd; levels += 64) {
    const a = v128.load(levels)
    const b = v128.load(levels, 16)
    const c = v128.load(levels, 32)
    const d = v128.load(levels, 48)
    low = v128.pmin<T>(low, v128.pmin<T>(v128.pmin<T>(a, b), v128.pmin<T>(c, d)))
    high = v128.pmax<T>(high, v128.pmax<T>(v128.pmax<T>(a, b), v128.pmax<T>(c, d)))
  }
  let least = min<T>(v128.extract_lane<T>(low, 0), v128.extract_lane<T>(low, 1))
  let greatest = max<T>(v128.extract_lane<T>(high, 0), v128.extract_lane<T>(high, 1))
  if (sizeof<T>() == 4) {
    least = min<T>(least, <T>min(f32x4.extract_lane(low, 2), f32x4.extract_lane(low, 3)))
    greatest = max<T>(greatest, <T>max(f32x4.extract_lane(high, 2), f32x4.extract_lane(high, 3)))
  }
  for (; levels < end; levels += sizeof<T>()) {
    least = min<T>(least, load<T>(levels))
    greatest = max<T>(greatest, load<T>(levels))
  }
  store<f64>(result, <f64>least)
  store<f64>(result, <f64>greatest, 8)
}

export function sum<T>(levels: usize, count: i32): f64 {
  let a = f64x2.splat(0)
  let b = a
  const end = levels + bytesOf<T>(count)
  for (const groupsEnd = levels + bytesOf<T>(count & ~7); levels < groupsEnd; levels += 8 * sizeof<T>()) {
    a = f64x2.add(a, f64x2.add(loadPairAsF64<T>(levels), loadPairAsF64<T>(levels + 2 * sizeof<T>())))
    b = f64x2.add(b, f64x2.add(loadPairAsF64<T>(levels + 4 * sizeof<T>()), loadPairAsF64<T>(levels + 6 * sizeof<T>())))
  }
  let total = sumOfF64Lanes(f64x2.add(a, b))
  for (; levels < end; levels += sizeof<T>()) total += <f64>load<T>(levels)
  return total
}

function squareAt<T>(at: usize): v128 {
  const pair = loadPairAsF64<T>(at)
  return f64x2.mul(pair, pair)
}

function sumOfPlainSquares<T>(levels: usize, count: i32): f64 {
  let first = f64x2.splat(0)
  let second = first
  const step: usize = 2 * sizeof<T>()
  for (const end = levels + bytesOf<T>(count); levels < end; levels += 8 * step) {
    const a = f64x2.add(squareAt<T>(levels), squareAt<T>(levels + step))
    const b = f64x2.add(squareAt<T>(levels + 2 * step), squareAt<T>(levels + 3 * step))
    const c = f64x2.add(squareAt<T>(levels + 4 * step), squareAt<T>(levels + 5 * step))
    const d = f64x2.add(squareAt<T>(levels + 6 * step), squareAt<T>(levels + 7 * step))
    first = f64x2.add(first, f64x2.add(a, b))
    second = f64x2.add(second, f64x2.add(c, d))
  }
  return sumOfF64Lanes(f64x2.add(first, second))
}

/** The sum of (x - center)². */
export function sumOfSquares<T>(levels: usize, count: i32, center: f64): f64 {
  if (center == 0 && count % 16 == 0) return sumOfPlainSquares<T>(levels, count)
  const centers = f64x2.splat(center)
  let first = f64x2.splat(0)
  let second = first
  const end = levels + bytesOf<T>(count)
  for (const groupsEnd = levels + bytesOf<T>(count & ~7); levels < groupsEnd; levels += 8 * sizeof<T>()) {
    const a = f64x2.sub(loadPairAsF64<T>(levels), centers)
    const b = f64x2.sub(loadPairAsF64<T>(levels + 2 * sizeof<T>()), centers)
    const c = f64x2.sub(loadPairAsF64<T>(levels + 4 * sizeof<T>()), centers)
    const d = f64x2.sub(loadPairAsF64<T>(levels + 6 * sizeof<T>()), centers)
    first = f64x2.add(first, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)))
    second = f64x2.add(second, f64x2.add(f64x2.mul(c, c), f64x2.mul(d, d)))
  }
  let total = sumOfF64Lanes(f64x2.add(first, second))
  for (; levels < end; levels += sizeof<T>()) {
    const distance = <f64>load<T>(levels) - center
    total += distance * distance
  }
  return total
}

/** How many neighbours differ in sign. Zero counts as positive. */
export function signChanges<T>(levels: usize, count: i32): i32 {
  const zeros = v128.splat<T>(0)
  let counter = i32x4.splat(0)
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count - 1); at < end; at += 16) {
    const here = v128.lt<T>(v128.load(levels + at), zeros)
    const next = v128.lt<T>(v128.load(levels + at + sizeof<T>()), zeros)
    counter = i32x4.sub(counter, v128.xor(here, next))
  }
  let total = countedLanes<T>(counter)
  for (; at < bytesOf<T>(count - 1); at += sizeof<T>()) {
    total += i32(load<T>(levels + at) < 0) ^ i32(load<T>(levels + at + sizeof<T>()) < 0)
  }
  return total
}
