// Each number is a hash of its seed, stream and position, so any range can be generated independently, in any order.

const GOLDEN_STEP: u64 = 0x9e3779b97f4a7c15

/** The SplitMix64 output function (Steele, Lea and Flood, 2014). */
function scramble(bits: u64): u64 {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb
  return bits ^ (bits >> 31)
}

function counterAt(seed: f64, stream: i32, position: f64): u64 {
  return scramble(scramble(<u64>(<i64>seed) + GOLDEN_STEP) + <u64>stream) + <u64>(<i64>position) * GOLDEN_STEP
}

/** Writes f64 values uniform in [-1, 1). */
export function uniformNoise(target: usize, count: i32, seed: f64, stream: i32, position: f64): void {
  let counter = counterAt(seed, stream, position)
  for (let i = 0; i < count; i++, target += 8, counter += GOLDEN_STEP) {
    store<f64>(target, <f64>((<i64>scramble(counter)) >> 11) * f64.EPSILON)
  }
}

/** Adds triangular noise of ±`step` to f64 levels. No level crosses ±1, so dither never adds clipping. */
export function addDither(levels: usize, count: i32, step: f64, seed: f64, stream: i32, position: f64): void {
  let counter = counterAt(seed, stream, position)
  const unit = step / 4294967296.0
  for (let i = 0; i < count; i++, levels += 8, counter += GOLDEN_STEP) {
    const bits = scramble(counter)
    const level = load<f64>(levels)
    const noisy = level + <f64>(<i64>(bits >> 32) - <i64>(bits & 0xffffffff)) * unit
    if (abs(level) <= 1) store<f64>(levels, noisy > 1 ? 1 : noisy < -1 ? -1 : noisy)
  }
}
