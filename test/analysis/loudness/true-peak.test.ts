import { AudioSamples, sine } from 'audio-samples'
import { expect, test } from 'vitest'
import { EDGE_LENGTHS, randomAudio, randomLevels } from '../../support/audio.js'

const decibels = (level) => 20 * Math.log10(level)
const largest = (levels) => levels.reduce((most, level) => Math.max(most, Math.abs(level)), 0)

/** `fold` points for each sample, by a sinc under `window`, with silence around the levels. */
function oversampled(levels, fold, reach, window) {
  const phases = Array.from({ length: fold }, (_, point) => {
    const weights = Array.from({ length: 2 * reach }, (_, k) => {
      const t = k + 1 - reach - point / fold
      return t === 0 ? 1 : (Math.sin(Math.PI * t) / (Math.PI * t)) * window(t / reach)
    })
    const total = weights.reduce((a, b) => a + b)
    return weights.map((weight) => weight / total)
  })
  const padded = new Float64Array(levels.length + 4 * reach)
  padded.set(levels, 2 * reach)
  return new Float64Array(fold * (levels.length + 2 * reach)).map((_, i) => {
    const [first, weights] = [Math.floor(i / fold), phases[i % fold]]
    let sum = 0
    for (let k = 0; k < weights.length; k++) sum += weights[k] * padded[first + k]
    return sum
  })
}

/** Not normalised. The Bessel function comes from its integral. */
function kaiser(x) {
  let sum = 0
  for (let i = 0; i < 40; i++) sum += Math.cosh(5.5 * Math.sqrt(1 - x * x) * Math.cos((Math.PI * (i + 0.5)) / 40))
  return sum
}
const blackman = (x) => 0.42 + 0.5 * Math.cos(Math.PI * x) + 0.08 * Math.cos(2 * Math.PI * x)
const exactPeakDb = (audio) => decibels(largest(oversampled(audio.channelData(0), 16, 128, blackman)))

test('the true peak is that of direct interpolation in two steps, past both ends too', () => {
  for (const frames of EDGE_LENGTHS) {
    const audio = randomAudio({ frames, dtype: 'f64', sampleRate: 48_000, seed: frames })
    const points = oversampled(oversampled(audio.channelData(0), 2, 16, kaiser), 4, 4, kaiser)
    expect(audio.loudness().truePeakDb).toBeCloseTo(decibels(largest(points)), 10)
  }
})

test('a peak between samples is found wherever it falls among the blocks', () => {
  for (let at = 4070; at < 4125; at++) {
    const levels = new Float64Array(4200).fill(1, at, at + 2).fill(1.2, 0, 1)
    // Two equal samples peak halfway at 2 sinc(1/2).
    expect(AudioSamples.fromMono(levels, { sampleRate: 8000 }).loudness().truePeakDb).toBeCloseTo(
      decibels(4 / Math.PI),
      1,
    )
  }
})

test('tones up to 0.45 of the rate read from 0.12 dB low to 0.03 dB high', () => {
  for (let frequency = 100; frequency <= 3600; frequency += 100) {
    for (const phase of [0, 0.1, 0.2, 0.31, 0.7, 1.1]) {
      const tone = sine({ frequency, phase, amplitude: 1, frames: 1200, sampleRate: 8000, dtype: 'f64' })
      const { truePeakDb } = tone.fadeIn(0.06).fadeOut(0.06).loudness()
      expect(truePeakDb).toBeGreaterThan(-0.12)
      expect(truePeakDb).toBeLessThan(0.03)
    }
  }
})

test.each([
  ['a hiss', (hiss) => hiss],
  ['clipped audio', (hiss, i) => Math.max(-1, Math.min(1, 0.6 * hiss + 0.7 * Math.sin(i / 20)))],
])('on %s the reading and the ceiling agree with a sinc of 256 taps', (_, shape) => {
  const phases = randomLevels(60)
  const hissAt = (i) =>
    phases.reduce(
      (sum, phase, k) => sum + Math.sin(2 * Math.PI * ((0.25 + (k + phase / 2) / 302) * i + 9 * phase)),
      0,
    ) / 12
  const levels = new Float64Array(4000).map((_, i) => shape(hissAt(i), i))
  const audio = AudioSamples.fromMono(levels, { sampleRate: 8000 }).fadeIn(0.02).fadeOut(0.02)
  const { integrated, truePeakDb } = audio.loudness()
  expect(Math.abs(truePeakDb - exactPeakDb(audio))).toBeLessThan(0.15)
  const over = exactPeakDb(audio.normalizeLoudness(integrated - truePeakDb - 3, { truePeakDb: -6 })) + 6
  expect(over).toBeLessThan(0.1)
  expect(over).toBeGreaterThan(-0.3)
})
