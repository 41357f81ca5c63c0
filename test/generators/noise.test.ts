import { brownNoise, pinkNoise, whiteNoise } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { expectFailure } from '../support/audio.js'
import { decibels, meanSpectrum } from './measure.js'

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const steps = (samples) => samples.subarray(1).map((level, i) => level - samples[i])

describe.each([
  ['whiteNoise', whiteNoise, 0],
  ['pinkNoise', pinkNoise, 1],
  ['brownNoise', brownNoise, 2],
])('%s', (_, noise, exponent) => {
  test.each([100, 8000, 44_100, 384_000])(
    `falls ${3 * exponent} dB in each octave up to Nyquist at %i Hz`,
    (sampleRate) => {
      const spectrum = meanSpectrum(noise({ frames: 2 ** 20, sampleRate, seed: 5 }).channelData(0), 4096)
      const whitened = spectrum.map((power, bin) => power * bin ** exponent)
      const octaves = [8, 16, 32, 64, 128, 256, 512, 1024].map((bin) => decibels(mean(whitened.subarray(bin, 2 * bin))))
      expect(Math.max(...octaves) - Math.min(...octaves)).toBeLessThan(0.5)
    },
  )

  test('repeats for a seed, and is unrelated across seeds and channels', () => {
    const make = (seed) => noise({ frames: 40_000, sampleRate: 8000, channels: 2, seed })
    expect(make(1).equals(make(1))).toBe(true)
    const [first, ...others] = [...make(1).toChannels(), ...make(2).toChannels()].map(steps)
    for (const other of others) {
      expect(Math.abs(mean(first.map((x, i) => x * other[i])) / mean(first.map((x) => x * x)))).toBeLessThan(0.03)
    }
  })

  test('needs a seed', () => {
    expectFailure(() => noise({ frames: 4, sampleRate: 8000 }), 'ParameterError', /seed is missing/)
  })
})

test('white noise is uniform', () => {
  const counts = new Array(10).fill(0)
  for (const level of whiteNoise({ frames: 100_000, sampleRate: 8000, seed: 1 }).channelData(0))
    counts[Math.floor(5 * level + 5)]++
  for (const count of counts) expect(Math.abs(count - 10_000)).toBeLessThan(400)
})

test('brown noise is as loud at its start as later, and has no step where blocks meet', () => {
  const channels = brownNoise({ frames: 4200, sampleRate: 8000, channels: 400, seed: 1 }).toChannels()
  const power = (level) => decibels(mean(channels.map((samples) => level(samples) ** 2)))
  expect(Math.abs(power((x) => x[0]) - power((x) => x[4000]))).toBeLessThan(1.5)
  expect(Math.abs(power((x) => x[4096] - x[4095]) - power((x) => x[2001] - x[2000]))).toBeLessThan(1.5)
})
