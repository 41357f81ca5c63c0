/** Whether `size` has no prime factor above 7, so that its FFT needs no detour. */
export function isSmooth(size: number): boolean {
  let rest = size
  for (const prime of [2, 3, 5, 7]) while (rest > 1 && rest % prime === 0) rest /= prime
  return rest === 1
}

/** The least number from `least` on that has no prime factor above 7. */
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

/** The least size from `least` on at which real and complex FFTs run at full speed: the size to pad to. */
export function nextFastSize(least: number): number {
  return 8 * nextSmooth(Math.ceil(least / 8))
}
