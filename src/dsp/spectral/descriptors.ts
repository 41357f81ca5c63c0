// One number for the shape of each spectrum. Positions and widths are in bins.
import type { BlockIo } from '../../kernels/block-io.js'
import { exp } from '../../kernels/math.js'
import type { Pointer } from '../../kernels/workspace.js'
import { MIN_VALUE } from './decibel-scale.js'

export type Descriptor = (io: BlockIo, column: Pointer, length: number) => number

export const centroidOf: Descriptor = ({ kernels }, column, length) => {
  const total = kernels.sum(column, length)
  return total > 0 ? kernels.binMoment(column, length, 0, false) / total : 0
}

export const bandwidthOf: Descriptor = (io, column, length) => {
  const total = io.kernels.sum(column, length)
  return total > 0 ? Math.sqrt(io.kernels.binMoment(column, length, centroidOf(io, column, length), true) / total) : 0
}

export function rolloffOf(fraction: number): Descriptor {
  return ({ kernels }, column, length) => kernels.binReaching(column, length, fraction * kernels.sum(column, length))
}

/** Takes a column of powers, and overwrites it. */
export const flatnessOf: Descriptor = ({ kernels }, column, length) => {
  kernels.clamp(column, length, MIN_VALUE[2], Infinity)
  return Math.min(1, exp(kernels.sumOfLogs(column, length) / length) / (kernels.sum(column, length) / length))
}
