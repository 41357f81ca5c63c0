// Fits a linear predictor to a block of i32 samples, by the autocorrelation method.

export const MAX_ORDER = 8

const CORRELATION = memory.data(8 * (MAX_ORDER + 1), 16)
/** Row `m` holds the f64 predictor of order `m + 1`. */
const PREDICTORS = memory.data(8 * MAX_ORDER * MAX_ORDER, 16)

/** `windowed` holds `count` + 16 f64s. The first and last quarters are tapered. */
function correlate(samples: usize, count: i32, windowed: usize): void {
  const slope = 4.0 / count
  for (let i = 0; i < count; i++) {
    const edge = <f64>min(i + 1, count - i) * slope
    const weight = edge < 1 ? edge * edge * (3 - 2 * edge) : 1
    store<f64>(windowed + (i << 3), <f64>load<i32>(samples + (i << 2)) * weight)
  }
  const end = windowed + (count << 3)
  memory.fill(end, 0, 128)
  for (let lag = 0; lag <= MAX_ORDER; lag++) {
    let low = f64x2.splat(0)
    let high = low
    for (let at = windowed, later = at + (lag << 3); at < end; at += 32, later += 32) {
      low = f64x2.add(low, f64x2.mul(v128.load(at), v128.load(later)))
      high = f64x2.add(high, f64x2.mul(v128.load(at, 16), v128.load(later, 16)))
    }
    low = f64x2.add(low, high)
    store<f64>(CORRELATION + (lag << 3), f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1))
  }
}

function cell(row: i32, column: i32): usize {
  return PREDICTORS + ((row * MAX_ORDER + column) << 3)
}

/** Runs the Levinson-Durbin recursion, and gives the order that promises the fewest bits, or 0. */
export function fitPredictor(samples: usize, count: i32, bitsPerOrder: i32, work: usize): i32 {
  correlate(samples, count, work)
  let error = load<f64>(CORRELATION)
  let best = 0
  let fewestBits = Infinity
  for (let m = 0; m < MAX_ORDER && error > 0; m++) {
    let reflection = load<f64>(CORRELATION + ((m + 1) << 3))
    for (let j = 0; j < m; j++) reflection -= load<f64>(cell(m - 1, j)) * load<f64>(CORRELATION + ((m - j) << 3))
    reflection /= error
    for (let j = 0; j < m; j++) {
      store<f64>(cell(m, j), load<f64>(cell(m - 1, j)) - reflection * load<f64>(cell(m - 1, m - 1 - j)))
    }
    store<f64>(cell(m, m), reflection)
    error *= 1 - reflection * reflection
    const bits = 0.5 * count * Math.log2(error) + <f64>(m * bitsPerOrder)
    if (bits < fewestBits) {
      fewestBits = bits
      best = m + 1
    }
  }
  return best
}

/** Writes the fitted predictor as i32s of `precision` bits, and gives their shift, or -1 if they are too large. */
export function quantizePredictor(order: i32, precision: i32, target: usize): i32 {
  const top = <f64>((1 << (precision - 1)) - 1)
  let largest = 0.0
  for (let j = 0; j < order; j++) largest = max(largest, abs(load<f64>(cell(order - 1, j))))
  let shift = 15
  while (shift >= 0 && !(largest * <f64>(1 << shift) <= top - 1)) shift--
  // Carry each coefficient's rounding error into the next.
  for (let j = 0, owed = 0.0; j < order && shift >= 0; j++) {
    owed += load<f64>(cell(order - 1, j)) * <f64>(1 << shift)
    store<i32>(target + (j << 2), <i32>nearest(owed))
    owed -= nearest(owed)
  }
  return shift
}
