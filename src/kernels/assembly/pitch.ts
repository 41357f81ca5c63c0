// The inner loops of YIN and of pYIN's Viterbi search.
import { bytesOf } from './lib/vector'

/** YIN's cumulative mean normalised difference at the lags from `first` to `last`, from a window's autocorrelation. */
export function yinDifferences<T>(
  samples: usize,
  correlation: usize,
  first: i32,
  last: i32,
  tiny: f64,
  target: usize,
): void {
  const energy = <f64>load<T>(correlation)
  let lost: f64 = 0
  let sum: f64 = 0
  for (let lag = 1; lag <= last; lag++) {
    const sample = <f64>load<T>(samples + bytesOf<T>(lag - 1))
    lost += sample * sample
    // librosa leaves out the last term at lag 1.
    const difference = 2 * (energy - <f64>load<T>(correlation + bytesOf<T>(lag))) - (lag == 1 ? 0 : lost)
    sum += difference
    if (lag >= first) store<T>(target + bytesOf<T>(lag - first), <T>(difference / (sum / <f64>lag + tiny)))
  }
}

/** Writes each pitch bin's best score for moving to one state (voiced or unvoiced). Returns the best score overall. */
export function pitchDepartures(
  same: usize,
  other: usize,
  logTotals: usize,
  count: i32,
  logStay: f64,
  logSwitch: f64,
  target: usize,
): f64 {
  let best = f64x2.splat(-Infinity)
  for (let at: usize = 0, end = bytesOf<f64>(count); at < end; at += 16) {
    const staying = v128.load(same + at)
    const switching = v128.load(other + at)
    best = f64x2.pmax(best, f64x2.pmax(staying, switching))
    const score = f64x2.pmax(f64x2.add(staying, f64x2.splat(logStay)), f64x2.add(switching, f64x2.splat(logSwitch)))
    v128.store(target + at, f64x2.sub(score, v128.load(logTotals + at)))
  }
  return max(f64x2.extract_lane(best, 0), f64x2.extract_lane(best, 1))
}

function better(best: v128, below: usize, above: usize, logWeight: v128): v128 {
  return f64x2.pmax(best, f64x2.add(f64x2.pmax(v128.load(below), v128.load(above)), logWeight))
}

/**
 * Writes each pitch bin's best score for a transition from within `reach` bins, at least `floor`, plus `logLikelihood`.
 * `count` is a multiple of 8, and `departures` has `reach` values of -Infinity on either side.
 */
export function pitchArrivals(
  departures: usize,
  count: i32,
  logWeights: usize,
  reach: i32,
  floor: f64,
  logLikelihood: f64,
  target: usize,
): void {
  const likelihoods = f64x2.splat(logLikelihood)
  for (const end = departures + bytesOf<f64>(count); departures < end; departures += 64, target += 64) {
    let a = f64x2.splat(floor)
    let b = a
    let c = a
    let d = a
    for (let distance: usize = 0, last = bytesOf<f64>(reach); distance <= last; distance += 8) {
      const logWeight = v128.load64_splat(logWeights + distance)
      const below = departures - distance
      const above = departures + distance
      a = better(a, below, above, logWeight)
      b = better(b, below + 16, above + 16, logWeight)
      c = better(c, below + 32, above + 32, logWeight)
      d = better(d, below + 48, above + 48, logWeight)
    }
    v128.store(target, f64x2.add(a, likelihoods))
    v128.store(target, f64x2.add(b, likelihoods), 16)
    v128.store(target, f64x2.add(c, likelihoods), 32)
    v128.store(target, f64x2.add(d, likelihoods), 48)
  }
}
