// The Viterbi search of pYIN. Each pitch bin is two states, voiced and unvoiced. In place of a back-link for every
// state of every window, it keeps the scores of one window in √n and computes the others again on the way back.
import { log } from '../../kernels/math.js'
import { withWorkspace, type Pointer, type Workspace } from '../../kernels/workspace.js'
import { bytesFor } from '../fft/index.js'
import { TINY } from '../spectral/numeric.js'

/** The candidates of window `w` are those from `starts[w]` up to `starts[w + 1]`. */
export interface Candidates {
  readonly starts: Int32Array
  readonly bins: Float64Array
  readonly probabilities: Float64Array
}

const SWITCH_PROBABILITY = 0.01

/** A row of scores holds the voiced bins and, from `stride` on, the unvoiced. All numbers are logarithms. */
interface Model {
  readonly binCount: number
  readonly stride: number
  /** Of a move by each number of bins that is within reach. */
  readonly weights: Float64Array
  /** Of all the moves from each bin; Infinity beyond the last bin, so that no move starts there. */
  readonly totals: Float64Array
  readonly stay: number
  readonly change: number
  /** The log of a tiny probability, used in place of zero as in librosa. */
  readonly impossible: number
}

function modelOf(binCount: number, reach: number): Model {
  const stride = Math.ceil(binCount / 8) * 8
  const triangle = Float64Array.from({ length: Math.min(reach + 1, binCount) }, (_, bins) => 1 - bins / (reach + 1))
  const totals = Float64Array.from({ length: stride }, (_, from) => {
    if (from >= binCount) return Infinity
    const ways = (bins: number): number => Number(bins <= from) + Number(bins > 0 && from + bins < binCount)
    return log(triangle.reduce((total, weight, bins) => total + weight * ways(bins), 0))
  })
  const [stay, change, impossible] = [1 - SWITCH_PROBABILITY, SWITCH_PROBABILITY, TINY.f64].map(log)
  return { binCount, stride, weights: triangle.map(log), totals, stay, change, impossible }
}

/** Gives a function that writes a window's scores, from those of the window before. The two may not overlap. */
function bindStep(
  workspace: Workspace,
  model: Model,
  candidates: Candidates,
): (window: number, from: Pointer, to: Pointer) => void {
  const { binCount, stride, stay, change, impossible } = model
  const { starts, bins, probabilities } = candidates
  const { pitchDepartures, pitchArrivals } = workspace.kernels
  const reach = model.weights.length - 1
  const [weights, totals] = [model.weights, model.totals].map((table) => workspace.upload('f64', table))
  const departures = workspace.upload('f64', new Float64Array(stride + 2 * reach).fill(-Infinity)) + 8 * reach
  const arrive = (same: Pointer, other: Pointer, likelihood: number, target: Pointer): void => {
    const best = pitchDepartures(same, other, totals, stride, stay, change, departures)
    pitchArrivals(departures, stride, weights, reach, best + impossible, likelihood, target)
  }
  return (window, from, to) => {
    const scores = workspace.view('f64', to, 2 * stride)
    let voiced = 0
    for (let i = starts[window]; i < starts[window + 1]; i++) voiced += probabilities[i]
    const unvoiced = log(Math.max(0, 1 - voiced) / binCount + TINY.f64)
    if (window === 0) {
      scores.fill(impossible, 0, stride).fill(unvoiced, stride)
    } else {
      arrive(from, from + 8 * stride, impossible, to)
      arrive(from + 8 * stride, from, unvoiced, to + 8 * stride)
    }
    for (let i = starts[window]; i < starts[window + 1]; i++) {
      scores[bins[i]] += log(probabilities[i] + TINY.f64) - impossible
    }
  }
}

/** The state with the best score of going on to `next`, or with the best score if that is -1. */
function bestState(model: Model, scores: Float64Array, next: number): number {
  const { binCount, stride, weights, totals, stay, change, impossible } = model
  const nextBin = next % stride
  const reach = next < 0 ? -1 : weights.length - 1
  let [best, bestScore] = [0, -Infinity]
  for (let offset = 0; offset <= stride; offset += stride) {
    const voicing = offset === next - nextBin ? stay : change
    for (let bin = 0; bin < binCount; bin++) {
      const distance = Math.abs(bin - nextBin)
      const score = scores[offset + bin] + (distance <= reach ? voicing + weights[distance] - totals[bin] : impossible)
      if (score <= bestScore) continue
      bestScore = score
      best = offset + bin
    }
  }
  return best
}

/** Each window's bin, or -1 where it is unvoiced. The pitch moves by at most `reach` bins from window to window. */
export function likeliestPath(candidates: Candidates, binCount: number, reach: number): Int32Array {
  const model = modelOf(binCount, reach)
  const path = new Int32Array(candidates.starts.length - 1)
  const rowLength = 2 * model.stride
  const legLength = Math.ceil(Math.sqrt(path.length))
  return withWorkspace(bytesFor('f64', (legLength + 4) * rowLength), (workspace) => {
    const step = bindStep(workspace, model, candidates)
    // Row 0 holds the last window of the leg before.
    const rows = workspace.allocateZeros('f64', (legLength + 1) * rowLength)
    const pointerTo = (row: number): Pointer => rows + 8 * row * rowLength
    const scoresAt = (row: number): Float64Array => workspace.view('f64', pointerTo(row), rowLength)
    const runLeg = (first: number, before: Float64Array): number => {
      const count = Math.min(legLength, path.length - first)
      scoresAt(0).set(before)
      for (let row = 0; row < count; row++) step(first + row, pointerTo(row), pointerTo(row + 1))
      return count
    }
    const checkpoints = [new Float64Array(rowLength)]
    for (let first = 0; first + legLength < path.length; first += legLength) {
      checkpoints.push(scoresAt(runLeg(first, checkpoints[checkpoints.length - 1])).slice())
    }
    for (let leg = checkpoints.length - 1, state = -1; leg >= 0; leg--) {
      for (let row = runLeg(leg * legLength, checkpoints[leg]); row > 0; row--) {
        state = bestState(model, scoresAt(row), state)
        path[leg * legLength + row - 1] = state < model.stride ? state : -1
      }
    }
    return path
  })
}
