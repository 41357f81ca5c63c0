import { AudioSamples } from 'audio-samples'
import { audioOfLevels, randomLevels } from '../../support/audio.js'

export const RATE = 8000
export const KINDS = ['compress', 'limit', 'gate', 'expand']

export const amplitude = (db) => 10 ** (db / 20)
export const decibels = (level) => 20 * Math.log10(Math.abs(level))

/** Constant levels, one after another, from `[seconds, dBFS]`. */
export function steps(...parts) {
  const levels = parts.flatMap(([seconds, db]) => new Array(Math.round(seconds * RATE)).fill(amplitude(db)))
  return AudioSamples.fromMono(levels, { sampleRate: RATE })
}

/** Noise whose level jumps about between silence and `most`, with lone spikes, the first frame among them. */
export function bursts({ frames, channels = 2, dtype = 'f64', sampleRate = RATE, seed = 1, most = 1, every = 300 }) {
  const envelope = randomLevels(Math.ceil(frames / every) + 1, seed + 99).slice(1)
  const channel = (_, c) =>
    randomLevels(frames, seed * 31 + c).map((x, i) => {
      if (i % (7 * every + 1) === 0) return Math.sign(x) * most
      const height = envelope[Math.floor(i / every)]
      return height < -0.7 ? 0 : x * most * amplitude(40 * (height - 1))
    })
  return audioOfLevels(Array.from({ length: channels }, channel), dtype, sampleRate)
}
