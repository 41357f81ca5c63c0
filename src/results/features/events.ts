// Peaks and regions of a series.
import { checkNumber, checkOptions } from '../../checks/arguments.js'
import { localMaxima, prominentPeaks, spacedPeaks } from '../../dsp/series/peaks.js'
import { timeAt, type WindowedData } from '../data.js'

/**
 * Which peaks of a series count. The conditions apply in the order `height`, `distance`, `prominence`.
 *
 * @category Analysis
 * @api type
 */
export interface SeriesPeakOptions {
  /** The least value of a peak. Default: any. */
  readonly height?: number
  /** The least that a peak must stand above the dip between it and higher ground, on both sides. Default 0. */
  readonly prominence?: number
  /** The least seconds between peaks. Of two that are nearer, the higher stays. Default 0. */
  readonly distance?: number
}

/**
 * A local maximum of a series.
 *
 * @category Analysis
 * @api type
 */
export interface SeriesPeak {
  /** In seconds. */
  readonly time: number
  /** In the series' unit. */
  readonly value: number
}

/**
 * Which stretches of a series count.
 *
 * @category Analysis
 * @api type
 */
export interface SeriesRegionOptions {
  /** Values must be greater than this. */
  readonly above: number
  /** Regions shorter than this many seconds are dropped, after gaps are bridged. Default 0. */
  readonly minDuration?: number
  /** Gaps shorter than this many seconds are bridged. Default 0. */
  readonly minGap?: number
}

/**
 * A stretch of a series.
 *
 * @category Analysis
 * @api type
 */
export interface SeriesRegion {
  /** Where it starts, in seconds. */
  readonly start: number
  /** Where it has ended, in seconds. */
  readonly end: number
}

/** Allows for rounding, so that seven steps of 0.01 s are never shorter than 0.07 s. */
function isShorter(start: number, end: number, seconds: number): boolean {
  return end - start < seconds - 1e-9 * seconds - 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end))
}

export function peaksOf({ values, time }: WindowedData, options: SeriesPeakOptions | undefined): readonly SeriesPeak[] {
  const { height, prominence = 0, distance = 0 } = checkOptions(options, ['height', 'prominence', 'distance'])
  const least = height === undefined ? -Infinity : checkNumber('height', height)
  checkNumber('prominence', prominence, { min: 0 })
  checkNumber('distance', distance, { min: 0 })
  let peaks = localMaxima(values).filter((peak) => values[peak] >= least)
  if (distance > 0) peaks = spacedPeaks(values, peaks, (a, b) => isShorter(timeAt(time, a), timeAt(time, b), distance))
  if (prominence > 0) peaks = prominentPeaks(values, peaks, prominence)
  return Object.freeze(peaks.map((peak) => Object.freeze({ time: timeAt(time, peak), value: values[peak] })))
}

export function regionsOf({ values, time }: WindowedData, options: SeriesRegionOptions): readonly SeriesRegion[] {
  const { above, minDuration = 0, minGap = 0 } = checkOptions(options, ['above', 'minDuration', 'minGap'])
  const threshold = checkNumber('above', above)
  checkNumber('minDuration', minDuration, { min: 0 })
  checkNumber('minGap', minGap, { min: 0 })
  const regions: { start: number; end: number }[] = []
  for (let window = 0; window < values.length; window++) {
    if (!(values[window] > threshold)) continue
    const start = timeAt(time, window - 0.5)
    while (values[window + 1] > threshold) window++
    const end = timeAt(time, window + 0.5)
    const previous = regions.at(-1)
    if (previous && isShorter(previous.end, start, minGap)) previous.end = end
    else regions.push({ start, end })
  }
  const kept = regions.filter(({ start, end }) => !isShorter(start, end, minDuration))
  return Object.freeze(kept.map((region) => Object.freeze(region)))
}
