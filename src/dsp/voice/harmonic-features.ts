// What the network is told of a window's harmonics. Any change here needs new weights: see scripts/voice/.
import type { BlockIo } from '../../kernels/block-io.js'
import type { Pointer } from '../../kernels/workspace.js'
import { realFftPlan } from '../fft/index.js'

/** Bins are about 15.6 Hz apart at any rate, so these reach 4 kHz, and the lags of their transform are 1/8 ms. */
export const VOICE_BINS = 257
/** From 60 Hz to 1.25 kHz, where harmonics stand out of noise, and from there to 3.4 kHz. */
const PARTS = [
  { first: 4, count: 76 },
  { first: 80, count: 140 },
] as const
/** The envelope is the mean over about 400 Hz. */
const ENVELOPE_REACH = 12
/** Ripple 60 dB under the strongest bin is leakage. */
const MIN_MAGNITUDE_RATIO = 1e-3
/** Ranges of the period, from 1 kHz down to 62 Hz. */
const LAG_EDGES = [8, 16, 23, 32, 45, 64, 90, 128]
/** The ripple is compared with that of so many windows ago: a voice glides, a note stays and noise is new each time. */
const AGES = [0, 2, 4, 8]
const KEPT_RIPPLES = 9
const MAX_PITCH_STEP = 0.2

export const HARMONIC_FEATURES = PARTS.length * (AGES.length + 1) + (LAG_EDGES.length - 1) + 1

/** How deep and how steady the ripple of the spectrum is, and how well each range of pitch explains it. */
export class HarmonicFeatures {
  readonly #ripples = new Float64Array(KEPT_RIPPLES * VOICE_BINS)
  #count = 0
  #lastLag = LAG_EDGES[0]

  /** The function reads the powers, and writes the features into `row` from `at` on. */
  open(io: BlockIo, powers: Pointer): (row: Float32Array, at: number) => void {
    const { spectralRipple, meanRippleProduct } = io.workspace.kernels
    const lagCount = 2 * (VOICE_BINS - 1)
    const fft = realFftPlan(lagCount, 'f64').bind(io.workspace)
    const ripples = io.workspace.upload('f64', this.#ripples)
    const [magnitudes, part, zeros] = [0, 1, 2].map(() => io.workspace.allocateZeros('f64', VOICE_BINS))
    const lags = io.allocate(lagCount)
    const allRipples = io.view(ripples, this.#ripples.length)
    const partValues = io.view(part, VOICE_BINS)
    const lagValues = io.view(lags, lagCount)
    const slotOf = (age: number): number => ((this.#count + KEPT_RIPPLES - age) % KEPT_RIPPLES) * VOICE_BINS
    const rippleAt = (age: number, bin: number): Pointer => ripples + (slotOf(age) + bin) * io.levelBytes
    const bestBetween = (low: number, high: number): number => io.extremes(lags + low * io.levelBytes, high - low)[1]
    const [shortest, longest] = [LAG_EDGES[0], LAG_EDGES[LAG_EDGES.length - 1]]

    return (row, at) => {
      io.kernels.binRoots(powers, magnitudes, VOICE_BINS)
      const least = MIN_MAGNITUDE_RATIO * io.extremes(magnitudes, VOICE_BINS)[1]
      spectralRipple(magnitudes, rippleAt(0, 0), VOICE_BINS, ENVELOPE_REACH, least)
      this.#ripples.set(allRipples.subarray(slotOf(0), slotOf(0) + VOICE_BINS), slotOf(0))
      for (const { first, count } of PARTS) {
        const now = rippleAt(0, first)
        const depth = meanRippleProduct(now, now, count)
        for (const age of AGES) {
          const product = meanRippleProduct(now, rippleAt(age, first), count)
          row[at++] = age === 0 ? 4 * Math.sqrt(depth) - 2 : Math.max(-1, Math.min(2, (2 * product) / (depth + 0.05)))
        }
        partValues.fill(0)
        io.kernels.scaleInto(now, part + first * io.levelBytes, count, (1.5 * lagCount) / count)
        fft.inverse(part, zeros, lags)
        const best = bestBetween(shortest, longest)
        row[at++] = best - 0.5
        if (first !== PARTS[0].first) continue
        for (let i = 1; i < LAG_EDGES.length; i++) row[at++] = bestBetween(LAG_EDGES[i - 1], LAG_EDGES[i]) - 0.3
        const lag = lagValues.indexOf(best, shortest)
        row[at++] = Math.min(1, Math.abs(lag - this.#lastLag) / (lag * MAX_PITCH_STEP)) - 0.5
        this.#lastLag = lag
      }
      this.#count++
    }
  }
}
