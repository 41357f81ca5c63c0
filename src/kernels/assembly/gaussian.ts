// The Box-Muller transform, two pairs at a time. Its series are good to about nine digits.

/** The natural logarithm of positive normal numbers: for x = 2^e × m, it is e ln 2 + 2 atanh((m - 1) / (m + 1)). */
function logOf(x: v128): v128 {
  const octaves = i64x2.shr_s(i64x2.sub(x, f64x2.splat(Math.SQRT1_2)), 52)
  const rest = i64x2.sub(x, i64x2.shl(octaves, 52))
  const ratio = f64x2.div(f64x2.sub(rest, f64x2.splat(1)), f64x2.add(rest, f64x2.splat(1)))
  const square = f64x2.mul(ratio, ratio)
  let series = term(f64x2.splat(2.0 / 11), square, 2.0 / 9)
  series = term(term(term(term(series, square, 2.0 / 7), square, 2.0 / 5), square, 2.0 / 3), square, 2)
  const whole = f64x2.convert_low_i32x4_s(i32x4.shuffle(octaves, octaves, 0, 2, 0, 2))
  return f64x2.add(f64x2.mul(whole, f64x2.splat(Math.LN2)), f64x2.mul(series, ratio))
}

/** One step of Horner's rule. */
function term(sum: v128, x: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, x), f64x2.splat(coefficient))
}

/** The sine of angles within ±π/2. */
function sineOf(angle: v128): v128 {
  const square = f64x2.mul(angle, angle)
  let series = term(f64x2.splat(1.0 / 6227020800), square, -1.0 / 39916800)
  series = term(term(term(series, square, 1.0 / 362880), square, -1.0 / 5040), square, 1.0 / 120)
  return f64x2.mul(term(term(series, square, -1.0 / 6), square, 1), angle)
}

/** Turns f64 values uniform in [-1, 1) into standard normal ones, in place. `count` is a multiple of 4. */
export function uniformToGaussian(values: usize, count: i32): void {
  for (let i = 0; i < count; i += 4, values += 32) {
    const radius = f64x2.sqrt(f64x2.mul(logOf(term(v128.load(values), f64x2.splat(-0.5), 0.5)), f64x2.splat(-2)))
    const turn = v128.load(values, 16)
    const cosine = sineOf(term(f64x2.abs(turn), f64x2.splat(-Math.PI), Math.PI / 2))
    const sine = f64x2.sqrt(f64x2.abs(term(f64x2.neg(cosine), cosine, 1)))
    v128.store(values, f64x2.mul(radius, cosine))
    v128.store(values, f64x2.mul(radius, v128.or(sine, v128.and(turn, f64x2.splat(-0.0)))), 16)
  }
}
