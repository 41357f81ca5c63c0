import type { Block } from '../../kernels/pending.js'

/** Speech starts only where the evidence is strong, and reaches both ways for as long as it is at least weak. */
export const NONE = 0
export const WEAK = 1
export const STRONG = 2

export const graded = (value: number, [weak, strong]: readonly [number, number]): number =>
  value >= strong ? STRONG : value >= weak ? WEAK : NONE

/** Hands on a grade for each window, in order, as soon as it is known. The grades do not depend on the blocks. */
export interface Grader {
  push(block: Block): void
  finish(): void
}
