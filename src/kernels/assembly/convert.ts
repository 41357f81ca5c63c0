// Between raw samples and levels in full scale. The codes are those of base/dtype.ts.
import { bytesOf, countedLanes, vectorBytesOf } from './lib/vector'

const U8 = 0
const I16 = 1
const I24 = 2
const I32 = 3
const F32 = 4

// 1.5 × 2^23 and 1.5 × 2^52: near these, floats are one apart.
const F32_ROUNDER: f64 = 12582912
const F64_ROUNDER: f64 = 6755399441055744

function fullScaleOf(dtype: i32): f64 {
  return dtype == U8 ? 128 : dtype == I16 ? 32768 : dtype == I24 ? 8388608 : 2147483648
}

/** Four stored integers, widened and centred on zero. */
function loadQuad<S>(at: usize): v128 {
  if (sizeof<S>() == 4) return v128.load(at)
  if (sizeof<S>() == 2) return v128.load16x4_s(at)
  return i32x4.sub(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at))), i32x4.splat(128))
}

function decodeIntegers<S, T>(source: usize, target: usize, count: i32, step: T): void {
  const steps = v128.splat<T>(step)
  const end = source + bytesOf<S>(count)
  const quadsEnd = source + bytesOf<S>(count & ~3)
  // The commonest case, sixteen at a time.
  if (sizeof<S>() == 2 && sizeof<T>() == 4) {
    for (const groupsEnd = source + bytesOf<S>(count & ~15); source < groupsEnd; source += 32, target += 64) {
      v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(source)), steps))
      v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(source, 8)), steps), 16)
      v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(source, 16)), steps), 32)
      v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(source, 24)), steps), 48)
    }
  }
  for (; source < quadsEnd; source += 4 * sizeof<S>()) {
    const quad = loadQuad<S>(source)
    if (sizeof<T>() == 4) {
      v128.store(target, f32x4.mul(f32x4.convert_i32x4_s(quad), steps))
    } else {
      v128.store(target, f64x2.mul(f64x2.convert_low_i32x4_s(quad), steps))
      v128.store(target, f64x2.mul(f64x2.convert_low_i32x4_s(i64x2.shuffle(quad, quad, 1, 1)), steps), 16)
    }
    target += 4 * sizeof<T>()
  }
  for (; source < end; source += sizeof<S>(), target += sizeof<T>()) {
    store<T>(target, <T>(<i32>load<S>(source) - (sizeof<S>() == 1 ? 128 : 0)) * step)
  }
}

function changeWidth<From, To>(source: usize, target: usize, count: i32): void {
  if (sizeof<From>() == sizeof<To>()) {
    memory.copy(target, source, bytesOf<To>(count))
    return
  }
  for (let pairs = count >> 1; pairs > 0; pairs--, source += 2 * sizeof<From>(), target += 2 * sizeof<To>()) {
    if (sizeof<To>() == 8) v128.store(target, f64x2.promote_low_f32x4(v128.load64_zero(source)))
    else v128.store64_lane(target, f32x4.demote_f64x2_zero(v128.load(source)), 0)
  }
  if (count & 1) store<To>(target, <To>load<From>(source))
}

/** Raw samples of any dtype to levels. The two buffers must not overlap. */
export function decode<T>(dtype: i32, source: usize, target: usize, count: i32): void {
  const step = <T>(1 / fullScaleOf(dtype))
  if (dtype == U8) decodeIntegers<u8, T>(source, target, count, step)
  else if (dtype == I16) decodeIntegers<i16, T>(source, target, count, step)
  else if (dtype <= I32) decodeIntegers<i32, T>(source, target, count, step)
  else if (dtype == F32) changeWidth<f32, T>(source, target, count)
  else changeWidth<f64, T>(source, target, count)
}

/** Whether no value is NaN or infinite: x - x has no bit set exactly when x is finite. */
export function allFinite<T>(values: usize, count: i32): bool {
  let bits = i32x4.splat(0)
  const end = values + bytesOf<T>(count)
  for (const groupsEnd = values + (bytesOf<T>(count) & ~63); values < groupsEnd; values += 64) {
    const a = v128.load(values)
    const b = v128.load(values, 16)
    const c = v128.load(values, 32)
    const d = v128.load(values, 48)
    bits = v128.or(
      bits,
      v128.or(v128.or(v128.sub<T>(a, a), v128.sub<T>(b, b)), v128.or(v128.sub<T>(c, c), v128.sub<T>(d, d))),
    )
  }
  for (; values < end; values += sizeof<T>()) if (!isFinite<T>(load<T>(values))) return false
  return !v128.any_true(bits)
}

/** How many levels are not within ±1. NaN is not. */
function countOutside<T>(levels: usize, count: i32): i32 {
  const one = v128.splat<T>(1)
  let inside = i32x4.splat(0)
  let at: usize = 0
  for (const end = vectorBytesOf<T>(count); at < end; at += 16) {
    inside = i32x4.sub(inside, v128.le<T>(v128.abs<T>(v128.load(levels + at)), one))
  }
  let total = countedLanes<T>(inside)
  for (; at < bytesOf<T>(count); at += sizeof<T>()) total += i32(abs<T>(load<T>(levels + at)) <= 1)
  return count - total
}

