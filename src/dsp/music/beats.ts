// Beat tracking by dynamic programming (Ellis, 2007), as in librosa.
import { exp, log } from '../../kernels/math.js'
import { percentileInPlace } from '../levels/percentile.js'
import { roundHalfEven, TINY, type Floats } from '../spectral/numeric.js'

/** The strength in units of its own spread, smoothed over a small part of a beat. */
function localScores(strength: Floats, period: number): Float64Array {
  const values = Float64Array.from(strength)
  const mean = values.reduce((total, value) => total + value) / values.length
  const spread = Math.sqrt(
    values.reduce((total, value) => total + (value - mean) * (value - mean), 0) / (values.length - 1),
  )
  const bell = Float64Array.from({ length: period + 1 }, (_, distance) => {
    const scaled = (32 * distance) / period
    return exp(-0.5 * scaled * scaled)
  })
  return values.map((_, window) => {
    let total = 0
    const last = Math.min(values.length - 1, window + period)
    for (let at = Math.max(0, window - period); at <= last; at++) total += values[at] * bell[Math.abs(at - window)]
    return total / (spread + TINY.f64)
  })
}

/** For each window, the score of the best run of beats that ends there, and the beat before it or -1. */
function bestRuns(local: Float64Array, period: number, tightness: number): { totals: Float64Array; links: Int32Array } {
  const costs = Float64Array.from(
    { length: 2 * period + 1 },
    (_, gap) => tightness * log(gap / period) * log(gap / period),
  )
  const [totals, links] = [new Float64Array(local.length), new Int32Array(local.length)]
  const audible = 0.01 * local.reduce((most, value) => Math.max(most, value))
  const firstAudible = local.findIndex((value) => value >= audible)
  const shortestGap = Math.max(1, roundHalfEven(period / 2))
  for (let window = 0; window < local.length; window++) {
    let [best, link] = [-Infinity, -1]
    for (let gap = shortestGap, longest = Math.min(window, 2 * period); gap <= longest; gap++) {
      const score = totals[window - gap] - costs[gap]
      if (score <= best) continue
      best = score
      link = window - gap
    }
    totals[window] = local[window] + (link < 0 ? 0 : best)
    links[window] = window < firstAudible ? -1 : link
  }
  return { totals, links }
}

/** The last local maximum that is at least half the median of them all. */
function lastBeat(totals: Float64Array): number {
  const last = totals.length - 1
  const isPeak = (total: number, at: number): boolean =>
    at > 0 && total > totals[at - 1] && (at === last || total >= totals[at + 1])
  const peaks = totals.filter(isPeak)
  const least = peaks.length > 0 ? percentileInPlace(peaks, 50) / 2 : Infinity
  const found = totals.findLastIndex((total, at) => total >= least && isPeak(total, at))
  return found < 0 ? last : found
}

/** Half the typical score of a beat: under this, the music has not started or has ended. */
function trimLevel(beats: readonly number[], local: Float64Array): number {
  const scoreOf = (beat: number): number => (beat >= 0 && beat < beats.length ? local[beats[beat]] : 0)
  // librosa's smoothing runs on for two places past the last beat.
  const count = Math.min(beats.length + 2, local.length)
  let energy = 0
  for (let beat = 0; beat < count; beat++) {
    const smoothed = scoreOf(beat) + (scoreOf(beat - 1) + scoreOf(beat + 1)) / 2
    energy += smoothed * smoothed
  }
  return Math.sqrt(energy / count) / 2
}

/** The windows of the beats, which are about `period` windows apart. The strength must not be constant. */
export function trackBeats(strength: Floats, period: number, tightness: number, trim: boolean): number[] {
  const local = localScores(strength, period)
  const { totals, links } = bestRuns(local, period, tightness)
  const beats = []
  for (let beat = lastBeat(totals); beat >= 0; beat = links[beat]) beats.push(beat)
  beats.reverse()
  const least = trim ? trimLevel(beats, local) : 0
  const [first, last] = [local.findIndex((score) => score > least), local.findLastIndex((score) => score > least)]
  return beats.filter((beat) => beat >= first && beat <= last)
}
