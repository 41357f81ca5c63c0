/** Writes f64 values of sin(2π (first + i * step)); both are in cycles. */
export function sineWave(target: usize, count: i32, first: f64, step: f64): void {
  for (let i = 0; i < count; i++, target += 8) {
    const cycles = first + i * step
    store<f64>(target, Math.sin(2 * Math.PI * (cycles - nearest(cycles))))
  }
}
