// The loops of ITU-R BS.1770, on f64 levels.
import { bytesOf } from './lib/vector'

/** Adding and subtracting this rounds values under 1e-116 to zero, well before they or their squares are denormal. */
const FLUSH = 1e-100

function flushed(values: v128): v128 {
  return f64x2.sub(f64x2.add(values, f64x2.splat(FLUSH)), f64x2.splat(FLUSH))
}

/**
 * K-weights two channels, one per SIMD lane, and adds their squares to the f64 pair at `state`. Six more pairs follow
 * it: the last two inputs, shelf outputs and high-pass outputs. `filter` is b0, b1, b2, a1, a2 of the shelf, then a1,
 * a2 of the high-pass, whose numerator is 1, -2, 1.
 */
export function addKWeightedSquares(first: usize, second: usize, count: i32, filter: usize, state: usize): void {
  const b0 = v128.load64_splat(filter)
  const b1 = v128.load64_splat(filter, 8)
  const b2 = v128.load64_splat(filter, 16)
  const a1 = v128.load64_splat(filter, 24)
  const a2 = v128.load64_splat(filter, 32)
  const highA1 = v128.load64_splat(filter, 40)
  const highA2 = v128.load64_splat(filter, 48)
  let squares = v128.load(state)
  let x1 = v128.load(state, 16)
  let x2 = v128.load(state, 32)
  let y1 = v128.load(state, 48)
  let y2 = v128.load(state, 64)
  let z1 = v128.load(state, 80)
  let z2 = v128.load(state, 96)
  for (let at: usize = 0, end = bytesOf<f64>(count); at < end; at += 8) {
    const x = flushed(v128.load64_lane(second + at, v128.load64_zero(first + at), 1))
    const fed = f64x2.add(f64x2.add(f64x2.mul(b2, x2), f64x2.mul(b1, x1)), f64x2.mul(b0, x))
    const y = f64x2.sub(f64x2.sub(fed, f64x2.mul(a2, y2)), f64x2.mul(a1, y1))
    const bend = f64x2.sub(f64x2.sub(y, y1), f64x2.sub(y1, y2))
    const z = f64x2.sub(f64x2.sub(bend, f64x2.mul(highA2, z2)), f64x2.mul(highA1, z1))
    squares = f64x2.add(squares, f64x2.mul(z, z))
    x2 = x1
    x1 = x
    y2 = y1
    y1 = y
    z2 = z1
    z1 = z
  }
  v128.store(state, squares)
  v128.store(state, x1, 16)
  v128.store(state, x2, 32)
  v128.store(state, y1, 48)
  v128.store(state, y2, 64)
  v128.store(state, z1, 80)
  v128.store(state, z2, 96)
}

/** Ends a hop: returns the weighted squares of {@link addKWeightedSquares}, clears them, and flushes the filters. */
export function takeKWeightedSquares(state: usize, firstWeight: f64, secondWeight: f64): f64 {
  const squares = load<f64>(state) * firstWeight + load<f64>(state, 8) * secondWeight
  v128.store(state, f64x2.splat(0))
  for (let at = state + 48; at < state + 112; at += 16) v128.store(at, flushed(v128.load(at)))
  return squares
}

/** The points at 1/4 and 3/4 of a sample are even + odd and even - odd, so the larger magnitude is |even| + |odd|. */
function raise(peaks: usize, sample: v128, middle: v128, even: v128, odd: v128): void {
  const between = f64x2.pmax(f64x2.abs(middle), f64x2.add(f64x2.abs(even), f64x2.abs(odd)))
  v128.store(peaks, f64x2.pmax(v128.load(peaks), f64x2.pmax(f64x2.abs(sample), between)))
}

/**
 * Raises `peaks[i]` to the magnitude of `levels[i + reach - 1]` and of the three points interpolated after it (4×
 * oversampling). `taps` holds three weights for each of the `reach` pairs of samples around them. Up to three peaks
 * past `count` are overwritten.
 */
