// BS.1770 gives its two filters at 48 kHz only. These are the analogue filters whose bilinear transforms they are.
import { cos, exp, pow, tan } from '../../kernels/math.js'
import { amplitudeOfDb } from '../levels/decibels.js'

interface Resonance {
  readonly frequency: number
  readonly q: number
}

const SHELF: Resonance = { frequency: 1681.974450955533, q: 0.7071752369554196 }
const SHELF_DB = 3.999843853973347
const SHELF_MIDDLE_POWER = 0.4996667741545416
const HIGH_PASS: Resonance = { frequency: 38.13547087602444, q: 0.5003270373238773 }
const STANDARD_RATE = 48_000
/** Below this rate the bilinear transform bends the shelf too far, and from 3,364 Hz down it is unstable. */
const MIN_BILINEAR_RATE = 8000

/** b0, b1, b2, a1, a2 of the shelf, then a1, a2 of the high-pass, whose numerator is 1, -2, 1. */
export type KWeighting = readonly number[]

function bilinearPoles({ frequency, q }: Resonance, rate: number): { k: number; a0: number; poles: number[] } {
  const k = tan((Math.PI * frequency) / rate)
  const a0 = 1 + k / q + k * k
  return { k, a0, poles: [(2 * (k * k - 1)) / a0, (1 - k / q + k * k) / a0] }
}

/** The design that libebur128 and ffmpeg use too, so that readings agree with theirs. */
function bilinearDesign(rate: number): KWeighting {
  const { k, a0, poles } = bilinearPoles(SHELF, rate)
  const high = amplitudeOfDb(SHELF_DB)
  const middle = (pow(high, SHELF_MIDDLE_POWER) * k) / SHELF.q
  const zeros = [high + middle + k * k, 2 * (k * k - high), high - middle + k * k].map((b) => b / a0)
  return [...zeros, ...poles, ...bilinearPoles(HIGH_PASS, rate).poles]
}

/** The poles where sampling the impulse response puts them, which is stable at any rate. */
function sampledPoles({ frequency, q }: Resonance, rate: number): number[] {
  const angle = (2 * Math.PI * frequency) / rate
  const radius = exp(-angle / (2 * q))
  return [-2 * radius * cos(angle * Math.sqrt(1 - 1 / (4 * q * q))), radius * radius]
}

/** |c0 + c1 / z + c2 / z²| at `turns` cycles per sample. */
function sizeAt([c0, c1, c2]: readonly number[], turns: number): number {
  const cosine = cos(2 * Math.PI * turns)
  const real = (c0 + c2) * cosine + c1
  return Math.sqrt(real * real + (c0 - c2) * (c0 - c2) * (1 - cosine * cosine))
}

/** The gain of the whole filter, but for the shelf's numerator. */
function gainOfRest(poles: readonly number[], turns: number): number {
  const [shelf, highPass] = [poles.slice(0, 2), poles.slice(2)].map((pair) => sizeAt([1, ...pair], turns))
  return sizeAt([1, -2, 1], turns) / (shelf * highPass)
}

/** Chooses the shelf's numerator to meet the 48 kHz response near 0 Hz, at a quarter of the rate and at half of it. */
function matchedDesign(rate: number): KWeighting {
  const standard = bilinearDesign(STANDARD_RATE)
  const poles = [...sampledPoles(SHELF, rate), ...sampledPoles(HIGH_PASS, rate)]
  const [low, middle, high] = [0.001, 0.25, 0.5].map((turns) => {
    const standardTurns = (turns * rate) / STANDARD_RATE
    return (sizeAt(standard, standardTurns) * gainOfRest(standard.slice(3), standardTurns)) / gainOfRest(poles, turns)
  })
  const [b1, sum] = [(low - high) / 2, (low + high) / 2]
  const difference = Math.sqrt(middle * middle - b1 * b1)
  return [(sum + difference) / 2, b1, (sum - difference) / 2, ...poles]
}

export function designKWeighting(sampleRate: number): KWeighting {
  return sampleRate >= MIN_BILINEAR_RATE ? bilinearDesign(sampleRate) : matchedDesign(sampleRate)
}
