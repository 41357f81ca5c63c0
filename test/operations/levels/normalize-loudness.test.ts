import { silence } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { normalizeLoudness } from '../../../src/operations/levels/normalize-loudness.js'
import { DTYPES, expectFailure, largestDifference } from '../../support/audio.js'
import { anySizes, runInBlocks } from '../../support/blocks.js'
import { amplitude, bursts } from '../dynamics/signals.js'
import { channelTones, stereoTones } from '../../analysis/loudness/signals.js'

const anyBursts = fc
  .record({
    channels: fc.integer({ min: 1, max: 2 }),
    dtype: fc.constantFrom(...DTYPES),
    sampleRate: fc.constantFrom(1000, 8000, 8000, 44_100, 96_000),
    seed: fc.nat(999),
    every: fc.constantFrom(3, 40, 700),
  })
  .map((shape) => bursts({ ...shape, frames: Math.round(0.45 * shape.sampleRate) }))

test('without a ceiling, or under it, it is one plain gain', () => {
  const audio = bursts({ frames: 16_000 })
  const wanted = audio.gain(-30 - audio.loudness().integrated)
  for (const options of [undefined, { truePeakDb: wanted.loudness().truePeakDb + 0.001 }]) {
    const got = audio.normalizeLoudness(-30, options)
    expect(largestDifference(got.toPlanar(), wanted.toPlanar())).toBeLessThan(1e-14)
    expect(got.loudness().integrated).toBeCloseTo(-30, 10)
  }
})

test('it lands on the target where the gain lifts a noise floor over the absolute gate', () => {
  const audio = stereoTones(
    [
      [3, -45],
      [3, -59],
      [12, -75],
    ],
    8000,
  )
  expect(audio.gain(-16 - audio.loudness().integrated).loudness().integrated).toBeLessThan(-17)
  expect(audio.normalizeLoudness(-16).loudness().integrated).toBeCloseTo(-16, 4)
})

test('it measures with the weights that it is given', () => {
  const [audio, weights] = [channelTones([-20, -20, -3], '2.1', 8000), [1, 1, 1]]
  expect(audio.normalizeLoudness(-23, { weights }).loudness({ weights }).integrated).toBeCloseTo(-23, 4)
})

test('with no ceiling, floats pass full scale and integers count what is cut', () => {
  const audio = bursts({ frames: 8000 })
  expect(audio.normalizeLoudness(-3).peak()).toBeGreaterThan(1)
  expect(audio.convert('i16').normalizeLoudness(-3).saturated).toBeGreaterThan(0)
})

test('the true peak never passes the ceiling, however hard the limiter works', () => {
  const [targets, ceilings] = [fc.integer({ min: -24, max: 0 }), fc.constantFrom(0, -0.1, -1, -9, -45)]
  fc.assert(
    fc.property(anyBursts, targets, ceilings, (audio, lufs, truePeakDb) => {
      const output = audio.normalizeLoudness(lufs, { truePeakDb })
      expect(output.loudness().truePeakDb).toBeLessThanOrEqual(truePeakDb)
      expect([output.frameCount, output.saturated]).toEqual([audio.frameCount, 0])
    }),
    { numRuns: 120 },
  )
})

test('the limiter stops within 0.1 dB of the ceiling, and leaves the rest at the plain gain', () => {
  const audio = stereoTones([
    [2, -20],
    [0.002, -3],
    [2, -20],
  ])
  const output = audio.normalizeLoudness(-14, { truePeakDb: -1 })
  expect(output.loudness().truePeakDb).toBeGreaterThan(-1.1)
  const wanted = audio.scale(amplitude(-14 - audio.loudness().integrated))
  for (const range of [[0, 1.99], [3]]) expect(output.trim(...range).closeTo(wanted.trim(...range), 1e-6)).toBe(true)
})

test('two passes in pieces give the same bits as one call', () => {
  fc.assert(
    fc.property(anyBursts, anySizes, fc.constantFrom(undefined, -3), (audio, sizes, truePeakDb) => {
      const pieces = runInBlocks((input) => normalizeLoudness(input, -10, { truePeakDb }), audio, sizes)
      expect(pieces.audio.equals(audio.normalizeLoudness(-10, { truePeakDb }))).toBe(true)
    }),
    { numRuns: 20 },
  )
})

test('silence comes back unchanged, and other audio with no loudness is refused', () => {
  for (const dtype of DTYPES) {
    const audio = silence({ duration: 0.2, sampleRate: 8000, dtype })
    expect(audio.normalizeLoudness(-16, { truePeakDb: -1 }).equals(audio)).toBe(true)
  }
  expectFailure(() => stereoTones([[0.39, -20]]).normalizeLoudness(-16), 'MismatchError', /padTo\(0.4\)/)
  expectFailure(() => stereoTones([[1, -80]]).normalizeLoudness(-16), 'MismatchError', /-70 LUFS/)
})

test('a lost minus sign is refused', () => {
  const audio = stereoTones([[1, -20]], 8000)
  expectFailure(() => audio.normalizeLoudness(16), 'ParameterError', /lufs is 16/)
  expectFailure(() => audio.normalizeLoudness(-16, { truePeakDb: 1 }), 'ParameterError', /truePeakDb is 1/)
})
