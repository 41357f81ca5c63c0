// Element-wise division and mu-law companding, in place on the first buffer.
import { bytesOf, vectorBytesOf } from './lib/vector'

/** x / divisor. Adding zero turns -0 into 0. */
export function divideEach<T>(levels: usize, divisors: usize, count: i32): void {
  const zeros = v128.splat<T>(0)
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count); at < end; at += 16) {
    v128.store(levels + at, v128.add<T>(v128.div<T>(v128.load(levels + at), v128.load(divisors + at)), zeros))
  }
  for (; at < bytesOf<T>(count); at += sizeof<T>())
    store<T>(levels + at, load<T>(levels + at) / load<T>(divisors + at) + 0)
}

/** sign(x) ln(1 + mu |x|) / ln(1 + mu) */
export function muCompressEach<T>(levels: usize, count: i32, mu: f64): void {
  const top = Math.log1p(mu)
  for (const end = levels + bytesOf<T>(count); levels < end; levels += sizeof<T>()) {
    const level = <f64>load<T>(levels)
    store<T>(levels, <T>copysign(Math.log1p(mu * abs(level)) / top, level))
  }
}

/** sign(x) ((1 + mu)^|x| - 1) / mu */
export function muExpandEach<T>(levels: usize, count: i32, mu: f64): void {
  const rate = Math.log1p(mu)
  // Equal to mu except for rounding. Dividing by it maps full scale to exactly full scale.
  const top = Math.expm1(rate)
  for (const end = levels + bytesOf<T>(count); levels < end; levels += sizeof<T>()) {
    const level = <f64>load<T>(levels)
    store<T>(levels, <T>copysign(Math.expm1(rate * abs(level)) / top, level))
  }
}
