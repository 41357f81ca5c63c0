// Probabilistic YIN (Mauch and Dixon, 2014), as in librosa: each trough is a candidate, and a path is found through them.
import { allocatePlane, type Precision } from '../../base/dtype.js'
import { exp, log2, pow } from '../../kernels/math.js'
import { scanColumns } from '../spectral/columns.js'
import type { Windows } from '../spectral/framing.js'
import { roundHalfEven, type Floats } from '../spectral/numeric.js'
import { GrowingList } from './growing-list.js'
import { likeliestPath } from './pitch-path.js'
import { differenceColumns, frequencyOfLag, isTrough, type PitchSearch } from './yin.js'

const BINS_PER_SEMITONE = 10
const BINS_PER_OCTAVE = 12 * BINS_PER_SEMITONE
const MAX_OCTAVES_PER_SECOND = 35.92
const THRESHOLDS = 100
/** The share of a threshold's weight that the lowest trough gets when none is under it. */
const NO_TROUGH_SHARE = 0.01

/** The distribution of the threshold, Beta(2, 18), summed up to the threshold with this number. */
function thresholdCdf(step: number): number {
  const level = step / THRESHOLDS
  return 1 - pow(1 - level, 18) * (1 + 18 * level)
}

/** Gives a function that calls `visit` with each trough of a column that has some probability, by rising lag. */
function troughWeigher(differences: Floats): (visit: (at: number, probability: number) => void) => void {
  const cdf = Float64Array.from({ length: THRESHOLDS + 1 }, (_, step) => thresholdCdf(step))
  // The troughs under a threshold share its weight, each getting e^-2 times as much as the one before.
  const decay = Float64Array.from({ length: differences.length + 1 }, (_, rank) => exp(-2 * rank))
  const [places, firstSteps] = [0, 1].map(() => new Int32Array(differences.length))
  const ranks = new Int32Array(THRESHOLDS + 1)
  const shares = new Float64Array(THRESHOLDS)
  return (visit) => {
    let count = 0
    let lowest = 0
    ranks.fill(0)
    for (let at = 0; at < differences.length; at++) {
      if (!isTrough(differences, at)) continue
      places[count] = at
      firstSteps[count] = Math.min(THRESHOLDS, Math.max(0, Math.floor(differences[at] * THRESHOLDS)))
      ranks[firstSteps[count]]++
      if (differences[at] < differences[places[lowest]]) lowest = count
      count++
    }
    for (let step = 0, under = 0; step < THRESHOLDS; step++) {
      under += ranks[step]
      shares[step] = ((cdf[step + 1] - cdf[step]) * (1 - decay[1])) / (1 - decay[under])
    }
    ranks.fill(0)
    for (let trough = 0; trough < count; trough++) {
      let probability = 0
      for (let step = firstSteps[trough]; step < THRESHOLDS; step++) probability += shares[step] * decay[ranks[step]++]
      if (trough === lowest) probability += NO_TROUGH_SHARE * cdf[firstSteps[trough]]
      if (probability > 0) visit(places[trough], probability)
    }
  }
}

/** Gathers each window's candidates, and at the end finds the likeliest path through them. */
export class PyinTracker {
  readonly #search: PitchSearch
  readonly #binCount: number
  readonly #bins = new GrowingList()
  readonly #probabilities = new GrowingList()
  /** Where each window's candidates start. */
  readonly #starts = new GrowingList()

  constructor(search: PitchSearch) {
    this.#search = search
    this.#binCount = Math.floor(BINS_PER_OCTAVE * log2(search.fMax / search.fMin)) + 1
    this.#starts.push(0)
  }

  add(windows: Windows): void {
    const search = this.#search
    const bins = this.#bins
    const probabilities = this.#probabilities
    const columns = differenceColumns(windows, search)
    scanColumns(columns, 0, (io, column) => {
      const differences = io.view(column, columns.length)
      const forEachTrough = troughWeigher(differences)
      return () => {
        let previous = -1
        forEachTrough((at, probability) => {
          const octaves = log2(frequencyOfLag(search, differences, at) / search.fMin)
          const bin = Math.max(0, roundHalfEven(BINS_PER_OCTAVE * octaves))
          if (bin >= this.#binCount) return
          // Of two troughs in one bin, keep the later.
          if (bin === previous) probabilities.length--
          else bins.push(bin)
          probabilities.push(probability)
          previous = bin
        })
        this.#starts.push(bins.length)
      }
    })
  }

  /** How likely each window is to be voiced, by its own candidates alone. */
  voicing(precision: Precision): Floats {
    const starts = this.#starts.values
    const probabilities = this.#probabilities.values
    const totals = allocatePlane(precision, starts.length - 1)
    for (let window = 0; window < totals.length; window++) {
      let total = 0
      for (let i = starts[window]; i < starts[window + 1]; i++) total += probabilities[i]
      totals[window] = Math.min(1, total)
    }
    return totals
  }

  /** In Hz, on a grid of tenths of a semitone from `fMin`; NaN where there is no voice. */
  finish(precision: Precision, hop: number): Floats {
    const { sampleRate, fMin } = this.#search
    const starts = Int32Array.from(this.#starts.values)
    const candidates = { starts, bins: this.#bins.values, probabilities: this.#probabilities.values }
    // With a hop of about a millisecond or less, librosa rounds this to 0, and its pitch can never move.
    const semitones = Math.max(1, roundHalfEven((MAX_OCTAVES_PER_SECOND * 12 * hop) / sampleRate))
    const path = likeliestPath(candidates, this.#binCount, (semitones * BINS_PER_SEMITONE) / 2)
    const pitches = allocatePlane(precision, path.length)
    path.forEach((bin, window) => (pitches[window] = bin < 0 ? NaN : fMin * pow(2, bin / BINS_PER_OCTAVE)))
    return pitches
  }
}
