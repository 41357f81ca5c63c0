// The inner loops of the resampler's two kinds of stage. See dsp/resample/.
import { add, mul, splat } from './lib/complex'
import { reversed } from './lib/lanes'
import { bytesOf, sumOfF64Lanes } from './lib/vector'

/**
 * Copies one part of a complex spectrum into a spectrum of another size. The `count` frequencies nearest to 0 Hz on
 * either side are scaled by their gains, and the rest become zero.
 */
export function resampleSpectrum<T>(
  source: usize,
  sourceSize: i32,
  target: usize,
  targetSize: i32,
  gains: usize,
  count: i32,
): void {
  const kept = bytesOf<T>(count)
  const sourceEnd = source + bytesOf<T>(sourceSize)
  const targetEnd = target + bytesOf<T>(targetSize)
  store<T>(target, load<T>(source) * load<T>(gains))
  for (let step: usize = 0; step < kept; step += 16) {
    const at = min(step, kept - 16)
    const gain = v128.load(gains + at, sizeof<T>())
    v128.store(target + at, mul<T>(v128.load(source + at, sizeof<T>()), gain), sizeof<T>())
    v128.store(targetEnd - 16 - at, mul<T>(v128.load(sourceEnd - 16 - at), reversed<T>(gain)))
  }
  memory.fill(target + kept + sizeof<T>(), 0, bytesOf<T>(targetSize - 2 * count - 1))
}

function sumOfLanes<T>(lanes: v128): T {
  if (sizeof<T>() == 8) return <T>sumOfF64Lanes(lanes)
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 2, 3))
  return <T>(f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1))
}

/**
 * Writes `count` values, each a weighted sum of the `taps` from source position `start` + i × `step` on. The weights
 * depend on the position's fraction. For each of `phases` equal spans of it, and each vector of taps, the table holds a
 * polynomial in Newton's form through evenly spaced points: three for f32, four for f64.
 */
export function resampleInterpolate<T>(
  source: usize,
  target: usize,
  count: i32,
  start: f64,
  step: f64,
  table: usize,
  taps: i32,
  phases: i32,
): void {
  const terms: usize = sizeof<T>() == 4 ? 3 : 4
  const tapBytes = bytesOf<T>(taps)
  const phaseBits = ctz(phases)
  // Fixed point with 48 bits of fraction: adding it up is exact, and 65,536 frames fit.
  const one = <f64>((<i64>1) << 48)
  const stride = <u64>nearest(step * one)
  let position = <u64>nearest(start * one)
  for (const end = target + bytesOf<T>(count); target < end; target += sizeof<T>(), position += stride) {
    const x = splat<T>(<f64>(<i32>((position << (16 + phaseBits)) >> 33)) * (<f64>(terms - 1) / 2147483648.0))
    const xLessOne = v128.sub<T>(x, splat<T>(1))
    const xLessTwo = v128.sub<T>(x, splat<T>(2))
    let weights = table + <usize>((position << 16) >> (64 - phaseBits)) * terms * tapBytes
    let at = source + bytesOf<T>(<i32>(position >> 48))
    const tapsEnd = at + tapBytes
    let sum = i32x4.splat(0)
    do {
      let weight = v128.load(weights, 32)
      if (sizeof<T>() == 8) weight = add<T>(weight, mul<T>(xLessTwo, v128.load(weights, 48)))
      weight = add<T>(v128.load(weights, 16), mul<T>(xLessOne, weight))
      weight = add<T>(v128.load(weights), mul<T>(x, weight))
      sum = add<T>(sum, mul<T>(weight, v128.load(at)))
      weights += terms * 16
      at += 16
    } while (at < tapsEnd)
    store<T>(target, sumOfLanes<T>(sum))
  }
}
