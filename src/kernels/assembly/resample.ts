// The inner loops of the resampler: FFT resampling and interpolation. See dsp/resample/.
import { add, mul, splat, sub } from './lib/complex'
import { reversed } from './lib/lanes'
import { bytesOf, sumOfF64Lanes } from './lib/vector'

/**
 * Copies the real or imaginary part of a spectrum into a spectrum of another size. The `count` frequencies nearest to 0
 * Hz on either side are scaled by their gains, and the rest become zero.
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
 * Writes `count` values, each a weighted sum of the `taps` from source position `start` + i × `step` on, with a step
 * below 16. The weights depend on the position's fraction. For each 64th of it, and each vector of taps, the table holds
 * a polynomial in Newton's form through evenly spaced points: three for f32, four for f64.
 */
export function resampleInterpolate<T>(
  source: usize,
  target: usize,
  count: i32,
  start: f64,
  step: f64,
  table: usize,
  taps: i32,
): void {
  const terms: usize = sizeof<T>() == 4 ? 3 : 4
  const tapBytes = bytesOf<T>(taps)
  // Positions are fixed-point with 48 fraction bits, like the bits of an f64 from 16 to 32. Reinterpreting avoids a
  // plain conversion, which V8 would move into the loop.
  const stride = reinterpret<u64>(16 + step) - reinterpret<u64>(16.0)
  let position = <u64>(start * <f64>((<u64>1) << 48))
  for (const end = target + bytesOf<T>(count); target < end; target += sizeof<T>(), position += stride) {
    let weights = table + ((<usize>(position >> 42)) & 63) * (terms * tapBytes)
    let at = source + bytesOf<T>(<i32>(position >> 48))
    const tapsEnd = at + tapBytes
    let samples = v128.load(at)
    let sum0 = mul<T>(samples, v128.load(weights))
    let sum1 = mul<T>(samples, v128.load(weights, 16))
    let sum2 = mul<T>(samples, v128.load(weights, 32))
    let sum3 = sizeof<T>() == 8 ? mul<T>(samples, v128.load(weights, 48)) : samples
    at += 16
    do {
      weights += terms * 16
      samples = v128.load(at)
      sum0 = add<T>(sum0, mul<T>(samples, v128.load(weights)))
      sum1 = add<T>(sum1, mul<T>(samples, v128.load(weights, 16)))
      sum2 = add<T>(sum2, mul<T>(samples, v128.load(weights, 32)))
      if (sizeof<T>() == 8) sum3 = add<T>(sum3, mul<T>(samples, v128.load(weights, 48)))
      at += 16
    } while (at < tapsEnd)
    const fraction = i32x4.splat((<i32>(position >> 11)) & i32.MAX_VALUE)
    const scale = splat<T>(<f64>(terms - 1) / 2147483648.0)
    const x = mul<T>(sizeof<T>() == 4 ? f32x4.convert_i32x4_s(fraction) : f64x2.convert_low_i32x4_s(fraction), scale)
    if (sizeof<T>() == 8) sum2 = add<T>(sum2, mul<T>(sub<T>(x, splat<T>(2)), sum3))
    sum1 = add<T>(sum1, mul<T>(sub<T>(x, splat<T>(1)), sum2))
    store<T>(target, sumOfLanes<T>(add<T>(sum0, mul<T>(x, sum1))))
  }
}
