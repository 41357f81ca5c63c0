// Tables of roots of unity.
import { bytesOf } from './lib/vector'

const FINE_COUNT = 256
const FINE = memory.data(FINE_COUNT * 16, 16)

/** exp(-2πi × turn / period) as [re, im]. The angle is reduced in integers, so multiples of 90° are exact. */
function rootOfUnity(turn: i64, period: i64): v128 {
  const quarters = 4 * (turn % period)
  const quadrant = (quarters + (period >> 1)) / period
  const angle = (<f64>(quarters - quadrant * period) / <f64>period) * (Math.PI / 2)
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  const sign: f64 = quadrant & 2 ? -1 : 1
  return quadrant & 1 ? f64x2(-sign * sin, -sign * cos) : f64x2(sign * cos, -sign * sin)
}

function storeProduct<T>(re: usize, im: usize, a: v128, b: v128): void {
  const straight = f64x2.mul(a, b)
  const crossed = f64x2.mul(a, f64x2.shuffle(b, b, 1, 0))
  store<T>(re, <T>(f64x2.extract_lane(straight, 0) - f64x2.extract_lane(straight, 1)))
  store<T>(im, <T>(f64x2.extract_lane(crossed, 0) + f64x2.extract_lane(crossed, 1)))
}

/**
 * Writes exp(-2πi × k × step / period) for k below `count`, `spacing` values apart. Each is the product of a coarse and
 * a fine root, which adds one rounding error but avoids nearly all calls to sin and cos.
 */
export function fftRoots<T>(re: usize, im: usize, spacing: i32, count: i32, step: i32, period: i32): void {
  for (let k = 0; k < min(count, FINE_COUNT); k++) v128.store(FINE + 16 * k, rootOfUnity(<i64>k * step, period))
  for (let first = 0; first < count; first += FINE_COUNT) {
    const coarse = rootOfUnity(<i64>first * step, period)
    for (let k = 0; k < min(count - first, FINE_COUNT); k++) {
      const at = bytesOf<T>((first + k) * spacing)
      storeProduct<T>(re + at, im + at, coarse, v128.load(FINE + 16 * k))
    }
  }
}

/** Writes `count` fine and `count` coarse roots of period 2 × `size`, as f64 pairs. Their products give every root. */
export function fftChirpRoots(table: usize, count: i32, size: i32): void {
  for (let k = 0; k < count; k++) {
    v128.store(table + 16 * k, rootOfUnity(k, 2 * <i64>size))
    v128.store(table + 16 * (count + k), rootOfUnity(<i64>k * count, 2 * <i64>size))
  }
}

/** Writes Bluestein's chirp, exp(-πi × k² / size), for `count` values of k from `first` on. */
export function fftChirp<T>(
  re: usize,
  im: usize,
  first: i32,
  count: i32,
  size: i32,
  roots: usize,
  rootCount: i32,
): void {
  const period = 2 * size
  let turn = <i32>((<i64>first * first) % period)
  for (let i = 0; i < count; i++) {
    const coarse = turn / rootCount
    const fine = turn - coarse * rootCount
    const at = bytesOf<T>(i)
    storeProduct<T>(re + at, im + at, v128.load(roots + 16 * (rootCount + coarse)), v128.load(roots + 16 * fine))
    turn += 2 * (first + i) + 1
    turn += select(period, 0, turn < 0) - select(period, 0, turn >= period)
  }
}
