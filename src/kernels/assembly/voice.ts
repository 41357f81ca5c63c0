// The loops of the voice detector: the fine structure of a spectrum, and the layers of its network.
import { bytesOf, sumOfF64Lanes } from './lib/vector'

/**
 * Each of `count` f64 magnitudes over the mean of those within `reach` of it, less 1, which leaves the harmonics and
 * takes out the envelope. `least` is added to both, so that magnitudes far under it give 0.
 */
export function spectralRipple(magnitudes: usize, target: usize, count: i32, reach: i32, least: f64): void {
  let total: f64 = 0
  for (let bin = 0; bin < reach; bin++) total += load<f64>(magnitudes + bytesOf<f64>(bin))
  for (let bin = 0; bin < count; bin++) {
    if (bin + reach < count) total += load<f64>(magnitudes + bytesOf<f64>(bin + reach))
    if (bin > reach) total -= load<f64>(magnitudes + bytesOf<f64>(bin - reach - 1))
    const width = <f64>(min(count - 1, bin + reach) - max(0, bin - reach) + 1)
    const magnitude = load<f64>(magnitudes + bytesOf<f64>(bin))
    store<f64>(target + bytesOf<f64>(bin), ((magnitude + least) * width) / (total + least * width) - 1)
  }
}

/** The mean product of two runs of f64 values, of an even length. */
export function meanRippleProduct(first: usize, second: usize, count: i32): f64 {
  let sums = f64x2.splat(0)
  for (let at: usize = 0, end = bytesOf<f64>(count); at < end; at += 16) {
    sums = f64x2.add(sums, f64x2.mul(v128.load(first + at), v128.load(second + at)))
  }
  return sumOfF64Lanes(sums) / <f64>count
}

/** The 24 f32 units of a layer, which fill six vectors. */
const UNIT_BYTES: usize = 96

function addRectified(target: usize, sums: v128): void {
  v128.store(target, f32x4.add(v128.load(target), f32x4.pmax(sums, f32x4.splat(0))))
}

/**
 * A dilated convolution over `rows` rows of `width` f32 values. Row i of `target` has 24 units, and gains the positive
 * part of a weighted sum of the rows i, i + `dilation` and so on, `taps` in all. `weights` holds the 24 biases, then 24
 * weights for each value of each tap.
 */
export function addVoiceLayer(
  source: usize,
  target: usize,
  rows: i32,
  width: i32,
  taps: i32,
  dilation: i32,
  weights: usize,
): void {
  const rowBytes = bytesOf<f32>(width)
  for (let row = 0; row < rows; row++, source += rowBytes, target += UNIT_BYTES) {
    let a = v128.load(weights)
    let b = v128.load(weights, 16)
    let c = v128.load(weights, 32)
    let d = v128.load(weights, 48)
    let e = v128.load(weights, 64)
    let f = v128.load(weights, 80)
    let weight = weights + UNIT_BYTES
    for (let tap = 0; tap < taps; tap++) {
      let at = source + <usize>(tap * dilation) * rowBytes
      for (const end = at + rowBytes; at < end; at += 4, weight += UNIT_BYTES) {
        const value = v128.load32_splat(at)
        a = f32x4.add(a, f32x4.mul(value, v128.load(weight)))
        b = f32x4.add(b, f32x4.mul(value, v128.load(weight, 16)))
        c = f32x4.add(c, f32x4.mul(value, v128.load(weight, 32)))
        d = f32x4.add(d, f32x4.mul(value, v128.load(weight, 48)))
        e = f32x4.add(e, f32x4.mul(value, v128.load(weight, 64)))
        f = f32x4.add(f, f32x4.mul(value, v128.load(weight, 80)))
      }
    }
    addRectified(target, a)
    addRectified(target + 16, b)
    addRectified(target + 32, c)
    addRectified(target + 48, d)
    addRectified(target + 64, e)
    addRectified(target + 80, f)
  }
}
