// Element by element, in place on the first buffer.
import { bytesOf, vectorBytesOf } from './lib/vector'

export function scale<T>(levels: usize, count: i32, factor: T): void {
  const factors = v128.splat<T>(factor)
  const end = levels + bytesOf<T>(count)
  for (const pairsEnd = levels + (bytesOf<T>(count) & ~31); levels < pairsEnd; levels += 32) {
    v128.store(levels, v128.mul<T>(v128.load(levels), factors))
    v128.store(levels, v128.mul<T>(v128.load(levels, 16), factors), 16)
  }
  for (; levels < end; levels += sizeof<T>()) store<T>(levels, load<T>(levels) * factor)
}

/** (x - offset) / divisor * factor + bias. A true division sends x = offset + divisor to exactly factor + bias. */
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

/** NaN passes through, so that storing it still fails. */
export function clamp<T>(levels: usize, count: i32, low: T, high: T): void {
  const lows = v128.splat<T>(low)
  const highs = v128.splat<T>(high)
  const end = levels + bytesOf<T>(count)
  for (const vectorsEnd = levels + vectorBytesOf<T>(count); levels < vectorsEnd; levels += 16) {
    v128.store(levels, v128.pmin<T>(v128.pmax<T>(v128.load(levels), lows), highs))
  }
  for (; levels < end; levels += sizeof<T>()) store<T>(levels, min<T>(max<T>(load<T>(levels), low), high))
}

/** x * gain. Adding zero turns the -0 of a negative level times zero into plain silence. */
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
  const weights = v128.splat<T>(weight)
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count); at < end; at += 16) {
    v128.store(levels + at, v128.add<T>(v128.load(levels + at), v128.mul<T>(v128.load(other + at), weights)))
  }
  for (; at < bytesOf<T>(count); at += sizeof<T>())
    store<T>(levels + at, load<T>(levels + at) + load<T>(other + at) * weight)
}
