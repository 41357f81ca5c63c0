import { sumOfF64Lanes } from './lib/vector'

/** The sum of a × b, over f64 values. */
export function sumOfPairProducts(a: usize, b: usize, count: i32): f64 {
  let first = f64x2.splat(0)
  let second = first
  for (; count >= 4; count -= 4, a += 32, b += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(a), v128.load(b)))
    second = f64x2.add(second, f64x2.mul(v128.load(a, 16), v128.load(b, 16)))
  }
  let total = sumOfF64Lanes(f64x2.add(first, second))
  for (; count > 0; count--, a += 8, b += 8) total += load<f64>(a) * load<f64>(b)
  return total
}
