// Window functions, with the values of scipy.signal.get_window.
import { cos } from '../../kernels/math.js'
import { BoundedCache } from '../../base/bounded-cache.js'
import { kaiserAt } from '../resample/kaiser.js'

// Weights of cos(0), cos(x), cos(2x) and so on, with x = 0 in the middle of the window.
const COSINE_SUMS = {
  hann: [0.5, 0.5],
  hamming: [0.54, 0.46],
  blackman: [0.42, 0.5, 0.08],
  blackmanHarris: [0.35875, 0.48829, 0.14128, 0.01168],
  flatTop: [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368],
  rectangular: [1],
} as const

export type WindowShape =
  | { readonly name: keyof typeof COSINE_SUMS }
  | { readonly name: 'kaiser'; readonly beta: number }
  | { readonly name: 'tukey'; readonly alpha: number }

/** Symmetric for tapering a clip and designing filters; periodic for spectra and overlap-add. */
export type WindowSymmetry = 'periodic' | 'symmetric'

const CACHE_BYTES = 4 << 20
let cache: BoundedCache<Float64Array<ArrayBuffer>> | undefined

/** The window as a function of the distance from its middle: 0 there, 1 at either end. */
function curveOf(shape: WindowShape): (distance: number) => number {
  if (shape.name === 'kaiser') {
    const middle = kaiserAt(0, shape.beta)
    return (distance) => kaiserAt(distance, shape.beta) / middle
  }
  if (shape.name === 'tukey') {
    const flat = 1 - shape.alpha
    return (distance) => (distance <= flat ? 1 : 0.5 + 0.5 * cos((Math.PI * (distance - flat)) / shape.alpha))
  }
  const weights: readonly number[] = COSINE_SUMS[shape.name]
  return (distance) => {
    let sum = weights[0]
    for (let k = 1; k < weights.length; k++) sum += weights[k] * cos(Math.PI * k * distance)
    return sum
  }
}

/** One weight at a time, for a window too long to hold. A window of one sample is 1. */
export function windowWeight(shape: WindowShape, length: number, symmetry: WindowSymmetry): (index: number) => number {
  if (length === 1) return () => 1
  const curve = curveOf(shape)
  const span = symmetry === 'periodic' ? length : length - 1
  return (index) => curve(Math.abs(2 * index - span) / span)
}

/** All the weights. The array is shared between callers, so never write to it. */
export function windowWeights(shape: WindowShape, length: number, symmetry: WindowSymmetry): Float64Array<ArrayBuffer> {
  cache ??= new BoundedCache(CACHE_BYTES)
  const create = (): Float64Array<ArrayBuffer> => {
    const weightAt = windowWeight(shape, length, symmetry)
    const span = symmetry === 'periodic' ? length : length - 1
    const weights = new Float64Array(length)
    for (let i = 0; i < length; i++) weights[i] = 2 * i <= span ? weightAt(i) : weights[span - i]
    return weights
  }
  return cache.getOrCreate(`${Object.values(shape).join()} ${length} ${symmetry}`, create, (kept) => kept.byteLength)
}
