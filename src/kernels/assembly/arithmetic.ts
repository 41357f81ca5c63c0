// Element-wise arithmetic, in place on the first buffer.
import { bytesOf, vectorBytesOf } from './lib/vector'

/** Stores two vectors, and returns bits that are all zero exactly when both are finite. */
function storeChecked<T>(at: usize, first: v128, second: v128): v128 {
  v128.store(at, first)
  v128.store(at, second, 16)
  return v128.or(v128.sub<T>(first, first), v128.sub<T>(second, second))
}

/** x * factor. Returns true if the results are known to be finite, which saves a check. A scalar tail gives false. */
export function scale<T>(levels: usize, count: i32, factor: T): bool {
  const factors = v128.splat<T>(factor)
  let faults = i32x4.splat(0)
  const end = levels + bytesOf<T>(count)
  for (const pairsEnd = levels + (bytesOf<T>(count) & ~31); levels < pairsEnd; levels += 32) {
    faults = v128.or(
      faults,
      storeChecked<T>(levels, v128.mul<T>(v128.load(levels), factors), v128.mul<T>(v128.load(levels, 16), factors)),
    )
  }
  const isFinite = levels == end && !v128.any_true(faults)
  for (; levels < end; levels += sizeof<T>()) store<T>(levels, load<T>(levels) * factor)
  return isFinite
}

/** target = source × factor, with no check of the results. The two are the same array or do not overlap. */
export function scaleInto<T>(source: usize, target: usize, count: i32, factor: T): void {
  const factors = v128.splat<T>(factor)
  const end = source + bytesOf<T>(count)
  for (const groupsEnd = source + (bytesOf<T>(count) & ~63); source < groupsEnd; source += 64, target += 64) {
    v128.store(target, v128.mul<T>(v128.load(source), factors))
    v128.store(target, v128.mul<T>(v128.load(source, 16), factors), 16)
    v128.store(target, v128.mul<T>(v128.load(source, 32), factors), 32)
    v128.store(target, v128.mul<T>(v128.load(source, 48), factors), 48)
  }
  for (; source < end; source += sizeof<T>(), target += sizeof<T>()) store<T>(target, load<T>(source) * factor)
}

/** (x - offset) / divisor * factor + bias. A true division maps x = offset + divisor to exactly factor + bias. */
export function remap<T>(levels: usize, count: i32, offset: T, divisor: T, factor: T, bias: T): void {
  const offsets = v128.splat<T>(offset)
  const divisors = v128.splat<T>(divisor)
  const factors = v128.splat<T>(factor)
  const biases = v128.splat<T>(bias)
  const end = levels + bytesOf<T>(count)
  for (const vectorsEnd = levels + vectorBytesOf<T>(count); levels < vectorsEnd; levels += 16) {
    const unit = v128.div<T>(v128.sub<T>(v128.load(levels), offsets), divisors)
    v128.store(levels, v128.add<T>(v128.mul<T>(unit, factors), biases))
  }
  for (; levels < end; levels += sizeof<T>()) store<T>(levels, ((load<T>(levels) - offset) / divisor) * factor + bias)
}

/** NaN passes through unchanged, so that the later check for non-finite samples still catches it. */
export function clamp<T>(levels: usize, count: i32, low: T, high: T): void {
  const lows = v128.splat<T>(low)
  const highs = v128.splat<T>(high)
  const end = levels + bytesOf<T>(count)
  for (const vectorsEnd = levels + vectorBytesOf<T>(count); levels < vectorsEnd; levels += 16) {
    v128.store(levels, v128.pmin<T>(v128.pmax<T>(v128.load(levels), lows), highs))
  }
  for (; levels < end; levels += sizeof<T>()) store<T>(levels, min<T>(max<T>(load<T>(levels), low), high))
}

/** x * gain. Adding zero turns -0 (a negative level times zero) into 0. */
export function applyGains<T>(levels: usize, gains: usize, count: i32): void {
  const zeros = v128.splat<T>(0)
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count); at < end; at += 16) {
    v128.store(levels + at, v128.add<T>(v128.mul<T>(v128.load(levels + at), v128.load(gains + at)), zeros))
  }
  for (; at < bytesOf<T>(count); at += sizeof<T>())
    store<T>(levels + at, load<T>(levels + at) * load<T>(gains + at) + 0)
}

/** x + other * weight */
export function addScaled<T>(levels: usize, other: usize, count: i32, weight: T): void {
  blendPair<T>(levels, other, count, <T>1, weight)
}

/** x * ownWeight + other * weight. Returns true if the results are known to be finite, as `scale` does. */
export function blendPair<T>(levels: usize, other: usize, count: i32, ownWeight: T, weight: T): bool {
  let faults = i32x4.splat(0)
  const ownWeights = v128.splat<T>(ownWeight)
  const weights = v128.splat<T>(weight)
  const end = levels + bytesOf<T>(count)
  for (const pairsEnd = levels + (bytesOf<T>(count) & ~31); levels < pairsEnd; levels += 32, other += 32) {
    const first = v128.add<T>(v128.mul<T>(v128.load(levels), ownWeights), v128.mul<T>(v128.load(other), weights))
    const second = v128.add<T>(
      v128.mul<T>(v128.load(levels, 16), ownWeights),
      v128.mul<T>(v128.load(other, 16), weights),
    )
    faults = v128.or(faults, storeChecked<T>(levels, first, second))
  }
  const isFinite = levels == end && !v128.any_true(faults)
  for (; levels < end; levels += sizeof<T>(), other += sizeof<T>())
    store<T>(levels, load<T>(levels) * ownWeight + load<T>(other) * weight)
  return isFinite
}
