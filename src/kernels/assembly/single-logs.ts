// Logarithms in f32 arithmetic, four at a time.
import { bytesOf } from './lib/vector'

// Loaded from memory, these stay in registers. As literals, V8 would build each anew in every round of the loop.
const FLOATS = memory.data<f32>([<f32>Math.SQRT1_2, 1, <f32>Math.LN2, 2, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9])

/**
 * In place, the natural logarithms of finite values that are first raised to `least`, a normal number. Each is m × 2^e
 * with m near 1, where ln m = 2 atanh((m - 1) / (m + 1)). May write three values past the end.
 */
export function singleLogs(values: usize, count: i32, least: f32): void {
  const leasts = f32x4.splat(least)
  const rootHalf = v128.load32_splat(FLOATS)
  const ones = v128.load32_splat(FLOATS, 4)
  const ln2 = v128.load32_splat(FLOATS, 8)
  const first = v128.load32_splat(FLOATS, 12)
  const third = v128.load32_splat(FLOATS, 16)
  const fifth = v128.load32_splat(FLOATS, 20)
  const seventh = v128.load32_splat(FLOATS, 24)
  const ninth = v128.load32_splat(FLOATS, 28)
  for (const end = values + bytesOf<f32>(count); values < end; values += 16) {
    const value = f32x4.pmax(v128.load(values), leasts)
    const exponent = i32x4.shr_s(i32x4.sub(value, rootHalf), 23)
    const near = i32x4.sub(value, i32x4.shl(exponent, 23))
    const ratio = f32x4.div(f32x4.sub(near, ones), f32x4.add(near, ones))
    const square = f32x4.mul(ratio, ratio)
    let sum = f32x4.add(f32x4.mul(ninth, square), seventh)
    sum = f32x4.add(f32x4.mul(sum, square), fifth)
    sum = f32x4.add(f32x4.mul(sum, square), third)
    sum = f32x4.add(f32x4.mul(sum, square), first)
    v128.store(values, f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(exponent), ln2), f32x4.mul(sum, ratio)))
  }
}