export function raiseToTruePeaks(peaks: usize, levels: usize, count: i32, taps: usize, reach: i32): void {
  const tapsEnd = taps + bytesOf<f64>(3 * reach)
  let center = levels + bytesOf<f64>(reach - 1)
  for (const end = peaks + bytesOf<f64>(count); peaks < end; peaks += 32, center += 32) {
    let middle = f64x2.splat(0)
    let even = middle
    let odd = middle
    let nextMiddle = middle
    let nextEven = middle
    let nextOdd = middle
    for (let tap = taps, before = center, after = center + 8; tap < tapsEnd; tap += 24, before -= 8, after += 8) {
      const middleWeight = v128.load64_splat(tap)
      const evenWeight = v128.load64_splat(tap, 8)
      const oddWeight = v128.load64_splat(tap, 16)
      let early = v128.load(before)
      let late = v128.load(after)
      middle = f64x2.add(middle, f64x2.mul(f64x2.add(early, late), middleWeight))
      even = f64x2.add(even, f64x2.mul(f64x2.add(early, late), evenWeight))
      odd = f64x2.add(odd, f64x2.mul(f64x2.sub(early, late), oddWeight))
      early = v128.load(before, 16)
      late = v128.load(after, 16)
      nextMiddle = f64x2.add(nextMiddle, f64x2.mul(f64x2.add(early, late), middleWeight))
      nextEven = f64x2.add(nextEven, f64x2.mul(f64x2.add(early, late), evenWeight))
      nextOdd = f64x2.add(nextOdd, f64x2.mul(f64x2.sub(early, late), oddWeight))
    }
    raise(peaks, v128.load(center), middle, even, odd)
    raise(peaks + 16, v128.load(center, 16), nextMiddle, nextEven, nextOdd)
  }
}

/**
 * Writes `levels[i + reach - 1]` and the point halfway to the next sample, for `count` values of i (2× oversampling).
 * `taps` holds a weight for each of the `reach` pairs of samples around that point. Up to seven more i are written.
 */
export function doubleSampleRate(levels: usize, target: usize, count: i32, taps: usize, reach: i32): void {
  const tapsEnd = taps + bytesOf<f64>(reach)
  let center = levels + bytesOf<f64>(reach - 1)
  for (const end = target + bytesOf<f64>(2 * count); target < end; target += 128, center += 64) {
    let a = f64x2.splat(0)
    let b = a
    let c = a
    let d = a
    for (let tap = taps, before = center, after = center + 8; tap < tapsEnd; tap += 8, before -= 8, after += 8) {
      const weight = v128.load64_splat(tap)
      a = f64x2.add(a, f64x2.mul(f64x2.add(v128.load(before), v128.load(after)), weight))
      b = f64x2.add(b, f64x2.mul(f64x2.add(v128.load(before, 16), v128.load(after, 16)), weight))
      c = f64x2.add(c, f64x2.mul(f64x2.add(v128.load(before, 32), v128.load(after, 32)), weight))
      d = f64x2.add(d, f64x2.mul(f64x2.add(v128.load(before, 48), v128.load(after, 48)), weight))
    }
    storeInTurn(target, v128.load(center), a)
    storeInTurn(target + 32, v128.load(center, 16), b)
    storeInTurn(target + 64, v128.load(center, 32), c)
    storeInTurn(target + 96, v128.load(center, 48), d)
  }
}

function storeInTurn(target: usize, samples: v128, middles: v128): void {
  v128.store(target, f64x2.shuffle(samples, middles, 0, 2))
  v128.store(target, f64x2.shuffle(samples, middles, 1, 3), 16)
}

/** Raises `peaks[i]` to the larger of `halves[2i]` and `halves[2i + 1]`. One peak past `count` may be overwritten. */
export function raiseToLargerHalves(peaks: usize, halves: usize, count: i32): void {
  for (const end = peaks + bytesOf<f64>(count); peaks < end; peaks += 16, halves += 32) {
    const first = v128.load(halves)
    const second = v128.load(halves, 16)
    const larger = f64x2.pmax(f64x2.shuffle(first, second, 0, 2), f64x2.shuffle(first, second, 1, 3))
    v128.store(peaks, f64x2.pmax(v128.load(peaks), larger))
  }
}
