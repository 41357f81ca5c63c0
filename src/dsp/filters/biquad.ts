// The filters of Robert Bristow-Johnson's Audio EQ Cookbook: analog sections through the bilinear transform.
import { pow, tan } from '../../kernels/math.js'
import type { Section } from './cascade.js'

/** The coefficients of s², s and 1. */
type Quadratic = readonly [number, number, number]

/** Numerator and denominator, from 1 / Q and the square root of the gain. */
const ANALOG = {
  peak: (d, a) => [
    [1, d * a, 1],
    [1, d / a, 1],
  ],
  lowShelf: (d, a) => [
    [a, a * Math.sqrt(a) * d, a * a],
    [a, Math.sqrt(a) * d, 1],
  ],
  highShelf: (d, a) => [
    [a * a, a * Math.sqrt(a) * d, a],
    [1, Math.sqrt(a) * d, a],
  ],
  notch: (d) => [
    [1, 0, 1],
    [1, d, 1],
  ],
  lowpass: (d) => [
    [0, 0, 1],
    [1, d, 1],
  ],
  highpass: (d) => [
    [1, 0, 0],
    [1, d, 1],
  ],
  bandpass: (d) => [
    [0, d, 0],
    [1, d, 1],
  ],
  allpass: (d) => [
    [1, -d, 1],
    [1, d, 1],
  ],
} satisfies Record<string, (d: number, a: number) => readonly [Quadratic, Quadratic]>

export type BiquadType = keyof typeof ANALOG

/** `frequency` is in cycles per frame. */
export function biquad(type: BiquadType, frequency: number, q: number, gainDb: number): Section {
  const w = tan(Math.PI * frequency)
  const [[b0, b1, b2], [a0, a1, a2]] = ANALOG[type](1 / q, pow(10, gainDb / 40)).map(([square, linear, constant]) => [
    square + linear * w + constant * w * w,
    2 * (constant * w * w - square),
    square - linear * w + constant * w * w,
  ])
  return [b0 / a0, b1 / a0, b2 / a0, 1, a1 / a0, a2 / a0]
}
