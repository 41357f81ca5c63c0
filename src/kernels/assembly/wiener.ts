import { bytesOf } from './lib/vector'

/** snr / (1 + snr), in a form that gives 1 for an infinite ratio. */
function wienerGain(snr: v128): v128 {
  const ones = f64x2.splat(1)
  return f64x2.sub(ones, f64x2.div(ones, f64x2.add(ones, snr)))
}

/**
 * Scales each bin of an f64 spectrum by a Wiener gain of at least `floor`. `noise` holds powers above zero. `clean` holds
 * the power of the signal in the window before, which has the share `memory` in the first guess at this one's, and is
 * updated. May write one value past the ends.
 */
export function suppressNoise(
  re: usize,
  im: usize,
  noise: usize,
  clean: usize,
  count: i32,
  memory: f64,
  floor: f64,
): void {
  for (let at: usize = 0, end = bytesOf<f64>(count); at < end; at += 16) {
    const x = v128.load(re + at)
    const y = v128.load(im + at)
    const noisePower = v128.load(noise + at)
    const power = f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y))
    const excess = f64x2.pmax(f64x2.sub(power, noisePower), f64x2.splat(0))
    const remembered = f64x2.mul(v128.load(clean + at), f64x2.splat(memory))
    const guess = f64x2.add(remembered, f64x2.mul(excess, f64x2.splat(1 - memory)))
    const firstGain = wienerGain(f64x2.div(guess, noisePower))
    const cleanPower = f64x2.mul(f64x2.mul(firstGain, firstGain), power)
    v128.store(clean + at, cleanPower)
    // The first guess lags a window behind. A second step, from this window alone, makes up for that.
    const gain = f64x2.pmax(wienerGain(f64x2.div(cleanPower, noisePower)), f64x2.splat(floor))
    v128.store(re + at, f64x2.mul(x, gain))
    v128.store(im + at, f64x2.mul(y, gain))
  }
}
