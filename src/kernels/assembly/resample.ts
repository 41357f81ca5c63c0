// The inner loops of the resampler's two kinds of stage. See dsp/resample/.
import { add, mul, splat, sub } from './lib/complex'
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

/** One vector of samples, times their weights at `x`. */
function weigh<T>(samples: usize, weights: usize, x: v128): v128 {
  let weight = v128.load(weights, 32)
  if (sizeof<T>() == 8) weight = add<T>(weight, mul<T>(sub<T>(x, splat<T>(2)), v128.load(weights, 48)))
  weight = add<T>(v128.load(weights, 16), mul<T>(sub<T>(x, splat<T>(1)), weight))
  return mul<T>(add<T>(v128.load(weights), mul<T>(x, weight)), v128.load(samples))
}

function weighFour<T>(samples: usize, weights: usize, x: v128, tap: usize): v128 {
  if (sizeof<T>() == 4) return inline.always(weigh<T>(samples + tap * 4, weights + tap * 12, x))
  const first = inline.always(weigh<T>(samples + tap * 8, weights + tap * 32, x))
  return add<T>(first, inline.always(weigh<T>(samples + tap * 8 + 16, weights + tap * 32 + 64, x)))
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
  const phaseBytes = bytesOf<T>(taps) * terms
  const phaseBits = ctz(phases)
  // Fixed point with 48 bits of fraction: adding it up is exact, and 65,536 frames fit.
  const one = <f64>((<i64>1) << 48)
  const stride = <u64>nearest(step * one)
  let position = <u64>nearest(start * one)
  for (const end = target + bytesOf<T>(count); target < end; target += sizeof<T>(), position += stride) {
    const fraction = <i32>((position << (16 + phaseBits)) >> 33)
    const x = v128.splat<T>(<T>fraction * <T>(<f64>(terms - 1) / 2147483648.0))
    const weights = table + <usize>((position << 16) >> (64 - phaseBits)) * phaseBytes
    const at = source + bytesOf<T>(<i32>(position >> 48))
    let sum = inline.always(weighFour<T>(at, weights, x, 0))
    sum = add<T>(sum, inline.always(weighFour<T>(at, weights, x, 4)))
    sum = add<T>(sum, inline.always(weighFour<T>(at, weights, x, 8)))
    sum = add<T>(sum, inline.always(weighFour<T>(at, weights, x, 12)))
    if (taps > 16) sum = add<T>(sum, inline.always(weighFour<T>(at, weights, x, 16)))
    for (let tap = 20; tap < taps; tap += 4) sum = add<T>(sum, inline.always(weighFour<T>(at, weights, x, tap)))
    store<T>(target, sumOfLanes<T>(sum))
  }
}
