// The filters behind the true peak. A long one doubles the rate, and after that a short one is enough to reach eight-fold.
import { cos, sin } from '../../kernels/math.js'
import { kaiserAt } from '../resample/kaiser.js'

/** How many samples on each side of a point go into it, at the rate that each filter reads. */
export const DOUBLING_REACH = 16
export const QUADRUPLING_REACH = 4
/** The same for the two in series, in frames. */
export const REACH = DOUBLING_REACH + QUADRUPLING_REACH / 2
const KAISER_BETA = 5.5
/** How much the `cautious` filter adds at the Nyquist frequency, where a peak can be 2% above the points around it. */
export const TREBLE_MARGIN = 0.025

/** The weights of the samples from `1 - reach` to `reach`, for a point after sample 0. */
type Weights = readonly number[]

/** Four-fold oversampling. */
export interface Quadrupler {
  readonly reach: number
  /** As the kernel `raiseToTruePeaks` takes them. */
  readonly taps: readonly number[]
  /** No point is more than this many times the largest sample around it. */
  readonly worstGain: number
}

export interface Interpolator {
  /** As the kernel `doubleSampleRate` takes them. */
  readonly doubling: readonly number[]
  readonly quadrupling: Quadrupler
  /** The same with a little more treble, to allow for what lies between the points. */
  readonly cautious: Quadrupler
  /** The short filter of libebur128, which alone reads the input. Its ripple can read higher than ours. */
  readonly common: Quadrupler
  /** No point of any of them is more than this many times the largest input sample around it. */
  readonly worstGain: number
  /** The greatest sum of |weight| × distance, in frames from the sample before the point. */
  readonly spread: number
}

const QUARTERS = [0.25, 0.5, 0.75]

const sinc = (t: number): number => sin(Math.PI * t) / (Math.PI * t)
const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value)
const gainOf = (weights: Weights): number => total(weights.map(Math.abs))
const spreadOf = (weights: Weights): number => total(weights.map((w, i) => Math.abs(w * (i + 1 - weights.length / 2))))
const distances = (reach: number, point: number): number[] =>
  Array.from({ length: 2 * reach }, (_, i) => i + 1 - reach - point)

/** Scaled so that a constant stays as it is. */
function kaiserSinc(reach: number, point: number): Weights {
  const weights = distances(reach, point).map((t) => sinc(t) * kaiserAt(t / reach, KAISER_BETA))
  const sum = total(weights)
  return weights.map((weight) => weight / sum)
}

/** Takes a share of the curvature off, which leaves low frequencies as they are. */
function cautiousSinc(point: number): Weights {
  const short = [0, ...kaiserSinc(QUADRUPLING_REACH - 1, point), 0]
  const curvature = (i: number): number => ((short[i - 1] ?? 0) + (short[i + 1] ?? 0)) / 2 - short[i]
  return kaiserSinc(QUADRUPLING_REACH, point).map((weight, i) => weight - TREBLE_MARGIN * curvature(i))
}

function hannSinc(reach: number, point: number): Weights {
  return distances(reach, point).map((t) => (sinc(t) * (1 + cos((Math.PI * t) / reach))) / 2)
}

function quadrupler(points: readonly Weights[]): Quadrupler {
  const reach = points[0].length / 2
  const [far, middle, near] = points.map((weights) => weights.slice(reach))
  const taps = middle.flatMap((weight, k) => [weight, (near[k] + far[k]) / 2, (near[k] - far[k]) / 2])
  return { reach, taps, worstGain: Math.max(...points.map(gainOf)) }
}

/** What `fine` does to the input, when it follows `halfway` in the first (0) or the second (1) half of a frame. */
function combined(halfway: Weights, fine: Weights, half: number): Weights {
  const weights = new Array<number>(2 * REACH).fill(0)
  fine.forEach((weight, i) => {
    const position = REACH - 1 + (half + i + 1 - QUADRUPLING_REACH) / 2
    if (Number.isInteger(position)) weights[position] += weight
    else halfway.forEach((other, k) => (weights[position + 0.5 - DOUBLING_REACH + k] += weight * other))
  })
  return weights
}

function design(commonReach: number): Interpolator {
  const halfway = kaiserSinc(DOUBLING_REACH, 0.5)
  const fine = QUARTERS.map((point) => kaiserSinc(QUADRUPLING_REACH, point))
  const cautious = QUARTERS.map(cautiousSinc)
  const common = QUARTERS.map((point) => hannSinc(commonReach, point))
  const inSeries = [...fine, ...cautious].flatMap((weights) => [0, 1].map((half) => combined(halfway, weights, half)))
  const all = [halfway, ...common, ...inSeries]
  return {
    doubling: halfway.slice(DOUBLING_REACH),
    quadrupling: quadrupler(fine),
    cautious: quadrupler(cautious),
    common: quadrupler(common),
    worstGain: Math.max(...all.map(gainOf)),
    spread: Math.max(...all.map(spreadOf)),
  }
}

const interpolators: Partial<Record<number, Interpolator>> = {}

export function interpolatorFor(sampleRate: number): Interpolator {
  const commonReach = sampleRate < 96_000 ? 6 : 12
  return (interpolators[commonReach] ??= design(commonReach))
}
