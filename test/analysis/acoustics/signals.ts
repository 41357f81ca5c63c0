import { AudioSamples } from 'audio-samples'
import { randomLevels } from '../../support/audio.js'

export const db = (power) => 10 * Math.log10(power)
export const sum = (values) => values.reduce((total, value) => total + value, 0)
export const mono = (levels, sampleRate = 8000) => AudioSamples.fromMono(Float64Array.from(levels), { sampleRate })

/** With a mean square of 1. */
export const unitNoise = (length, seed) => randomLevels(length, seed).map((level) => level * Math.sqrt(3))

/** Noise that falls by 60 dB in `time` seconds. */
export const decayingNoise = (time, length, sampleRate = 8000) =>
  unitNoise(length, 1).map((level, i) => level * 1000 ** (-i / sampleRate / time))

/** The closed forms of IEC 61672-1, with its rounded offsets. */
export function weightingDb(curve, hz) {
  const c = (12_194 ** 2 * hz ** 2) / ((hz ** 2 + 20.6 ** 2) * (hz ** 2 + 12_194 ** 2))
  if (curve === 'C') return 2 * db(c) + 0.062
  return 2 * db((c * hz ** 2) / Math.hypot(hz, 107.7) / Math.hypot(hz, 737.9)) + 2
}