function encodeIntegers<S, T>(source: usize, target: usize, count: i32, fullScale: f64): void {
  const highest = (fullScale - 1) / fullScale
  const end = target + bytesOf<S>(count)
  // Adding this constant rounds to the dtype's step, ties to even, and leaves the integer in the low bits.
  const rounder = v128.splat<T>(<T>((sizeof<T>() == 4 ? F32_ROUNDER : F64_ROUNDER) / fullScale))
  const low = v128.splat<T>(<T>-1)
  const high = v128.splat<T>(<T>highest)
  // f32 has too few bits for that trick at 24 bits and more, so there the scalar loop does it all.
  const quads = sizeof<T>() == 4 && sizeof<S>() == 4 ? 0 : count >> 2
  for (let i = 0; i < quads; i++, source += 4 * sizeof<T>(), target += 4 * sizeof<S>()) {
    let quad = v128.add<T>(v128.pmin<T>(v128.pmax<T>(v128.load(source), low), high), rounder)
    if (sizeof<T>() == 4) {
      quad = i32x4.sub(quad, rounder)
    } else {
      const next = f64x2.add(f64x2.pmin(f64x2.pmax(v128.load(source, 16), low), high), rounder)
      quad = i32x4.shuffle(quad, next, 0, 2, 4, 6)
    }
    const words = i16x8.narrow_i32x4_s(quad, quad)
    if (sizeof<S>() == 4) v128.store(target, quad)
    else if (sizeof<S>() == 2) v128.store64_lane(target, words, 0)
    else store<u32>(target, i32x4.extract_lane(i8x16.narrow_i16x8_s(words, words), 0) ^ 0x80808080)
  }
  for (; target < end; source += sizeof<T>(), target += sizeof<S>()) {
    const raw = <i32>nearest(min(max(<f64>load<T>(source), -1), highest) * fullScale)
    store<S>(target, <S>(raw + (sizeof<S>() == 1 ? 128 : 0)))
  }
}

/** What `encode` and then `decode` make of levels within ±1, in place. In f32 it serves only `u8` and `i16`. */
export function roundToIntegers<T>(dtype: i32, levels: usize, count: i32): void {
  const fullScale = fullScaleOf(dtype)
  const rounder = <T>((sizeof<T>() == 4 ? F32_ROUNDER : F64_ROUNDER) / fullScale)
  const highest = <T>((fullScale - 1) / fullScale)
  const rounders = v128.splat<T>(rounder)
  const high = v128.splat<T>(highest)
  const end = levels + bytesOf<T>(count)
  for (const vectorsEnd = levels + vectorBytesOf<T>(count); levels < vectorsEnd; levels += 16) {
    v128.store(levels, v128.sub<T>(v128.add<T>(v128.pmin<T>(v128.load(levels), high), rounders), rounders))
  }
  for (; levels < end; levels += sizeof<T>()) store<T>(levels, min<T>(load<T>(levels), highest) + rounder - rounder)
}

/** The commonest case in one pass with no clamp. Its output is right only if it returns true: all were within ±1. */
function tryEncodeI16(source: usize, target: usize, count: i32, rounding: f32): bool {
  const rounder = f32x4.splat(rounding)
  const magnitude = i32x4.splat(i32.MAX_VALUE)
  // As integers, the bits of magnitudes keep their order, with NaN above all.
  let largest = i32x4.splat(0)
  for (const end = source + bytesOf<f32>(count); source < end; source += 32, target += 16) {
    const a = v128.load(source)
    const b = v128.load(source, 16)
    largest = i32x4.max_s(largest, i32x4.max_s(v128.and(a, magnitude), v128.and(b, magnitude)))
    v128.store(
      target,
      i16x8.narrow_i32x4_s(i32x4.sub(f32x4.add(a, rounder), rounder), i32x4.sub(f32x4.add(b, rounder), rounder)),
    )
  }
  return i32x4.all_true(i32x4.le_s(largest, f32x4.splat(1)))
}

/** Levels to raw samples. Returns how many were beyond ±1 and clipped, or -1 if one is not finite. */
export function encode<T>(dtype: i32, source: usize, target: usize, count: i32): i32 {
  if (dtype == F32) {
    changeWidth<T, f32>(source, target, count)
    return allFinite<f32>(target, count) ? 0 : -1
  }
  if (dtype > F32) {
    changeWidth<T, f64>(source, target, count)
    return allFinite<f64>(target, count) ? 0 : -1
  }
  if (sizeof<T>() == 4 && dtype == I16 && count % 8 == 0) {
    if (tryEncodeI16(source, target, count, <f32>(F32_ROUNDER / fullScaleOf(dtype)))) return 0
  }
  const outside = countOutside<T>(source, count)
  if (outside > 0 && !allFinite<T>(source, count)) return -1
  if (dtype == U8) encodeIntegers<u8, T>(source, target, count, fullScaleOf(dtype))
  else if (dtype == I16) encodeIntegers<i16, T>(source, target, count, fullScaleOf(dtype))
  else encodeIntegers<i32, T>(source, target, count, fullScaleOf(dtype))
  return outside
}
