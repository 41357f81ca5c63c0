// Speech never holds a band steady for long, so the background is the level that a band does not fall below.
import { WINDOW_SECONDS, type SpeechBand } from './bands.js'
import { HOP_SECONDS } from './hop-spectra.js'

/** A sound that lasts longer than this without a dip is background. */
const STEADY_WINDOWS = 200
const SMOOTHING_WINDOWS = 9
/** The background of a window depends on none further away than this. */
export const BACKGROUND_REACH = STEADY_WINDOWS + SMOOTHING_WINDOWS
/** How many standard deviations below its mean steady noise falls in that time. */
const EXPECTED_DIP = 2.1

/** For each index, the least (`sign` 1) or greatest (-1) of the values from `before` earlier to `after` later. */
export function slidingExtreme(values: Float64Array, before: number, after: number, sign: 1 | -1): Float64Array {
  const extremes = new Float64Array(values.length)
  const candidates = new Int32Array(values.length)
  for (let i = 0, next = 0, head = 0, tail = 0; i < values.length; i++) {
    for (; next <= i + after && next < values.length; next++) {
      while (tail > head && sign * values[candidates[tail - 1]] >= sign * values[next]) tail--
      candidates[tail++] = next
    }
    if (candidates[head] < i - before) head++
    extremes[i] = values[candidates[head]]
  }
  return extremes
}

/** The mean of the `length` values around each. Near the ends, that of the first or last so many. */
function smoothed(values: Float64Array, length: number): Float64Array {
  return values.map((_, index) => {
    const first = Math.max(0, Math.min(values.length - length, index - (length >> 1)))
    let sum = 0
    for (let i = first; i < first + length; i++) sum += values[i]
    return sum / length
  })
}

/**
 * The mean power of the background in each window. Each takes the highest minimum among the stretches that hold it, so
 * the estimate follows a step in the noise at once, up or down.
 */
export function backgroundOf({ powers, width }: SpeechBand): Float64Array {
  const span = Math.min(STEADY_WINDOWS, powers.length)
  const smoothing = Math.min(SMOOTHING_WINDOWS, powers.length)
  const minima = slidingExtreme(smoothed(powers, smoothing), 0, span - 1, 1).fill(0, powers.length - span + 1)
  // The smoothed power of noise has a gamma distribution, whose cube root is nearly normal (Wilson and Hilferty).
  const variance = 1 / (9 * width * ((smoothing - 1) * HOP_SECONDS + WINDOW_SECONDS / 2))
  const root = 1 - variance - EXPECTED_DIP * Math.sqrt(variance)
  return slidingExtreme(minima, span - 1, 0, -1).map((minimum) => minimum / (root * root * root))
}
