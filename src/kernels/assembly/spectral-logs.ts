// Logarithms of many values, two at a time and in f64 whatever T is.
import { bytesOf, loadPairAsF64, sumOfF64Lanes } from './lib/vector'

const ONE_BITS: i64 = 0x3ff0000000000000
const ROOT_HALF_BITS: i64 = 0x3fe6a09e667f3bcd
const FRACTION_MASK: i64 = 0x000fffffffffffff
/** The bits of 2^52. An integer placed in its low bits gives the f64 2^52 + that integer. */
const COUNTING_BITS: i64 = 0x4330000000000000
const COUNTING_BASE: f64 = 4503599627370496

function horner(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient))
}

/** The natural logs of positive normal numbers, as m × 2^e with m near 1, where ln m = 2 atanh((m - 1) / (m + 1)). */
function naturalLogs<T>(values: v128): v128 {
  const shifted = i64x2.add(values, i64x2.splat(ONE_BITS - ROOT_HALF_BITS))
  const biased = v128.or(i64x2.shr_u(shifted, 52), i64x2.splat(COUNTING_BITS))
  const exponent = f64x2.sub(biased, f64x2.splat(COUNTING_BASE + 1023))
  const near = i64x2.add(v128.and(shifted, i64x2.splat(FRACTION_MASK)), i64x2.splat(ROOT_HALF_BITS))
  const ratio = f64x2.div(f64x2.sub(near, f64x2.splat(1)), f64x2.add(near, f64x2.splat(1)))
  const square = f64x2.mul(ratio, ratio)
  let sum = f64x2.splat(2.0 / 9)
  if (sizeof<T>() == 8) {
    sum = horner(horner(horner(f64x2.splat(2.0 / 19), square, 2.0 / 17), square, 2.0 / 15), square, 2.0 / 13)
    sum = horner(horner(sum, square, 2.0 / 11), square, 2.0 / 9)
  }
  sum = horner(horner(horner(horner(sum, square, 2.0 / 7), square, 2.0 / 5), square, 2.0 / 3), square, 2)
  return f64x2.add(f64x2.mul(exponent, f64x2.splat(Math.LN2)), f64x2.mul(sum, ratio))
}

/**
 * In place, `perDecade` × log10(value / reference). Both are first raised to at least `least`, and the result is at
 * most `range` below the result for `peak`. May write one value past the end.
 */
export function toDecibels<T>(
  values: usize,
  count: i32,
  least: f64,
  perDecade: f64,
  reference: f64,
  peak: f64,
  range: f64,
): void {
  const leasts = f64x2.splat(least)
  const factors = f64x2.splat(perDecade * Math.LOG10E)
  const offsets = naturalLogs<T>(f64x2.splat(max(least, reference)))
  const peaks = f64x2.mul(f64x2.sub(naturalLogs<T>(f64x2.splat(max(least, peak))), offsets), factors)
  const floors = f64x2.sub(peaks, f64x2.splat(range))
  for (const end = values + bytesOf<T>(count); values < end; values += 2 * sizeof<T>()) {
    const logs = naturalLogs<T>(f64x2.pmax(loadPairAsF64<T>(values), leasts))
    const levels = f64x2.pmax(f64x2.mul(f64x2.sub(logs, offsets), factors), floors)
    if (sizeof<T>() == 4) v128.store64_lane(values, f32x4.demote_f64x2_zero(levels), 0)
    else v128.store(values, levels)
  }
}

/** The sum of the natural logarithms of positive normal numbers. */
export function sumOfLogs<T>(values: usize, count: i32): f64 {
  let sums = f64x2.splat(0)
  for (const end = values + bytesOf<T>(count & ~1); values < end; values += 2 * sizeof<T>()) {
    sums = f64x2.add(sums, naturalLogs<T>(loadPairAsF64<T>(values)))
  }
  return sumOfF64Lanes(sums) + (count & 1 ? Math.log(<f64>load<T>(values)) : 0)
}
