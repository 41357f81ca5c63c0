import { AudioSamples, silence } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { anySizes, measureInBlocks } from '../../support/blocks.js'
import { loudness } from '../../../src/analysis/loudness/loudness.js'
import { DTYPES, expectFailure, levelsOf } from '../../support/audio.js'
import { bursts, decibels } from '../../operations/dynamics/signals.js'
import { channelTones, repeated, SILENT, stereoTones, toneLevels } from './signals.js'

/** Tables 1 and 2 of BS.1770, for 48 kHz, as b0, b1, b2, a1, a2. */
const STANDARD_FILTERS = [
  [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
  [1, -2, 1, -1.99004745483398, 0.99007225036621],
]

function standardGainDb(frequency) {
  const angle = (2 * Math.PI * frequency) / 48_000
  const size = (a, b, c) => Math.hypot((a + c) * Math.cos(angle) + b, (a - c) * Math.sin(angle))
  return STANDARD_FILTERS.reduce((db, [b0, b1, b2, a1, a2]) => db + decibels(size(b0, b1, b2) / size(1, a1, a2)), 0)
}

function biquad(x, [b0, b1, b2, a1, a2]) {
  const y = []
  const at = (list, i) => (i < 0 ? 0 : list[i])
  x.forEach((_, i) => y.push(b0 * x[i] + b1 * at(x, i - 1) + b2 * at(x, i - 2) - a1 * at(y, i - 1) - a2 * at(y, i - 2)))
  return y
}

describe('K-weighting and gating', () => {
  test('at 48 kHz the readings are those of a direct implementation with the published coefficients', () => {
    const audio = bursts({ frames: 48_000 * 3.5, channels: 1, sampleRate: 48_000, every: 9000, seed: 3 })
    const sums = [0]
    for (const y of STANDARD_FILTERS.reduce(biquad, levelsOf(audio)[0])) sums.push(sums.at(-1) + y * y)
    const powers = (size, hop) =>
      repeated(Math.floor((audio.frameCount - size) / hop) + 1, (i) => (sums[i * hop + size] - sums[i * hop]) / size)
    const lufs = (list) => -0.691 + 10 * Math.log10(list.reduce((a, b) => a + b) / list.length)
    const loud = powers(19_200, 4800).filter((power) => lufs([power]) > -70)
    const gated = loud.filter((power) => lufs([power]) > lufs(loud) - 10)
    expect(gated.length).toBeLessThan(loud.length)
    const got = audio.loudness()
    expect(got.integrated).toBeCloseTo(lufs(gated), 8)
    expect(got.momentaryMax).toBeCloseTo(lufs([Math.max(...powers(19_200, 480))]), 8)
    expect(got.shortTermMax).toBeCloseTo(lufs([Math.max(...powers(144_000, 480))]), 8)
  })

  // The bounds are the largest gaps between the two transfer functions, worked out with NumPy and rounded up.
  test.each([
    [100, 0.62],
    [1000, 0.04],
    [3000, 0.4],
    [4000, 0.31],
    [7999, 0.08],
    [8000, 0.51],
    [16_000, 0.16],
    [44_100, 0.01],
    [384_000, 0.05],
  ])('at %d Hz tones are weighted within %d dB of the 48 kHz response', (sampleRate, tolerance) => {
    const frequencies = [20, 40, 100, 300, 1000, 1400, 1900, 2500, 3500, 7000, 15_000]
    for (const frequency of frequencies.filter((hz) => hz < sampleRate / 2)) {
      const levels = toneLevels([[sampleRate > 50_000 ? 1 : 4, 0]], sampleRate, frequency)
      const { momentaryMax } = AudioSamples.fromMono(levels, { sampleRate }).fadeIn(0.2).loudness()
      const wanted = -0.691 + standardGainDb(frequency) - 10 * Math.log10(2)
      expect(Math.abs(momentaryMax - wanted), `${frequency} Hz`).toBeLessThan(tolerance)
    }
  })

  test('silence reads -Infinity, with a range of 0', () => {
    for (const dtype of DTYPES) {
      const { range, ...levels } = silence({ duration: 4, sampleRate: 8000, dtype }).loudness()
      expect([range, ...Object.values(levels)]).toEqual([0, -Infinity, -Infinity, -Infinity, -Infinity])
    }
  })

  test.each([8000, 11_025, 44_101])('at %d Hz a reading needs one whole window and no more', (rate) => {
    const audio = stereoTones([[3, -20]], rate)
    const finite = (seconds, missing) => {
      const got = audio.slice(0, Math.round(seconds * rate) - missing).loudness()
      return [got.truePeakDb, got.integrated, got.momentaryMax, got.shortTermMax].filter(Number.isFinite).length
    }
    expect([finite(0.4, 1), finite(0.4, 0), finite(3, 1), finite(3, 0)]).toEqual([1, 3, 3, 4])
  })

  test('audio under the absolute gate has maxima but no integrated loudness', () => {
    const got = stereoTones([[3, -71]]).loudness()
    expect([got.integrated, got.range, Object.isFrozen(got)]).toEqual([-Infinity, 0, true])
    expect(got.shortTermMax).toBeCloseTo(-71, 1)
  })

  test('rates under 100 Hz, and levels whose squares overflow, are refused', () => {
    expectFailure(() => silence({ duration: 9, sampleRate: 99 }).loudness(), 'UnsupportedError', /resample/)
    expectFailure(() => bursts({ frames: 4000, most: 1e200 }).loudness(), 'LimitError', /normalize/)
  })
})

describe('channel weights', () => {
  const mono = channelTones([-20], 'mono', 8000).loudness().momentaryMax
  function weightsOf(count, layout, options) {
    return repeated(count, (only) => {
      const audio = channelTones(
        repeated(count, (c) => (c === only ? -20 : SILENT)),
        layout,
        8000,
      )
      return Number((10 ** ((audio.loudness(options).momentaryMax - mono) / 10)).toFixed(9))
    })
  }

  test.each([
    ['2.1', [1, 1, 0]],
    ['quad', [1, 1, 1.41, 1.41]],
    ['5.1', [1, 1, 1, 0, 1.41, 1.41]],
    ['6.1', [1, 1, 1, 0, 1, 1.41, 1.41]],
    ['7.1', [1, 1, 1, 0, 1, 1, 1.41, 1.41]],
    [
      ['LFE', 'SR', 'TBL', 'unknown', 'FL'],
      [0, 1.41, 1, 1, 1],
    ],
    ['discrete', [1, 1, 1, 1]],
    ['discrete', [1, 1, 1, 1.41, 1.41]],
    ['discrete', [1, 1, 1, 0, 1.41, 1.41]],
    ['discrete', [1, 1, 1, 1, 1, 1, 1, 1]],
  ])('%j gives %j', (layout, weights) => expect(weightsOf(weights.length, layout)).toEqual(weights))

  test('weights that are given replace those of the layout, one per channel', () => {
    expect(weightsOf(6, '5.1', { weights: [1, 0, 2, 1, 1, 1] })).toEqual([1, 0, 2, 1, 1, 1])
    expectFailure(() => weightsOf(2, 'stereo', { weights: [1] }), 'ParameterError', /one per channel/)
  })

  test('the true peak includes the LFE', () => {
    expect(channelTones([-40, -40, -6], '2.1').loudness().truePeakDb).toBeCloseTo(-6, 1)
  })
})

test('the readings are the same bits however the input is cut', () => {
  const shapes = fc.record({
    channels: fc.integer({ min: 1, max: 6 }),
    dtype: fc.constantFrom(...DTYPES),
    sampleRate: fc.constantFrom(150, 3001, 8000),
    seed: fc.nat(99),
  })
  fc.assert(
    fc.property(shapes, anySizes, (shape, sizes) => {
      const audio = bursts({ ...shape, frames: Math.round(3.6 * shape.sampleRate) })
      expect(measureInBlocks(loudness, audio, sizes)).toEqual(audio.loudness())
    }),
    { numRuns: 20 },
  )
})
