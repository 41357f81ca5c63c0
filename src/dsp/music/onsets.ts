// Spectral flux, and the picking of its peaks (Böck, Krebs and Schedl, 2012), as in librosa.
import { allocatePlane } from '../../base/dtype.js'
import { percentileInPlace } from '../levels/percentile.js'
import { precisionOfValues, TINY, type Floats } from '../spectral/numeric.js'

/** How much the bands' levels rose into each window, delayed by `delay` windows. */
export function spectralFlux(levels: Floats, bands: number, delay: number, aggregate: 'mean' | 'median'): Floats {
  const flux = allocatePlane(precisionOfValues(levels), levels.length / bands)
  const rises = new Float64Array(bands)
  for (let window = 1; window + delay < flux.length; window++) {
    let [total, risen] = [0, 0]
    for (let band = 0, at = window * bands; band < bands; band++, at++) {
      const change = levels[at] - levels[at - bands]
      // The positive part, without a branch that the CPU could not predict.
      total += rises[band] = (change + Math.abs(change)) / 2
      risen += Number(change > 0)
    }
    if (aggregate === 'mean') flux[window + delay] = total / bands
    else if (2 * risen >= bands) flux[window + delay] = percentileInPlace(rises, 50)
  }
  return flux
}

export interface PeakRule {
  readonly sampleRate: number
  readonly hop: number
  /** How far a peak stands above its surroundings, where the whole range is 1. */
  readonly threshold: number
  /** In seconds. */
  readonly minGap: number
}

const LARGEST_SECONDS = 0.03
const MEAN_SECONDS = 0.1

/** The windows that are the largest of the last 30 ms and stand out from the mean of 100 ms on either side. */
export function pickPeaks(strength: Floats, { sampleRate, hop, threshold, minGap }: PeakRule): number[] {
  const windowsIn = (seconds: number): number => Math.floor((seconds * sampleRate) / hop)
  const [lookBack, reach, wait] = [LARGEST_SECONDS, MEAN_SECONDS, minGap].map(windowsIn)
  let [least, most] = [Infinity, -Infinity]
  for (const value of strength) [least, most] = [Math.min(least, value), Math.max(most, value)]
  if (least === most) return []
  const values = Float64Array.from(strength, (value) => (value - least) / (most - least + TINY.f64))
  const peaks = []
  for (let window = 0; window < values.length; window++) {
    const value = values[window]
    if (value < threshold) continue
    if (values.subarray(Math.max(0, window - lookBack), window).some((earlier) => earlier > value)) continue
    const around = values.subarray(Math.max(0, window - reach), window + reach + 1)
    if (value < around.reduce((total, other) => total + other) / around.length + threshold) continue
    peaks.push(window)
    window += wait
  }
  return peaks
}

/** Moves each peak back to the last local minimum, or to the start. Peaks that meet there become one. */
export function backtrackPeaks(strength: Floats, peaks: readonly number[]): number[] {
  const isMinimum = (at: number): boolean => strength[at] <= strength[at - 1] && strength[at] < strength[at + 1]
  const starts = peaks.map((peak) => {
    let window = peak
    while (window > 0 && !isMinimum(window)) window--
    return window
  })
  return [...new Set(starts)]
}
