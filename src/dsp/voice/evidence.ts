// How unlike the background each window is. Every measure is a ratio, so the recording's level does not matter.
import { log } from '../../kernels/math.js'
import { BACKGROUND_REACH, backgroundOf, slidingExtreme } from './background.js'
import type { SpeechBand } from './bands.js'
import { graded, NONE, WEAK } from './grades.js'

export type BackgroundMethod = 'combined' | 'energy' | 'zeroCrossings' | 'spectrum'

/** Where each measure becomes weak evidence, and strong. */
const LIMITS = {
  /** The power over the background's. */
  energy: [1.6, 3.5],
  /** The rate of crossings over the background's, or its inverse if that is larger. */
  zeroCrossings: [1.2, 1.6],
  /** The mean over frequency of the log-likelihood ratio of added sound to background alone (Sohn, Kim and Sung, 1999). */
  spectrum: [0.1, 1.1],
} as const

/** Breath and echo this far below a sound within two seconds are not speech, however quiet the room. */
const FAINT_POWER_RATIO = 1e-4
const NEARBY_WINDOWS = 200

/** A grade depends on no window further away than this. */
export const EVIDENCE_REACH = Math.max(NEARBY_WINDOWS, BACKGROUND_REACH)

/** A grade for each window. `minDensity` is the power per Hz below which all counts as silence. */
export function evidenceOf(bands: readonly SpeechBand[], method: BackgroundMethod, minDensity: number): Uint8Array {
  const count = bands[0].powers.length
  const [power, noise, moment, noiseMoment, likelihood] = Array.from({ length: 5 }, () => new Float64Array(count))
  const width = bands.reduce((total, band) => total + band.width, 0)
  for (const band of bands) {
    const background = backgroundOf(band)
    const least = minDensity * band.width
    const weight = band.center * band.center
    for (let i = 0; i < count; i++) {
      const [heard, expected] = [band.powers[i] + least, background[i] + least]
      power[i] += heard
      noise[i] += expected
      moment[i] += heard * weight
      noiseMoment[i] += expected * weight
      if (heard > expected) likelihood[i] += (band.width / width) * (heard / expected - 1 - log(heard / expected))
    }
  }
  const loudest = slidingExtreme(power, NEARBY_WINDOWS, NEARBY_WINDOWS, -1)
  return new Uint8Array(count).map((_, i) => {
    if (power[i] < FAINT_POWER_RATIO * loudest[i]) return NONE
    // By Rice's formula the rate of crossings goes with the RMS frequency. Counting them would count rumble's too.
    const crossings = Math.sqrt(moment[i] / power[i] / (noiseMoment[i] / noise[i]))
    const energy = graded(power[i] / noise[i], LIMITS.energy)
    const zeroCrossings = graded(Math.max(crossings, 1 / crossings), LIMITS.zeroCrossings)
    const spectrum = graded(likelihood[i], LIMITS.spectrum)
    if (method === 'combined') return energy === NONE && zeroCrossings === NONE ? Math.min(WEAK, spectrum) : spectrum
    return method === 'energy' ? energy : method === 'spectrum' ? spectrum : zeroCrossings
  })
}
