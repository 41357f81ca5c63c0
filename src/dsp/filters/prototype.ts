import { expm1 } from '../../kernels/math.js'
import { complex, conjugate, type Complex } from './complex.js'

/** An analog low-pass with its cutoff at 1 rad/s. Zeros at infinity are left out. */
export interface Prototype {
  readonly zeros: readonly Complex[]
  readonly poles: readonly Complex[]
  readonly gainAtDc: number
}

/** The conjugate pairs among `order` roots. `rootAt` gets (2i + 1) / order, which is below 1. */
export function conjugatePairs(order: number, rootAt: (position: number) => Complex): Complex[] {
  const roots = Array.from({ length: order >> 1 }, (_, i) => rootAt((2 * i + 1) / order))
  return [...roots, ...roots.map(conjugate)]
}

/** All `order` roots: the pairs, and for an odd order the real one at position 1. */
export function allRoots(order: number, rootAt: (position: number) => Complex): Complex[] {
  return [...conjugatePairs(order, rootAt), ...(order % 2 === 1 ? [complex(rootAt(1).re)] : [])]
}

/** The ε for which a gain of 1 / sqrt(1 + ε²) is `db` down. */
export const epsilonOf = (db: number): number => Math.sqrt(expm1((db * Math.LN10) / 10))

/** The DC gain of a rippled pass band: the top of the ripple for an odd order, and the bottom for an even one. */
export const rippledGainAtDc = (order: number, epsilon: number): number =>
  order % 2 === 1 ? 1 : 1 / Math.sqrt(1 + epsilon * epsilon)
