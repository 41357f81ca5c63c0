/** Sums over some levels, from which every statistic follows. */
export interface Moments {
  readonly count: number
  readonly min: number
  readonly max: number
  /** The levels were multiplied by this power of two before summing, so that the squares of extreme f64 stay in range. */
  readonly zoom: number
  readonly sum: number
  readonly squares: number
  /** The sum of squared distances from the mean. */
  readonly deviations: number
  readonly crossings: number
}

export const NO_MOMENTS: Moments = {
  count: 0,
  min: Infinity,
  max: -Infinity,
  zoom: 1,
  sum: 0,
  squares: 0,
  deviations: 0,
  crossings: 0,
}

/** 2^600 */
const STRONG_ZOOM = 4.149515568880993e180

export function zoomFor(peak: number): number {
  return peak > 1e120 ? 1 / STRONG_ZOOM : peak < 1e-120 ? STRONG_ZOOM : 1
}

function rezoom(moments: Moments, zoom: number): Moments {
  if (moments.zoom === zoom) return moments
  const ratio = zoom / moments.zoom
  const [squares, deviations] = [moments.squares * ratio * ratio, moments.deviations * ratio * ratio]
  return { ...moments, zoom, sum: moments.sum * ratio, squares, deviations }
}

/** Deviations are joined by the rule of Chan, Golub and LeVeque, which loses nothing under a large offset. */
export function mergeMoments(first: Moments, second: Moments): Moments {
  if (first.count === 0) return second
  const zoom = Math.min(first.zoom, second.zoom)
  const [a, b] = [rezoom(first, zoom), rezoom(second, zoom)]
  const count = a.count + b.count
  const gap = b.sum / b.count - a.sum / a.count
  return {
    count,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
    zoom,
    sum: a.sum + b.sum,
    squares: a.squares + b.squares,
    deviations: a.deviations + b.deviations + gap * gap * ((a.count * b.count) / count),
    crossings: a.crossings + b.crossings,
  }
}

export const pooled = (channels: readonly Moments[]): Moments => channels.reduce(mergeMoments)
export const peakOf = ({ min, max }: Pick<Moments, 'min' | 'max'>): number => Math.max(Math.abs(min), Math.abs(max))
export const meanOf = ({ sum, count, zoom }: Moments): number => sum / count / zoom
export const rmsOf = ({ squares, count, zoom }: Moments): number => Math.sqrt(squares / count) / zoom

// A constant has no spread, though rounding in its mean would leave a trace of one.
const zoomedVariance = ({ min, max, deviations, count }: Moments): number => (min === max ? 0 : deviations / count)

export const varianceOf = (moments: Moments): number => zoomedVariance(moments) / moments.zoom / moments.zoom
export const stdDevOf = (moments: Moments): number => Math.sqrt(zoomedVariance(moments)) / moments.zoom
