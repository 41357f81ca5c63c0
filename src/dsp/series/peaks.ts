// The steps of scipy.signal.find_peaks. Peaks are indices, in rising order.

/** Values above both neighbours. A flat top counts once, at its middle. The ends and the neighbours of NaN never do. */
export function localMaxima(values: ArrayLike<number>): number[] {
  const peaks = []
  for (let first = 1; first < values.length - 1; first++) {
    if (!(values[first - 1] < values[first])) continue
    let last = first
    while (values[last + 1] === values[first]) last++
    if (values[last + 1] < values[first]) peaks.push(Math.floor((first + last) / 2))
    first = last
  }
  return peaks
}

/** From the highest down, each peak that is left removes those too near it. Of equal peaks, the later goes first. */
export function spacedPeaks(
  values: ArrayLike<number>,
  peaks: readonly number[],
  isTooNear: (earlier: number, later: number) => boolean,
): number[] {
  const isRemoved = new Uint8Array(peaks.length)
  // The difference of two infinities is NaN, which counts as a tie.
  const byHeight = peaks.map((_, i) => i).sort((a, b) => values[peaks[b]] - values[peaks[a]] || b - a)
  for (const i of byHeight) {
    if (isRemoved[i]) continue
    for (let j = i - 1; j >= 0 && isTooNear(peaks[j], peaks[i]); j--) isRemoved[j] = 1
    for (let j = i + 1; j < peaks.length && isTooNear(peaks[i], peaks[j]); j++) isRemoved[j] = 1
  }
  return peaks.filter((_, i) => !isRemoved[i])
}

/**
 * For each value, the lowest point on one side before a higher value, a NaN or the end. A stack of the values that
 * nothing has topped yet makes this one pass, where walking out from every peak could take quadratic time.
 */
function basesOf(values: ArrayLike<number>, side: 'left' | 'right'): Float64Array {
  const bases = new Float64Array(values.length)
  const untopped: number[] = []
  for (let step = 0; step < values.length; step++) {
    const index = side === 'left' ? step : values.length - 1 - step
    let base = values[index]
    while (untopped.length > 0 && values[untopped[untopped.length - 1]] <= values[index]) {
      base = Math.min(base, bases[untopped.pop() as number])
    }
    bases[index] = base
    untopped.push(index)
  }
  return bases
}

/** Those that stand at least `prominence` above the higher of their two bases. */
export function prominentPeaks(values: ArrayLike<number>, peaks: readonly number[], prominence: number): number[] {
  const left = basesOf(values, 'left')
  const right = basesOf(values, 'right')
  return peaks.filter((peak) => values[peak] - Math.max(left[peak], right[peak]) >= prominence)
}
