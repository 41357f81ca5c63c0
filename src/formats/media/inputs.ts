import type { InputFormat } from '../format.js'

/** The containers that browsers and phones record in. */
export const MEDIA_INPUTS: readonly InputFormat[] = []
