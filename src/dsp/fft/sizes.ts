/** Whether `size` has no prime factor above 7, so that its FFT does not need Bluestein's algorithm. */
export function isSmooth(size: number): boolean {
  let rest = size
  for (const prime of [2, 3, 5, 7]) while (rest > 1 && rest % prime === 0) rest /= prime
  return rest === 1
}

/** The smallest integer that is at least `least` and has no prime factor above 7. */
export function nextSmooth(least: number): number {
  let best = Infinity
  for (let sevens = 1; sevens < best; sevens *= 7) {
    for (let fives = sevens; fives < best; fives *= 5) {
      for (let odd = fives; odd < best; odd *= 3) {
        let size = odd
        while (size < least) size *= 2
        best = Math.min(best, size)
      }
    }
  }
  return best
}

/** The size to pad to: the smallest that is at least `least` and at which real and complex FFTs run at full speed. */
export function nextFastSize(least: number): number {
  return 8 * nextSmooth(Math.ceil(least / 8))
}
