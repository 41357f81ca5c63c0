/** The value at index `i` is `start + slope * i`. */
export interface Line {
  readonly start: number
  readonly slope: number
}

/** The least-squares line through the values from `first` up to `end`, if there are two or more and it falls. */
export function fitFallingLine(values: ArrayLike<number>, first: number, end: number): Line | undefined {
  const count = end - first
  if (count < 2) return undefined
  const middle = (first + end - 1) / 2
  let sum = 0
  let moment = 0
  for (let i = first; i < end; i++) {
    sum += values[i]
    moment += (values[i] - values[first]) * (i - middle)
  }
  const slope = (12 * moment) / (count * (count * count - 1))
  return slope < 0 && slope > -Infinity ? { start: sum / count - slope * middle, slope } : undefined
}
