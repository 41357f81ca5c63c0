import type { Pointer, Workspace } from '../../kernels/workspace.js'

/** The reduction that a steady level gets: a straight line in dB, with a parabola for its knee. */
export interface Curve {
  /** Which side of the threshold is turned down. */
  readonly side: 'above' | 'below'
  readonly thresholdDb: number
  /** The dB of reduction for each dB past the threshold. Finite. */
  readonly slope: number
  readonly kneeDb: number
  /** The largest reduction allowed. */
  readonly rangeDb: number
}

/** A hard limit. */
export function wallAt(thresholdDb: number): Curve {
  return { side: 'above', thresholdDb, slope: 1, kneeDb: 0, rangeDb: Infinity }
}

/** Turns f64 levels in dB into reductions in dB, in place. */
export function applyCurve({ kernels }: Workspace, curve: Curve, values: Pointer, count: number): void {
  const { side, thresholdDb, slope, kneeDb, rangeDb } = curve
  kernels.decibelsToReductions(values, count, thresholdDb, side === 'above' ? 1 : -1, slope, kneeDb, rangeDb)
}
