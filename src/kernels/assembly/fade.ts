// The curves are numbered as in dsp/fade.ts.

function curveAt(curve: i32, p: f64): f64 {
  if (curve == 0) return p
  if (curve == 1) return p * p
  if (curve == 2) return Math.log2(1 + p)
  if (curve == 3) return p * p * (3 - 2 * p)
  return Math.sin(p * (Math.PI / 2))
}

/** Gain i is the curve at (first + i * step) / length. */
export function fadeGains<T>(gains: usize, count: i32, curve: i32, first: f64, step: f64, length: f64): void {
  for (let i = 0; i < count; i++, gains += sizeof<T>()) store<T>(gains, <T>curveAt(curve, (first + i * step) / length))
}
