// Turns levels into gains for dynamics processing, in place on f64 values. Vector loops may overwrite one value past
// `count`; having no scalar tail keeps each result independent of its position in a block.
import { bytesOf } from './lib/vector'

const DB_PER_OCTAVE = 6.020599913279624
const ONE_BITS: i64 = 0x3ff0000000000000
const SQRT_HALF_BITS: i64 = 0x3fe6a09e667f3bcd
/** 2^52. Adding a small integer to it puts that integer in the low bits of the f64. */
const WHOLE = 4503599627370496.0
/** Squares of levels within these bounds, and sums of them, are normal and finite. */
const MIN_LEVEL = 1e-140
const MAX_LEVEL = 1e140
/** A smoother this close to its target snaps to it, so that it settles exactly and never decays into denormals. */
const SETTLED = 1e-9

// Coefficients are loaded from tables because V8 rebuilds a vector constant on every loop iteration, which is slower.
/** The series of 2 atanh(s) / s, in powers of s². */
const ATANH_SERIES = memory.data<f64>([2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13])
/** The series of cosh(t) and sinh(t) / t, in powers of t². */
const COSH_SERIES = memory.data<f64>([1, 1.0 / 2, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800])
const SINH_SERIES = memory.data<f64>([1, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880])

/** c0 + c1 × x, from the two coefficients at `series`. */
function linear(series: usize, x: v128): v128 {
  return f64x2.add(v128.load64_splat(series), f64x2.mul(v128.load64_splat(series, 8), x))
}

function plusProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c))
}

function within(values: v128, low: f64, high: f64): v128 {
  return f64x2.pmin(f64x2.pmax(values, f64x2.splat(low)), f64x2.splat(high))
}

export function raiseToMagnitudes(peaks: usize, levels: usize, count: i32): void {
  for (let at: usize = 0, end = bytesOf<f64>(count); at < end; at += 16) {
    v128.store(peaks + at, f64x2.pmax(v128.load(peaks + at), f64x2.abs(v128.load(levels + at))))
  }
}

export function addLevelSquares(powers: usize, levels: usize, count: i32): void {
  for (let at: usize = 0, end = bytesOf<f64>(count); at < end; at += 16) {
    const size = within(f64x2.abs(v128.load(levels + at)), MIN_LEVEL, MAX_LEVEL)
    v128.store(powers + at, f64x2.add(v128.load(powers + at), f64x2.mul(size, size)))
  }
}

/** factor × log10(x), with zero read as 1e-300. For x = 2^e × m and s = (m - 1) / (m + 1), ln m is 2 atanh s. */
export function levelsToDecibels(values: usize, count: i32, factor: f64): void {
  const ones = f64x2.splat(1)
  const factors = f64x2.splat(factor / Math.LN10)
  for (const end = values + bytesOf<f64>(count); values < end; values += 16) {
    const x = f64x2.pmax(v128.load(values), f64x2.splat(1e-300))
    const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(ONE_BITS - SQRT_HALF_BITS)), 52)
    const exponent = f64x2.sub(v128.or(biased, f64x2.splat(WHOLE)), f64x2.splat(WHOLE + 1023))
    const mantissa = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), i64x2.splat(ONE_BITS))
    const s = f64x2.div(f64x2.sub(mantissa, ones), f64x2.add(mantissa, ones))
    const square = f64x2.mul(s, s)
    const fourth = f64x2.mul(square, square)
    let series = plusProduct(linear(ATANH_SERIES + 32, square), v128.load64_splat(ATANH_SERIES + 48), fourth)
    series = plusProduct(linear(ATANH_SERIES + 16, square), series, fourth)
    series = plusProduct(linear(ATANH_SERIES, square), series, fourth)
    const logarithm = f64x2.add(f64x2.mul(exponent, f64x2.splat(Math.LN2)), f64x2.mul(series, s))
    v128.store(values, f64x2.add(f64x2.mul(logarithm, factors), f64x2.splat(0)))
  }
}

