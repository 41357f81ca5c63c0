import { AudioSamples, sine } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { anyAudio, DTYPES, largestDifference, levelsOf } from '../../support/audio.js'
import { amplitude, bursts, decibels } from './signals.js'

const hundredths = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100)
const anyLimiter = fc.record(
  {
    ceilingDb: hundredths(-60, 0),
    thresholdDb: hundredths(-40, 20),
    ratio: fc.constantFrom(1, 4, Infinity),
    kneeDb: hundredths(0, 12),
    makeupDb: hundredths(-10, 40),
    lookahead: fc.constantFrom(0, 0.0001, 0.003, 0.05),
    release: fc.constantFrom(0, 0.001, 0.5),
    hold: fc.constantFrom(0, 0.001),
    detector: fc.constantFrom('peak', 'rms'),
  },
  { requiredKeys: ['ceilingDb'] },
)
const anyBursts = fc
  .record({
    frames: fc.integer({ min: 1, max: 5000 }),
    dtype: fc.constantFrom(...DTYPES),
    seed: fc.nat(999),
    most: fc.constantFrom(1, 50, 1e30),
  })
  .map(bursts)

test('no sample passes the ceiling, whatever the dtype and the other options', () => {
  fc.assert(
    fc.property(fc.oneof(anyAudio(), anyBursts), anyLimiter, fc.boolean(), (audio, options, isDeaf) => {
      const output = audio.limit({ ...options, sidechain: isDeaf ? audio.scale(0) : undefined })
      const peak = Math.max(...levelsOf(output).flat().map(Math.abs))
      expect(peak).toBeLessThanOrEqual(amplitude(options.ceilingDb))
      expect(decibels(peak)).toBeLessThanOrEqual(options.ceilingDb)
      expect([output.frameCount, output.saturated]).toEqual([audio.frameCount, 0])
    }),
    { numRuns: 300 },
  )
})

test('the gain alone meets the ceiling, so that nothing is clipped', () => {
  fc.assert(
    fc.property(anyLimiter, fc.nat(999), (options, seed) => {
      const audio = bursts({ frames: 2000, channels: 1, seed, most: 4 })
      const reductions = audio.gainReduction({ kind: 'limit', ...options }).toArray()
      const levels = audio.channelData(0).map((level, i) => decibels(level) + (options.makeupDb ?? 0) - reductions[i])
      expect(Math.max(...levels)).toBeLessThan(options.ceilingDb + 1e-9)
    }),
  )
})

test('a limited 60 Hz tone is the same tone, only quieter', () => {
  const tone = (level) => sine({ frequency: 60, amplitude: level, duration: 1, sampleRate: 48_000, dtype: 'f64' })
  const [got, wanted] = [tone(4).limit({ ceilingDb: 0 }), tone(1)].map((audio) => audio.trim(0.05).channelData(0))
  expect(largestDifference(got, wanted)).toBeLessThan(1e-9)
})

test('audio under the ceiling comes back bit for bit, and so does what follows a peak once the gain is back', () => {
  for (const dtype of DTYPES) {
    const audio = bursts({ frames: 5000, dtype, most: 0.85 })
    expect(audio.limit().equals(audio)).toBe(true)
  }
  const spiked = AudioSamples.fromFunction((t) => (t === 0 ? 9 : 0.3), { duration: 2, sampleRate: 8000, dtype: 'f64' })
  expect(spiked.limit().trim(1.5).equals(spiked.trim(1.5))).toBe(true)
})

test('the largest and the smallest floats are limited too', () => {
  const audio = AudioSamples.fromMono([Number.MAX_VALUE, 5e-324, -1e200, 0], { sampleRate: 8000 })
  for (const detector of ['peak', 'rms']) expect(audio.limit({ detector }).stats().peakDb).toBeCloseTo(-1, 9)
})