/** Levels in dB to reductions in dB. `side` is 1 to act above the threshold and -1 below. */
export function decibelsToReductions(
  values: usize,
  count: i32,
  threshold: f64,
  side: f64,
  slope: f64,
  knee: f64,
  range: f64,
): void {
  const halfKnees = f64x2.splat(knee / 2)
  const curvatures = f64x2.splat(knee > 1e-300 ? 0.5 / knee : 0)
  for (const end = values + bytesOf<f64>(count); values < end; values += 16) {
    const past = f64x2.mul(f64x2.sub(v128.load(values), f64x2.splat(threshold)), f64x2.splat(side))
    const inKnee = within(f64x2.add(past, halfKnees), 0, knee)
    const beyondKnee = f64x2.pmax(f64x2.splat(0), f64x2.sub(past, halfKnees))
    const excess = f64x2.add(f64x2.mul(f64x2.mul(inKnee, inKnee), curvatures), beyondKnee)
    v128.store(values, f64x2.pmin(f64x2.mul(excess, f64x2.splat(slope)), f64x2.splat(range)))
  }
}

/** 10^(-x / 20) for x of zero or more, as a whole power of two times the series of e^t. Zero gives exactly 1. */
export function reductionsToGains(values: usize, count: i32): void {
  const rounder = f64x2.splat(WHOLE + 1023)
  for (const end = values + bytesOf<f64>(count); values < end; values += 16) {
    const octaves = f64x2.pmax(f64x2.mul(v128.load(values), f64x2.splat(-1 / DB_PER_OCTAVE)), f64x2.splat(-1021))
    const biased = f64x2.add(octaves, rounder)
    const t = f64x2.mul(f64x2.sub(octaves, f64x2.sub(biased, rounder)), f64x2.splat(Math.LN2))
    const square = f64x2.mul(t, t)
    const fourth = f64x2.mul(square, square)
    let even = plusProduct(linear(COSH_SERIES + 16, square), linear(COSH_SERIES + 32, square), fourth)
    even = plusProduct(linear(COSH_SERIES, square), even, fourth)
    let odd = plusProduct(linear(SINH_SERIES + 16, square), v128.load64_splat(SINH_SERIES + 32), fourth)
    odd = plusProduct(linear(SINH_SERIES, square), odd, fourth)
    v128.store(values, f64x2.mul(f64x2.add(even, f64x2.mul(odd, t)), i64x2.shl(biased, 52)))
  }
}

function join(a: v128, b: v128, isSum: bool): v128 {
  return isSum ? f64x2.add(a, b) : f64x2.pmax(a, b)
}

/**
 * A sliding sum or maximum by van Herk's method: each window combines a suffix of one chunk of `width` values with a
 * prefix of the next. The cost does not depend on the width, and sums do not drift. `state` starts as zeros and holds
 * the position in the chunk, the prefix so far, and `width` + 1 slots. The current chunk's values replace the previous
 * chunk's suffixes in the slots as those are used.
 */
function slide(values: usize, count: i32, width: i32, state: usize, isSum: bool): void {
  const slots = state + 16
  const slotsEnd = slots + bytesOf<f64>(width)
  let slot = slots + <usize>load<f64>(state)
  let head = v128.load64_zero(state, 8)
  for (const end = values + bytesOf<f64>(count); values < end;) {
    for (const stop = min(end, values + (slotsEnd - slot)); values < stop; values += 8, slot += 8) {
      const value = v128.load64_zero(values)
      head = join(head, value, isSum)
      v128.store64_lane(values, join(head, v128.load64_zero(slot, 8), isSum), 0)
      v128.store64_lane(slot, value, 0)
    }
    if (slot < slotsEnd) break
    head = f64x2.splat(0)
    for (let tail = head; slot > slots;) {
      slot -= 8
      tail = join(tail, v128.load64_zero(slot), isSum)
      v128.store64_lane(slot, tail, 0)
    }
  }
  store<f64>(state, <f64>(slot - slots))
  v128.store64_lane(state + 8, head, 0)
}

/** The maximum of the last `width` values, which must not be negative. */
export function trailingMaxima(values: usize, count: i32, width: i32, state: usize): void {
  slide(values, count, width, state, false)
}

export function trailingSums(values: usize, count: i32, width: i32, state: usize): void {
  slide(values, count, width, state, true)
}

/** A one-pole smoother. Each frame, its distance from the input is multiplied by `rising` or `falling`. */
export function followValues(values: usize, count: i32, rising: f64, falling: f64, state: usize): void {
  let smooth = load<f64>(state)
  for (const end = values + bytesOf<f64>(count); values < end; values += 8) {
    const target = load<f64>(values)
    if (smooth > target + SETTLED) smooth = falling * smooth + (1 - falling) * target
    else if (smooth < target - SETTLED) smooth = rising * smooth + (1 - rising) * target
    else smooth = target
    store<f64>(values, smooth)
  }
  store<f64>(state, smooth)
}
