import { sine } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { octaveBands } from '../../../src/analysis/acoustics/octave-bands.js'
import { bandCentres, designBand } from '../../../src/dsp/acoustics/bands.js'
import { responseAt } from '../../../src/dsp/filters/response.js'
import { DTYPES, expectFailure, largestDifference, randomAudio } from '../../support/audio.js'
import { anySizes, measureInBlocks } from '../../support/blocks.js'
import { db, mono, weightingDb } from './signals.js'

const G = 10 ** 0.3
/** Class 1 of IEC 61260-1:2014: octaves from the centre, and the least and the most attenuation there in dB. */
const LIMITS = [
  [0, -0.4, 0.4],
  [1 / 8, -0.4, 0.5],
  [1 / 4, -0.4, 0.7],
  [3 / 8, -0.4, 1.4],
  [1 / 2, 1.2, 5.3],
  [1, 16.6, Infinity],
  [2, 40.5, Infinity],
  [3, 60, Infinity],
  [4, 70, Infinity],
]

function breachesOf(centre, fraction) {
  const sections = designBand(centre, fraction)
  return LIMITS.flatMap(([octaves, least, most]) => {
    const ratio = 1 + ((G ** (0.5 / fraction) - 1) / (G ** 0.5 - 1)) * (G ** octaves - 1)
    return [centre / ratio, centre * ratio].filter((frequency) => {
      const { re, im } = responseAt(sections, frequency)
      const attenuation = -db(re * re + im * im)
      return frequency < 0.5 && !(attenuation >= least && attenuation <= most)
    })
  })
}

test.each([1, 2, 3, 6, 12, 24])('every 1/%d-octave filter is class 1', (fraction) => {
  for (const rate of [8000, 11_025, 16_000, 22_050, 32_000, 44_100, 48_000, 96_000, 192_000]) {
    const centres = bandCentres(fraction, 1, rate / 2 - 0.01)
    expect(
      centres.filter((hz) => breachesOf(hz / rate, fraction).length > 0),
      `at ${rate} Hz`,
    ).toEqual([])
  }
})

test('the bands are those whose exact centres lie in the range', () => {
  const centres = (rate, options) => mono([1], rate).octaveBands(options).frequencies
  const thirds = Array.from({ length: 31 }, (_, i) => 10 ** ((13 + i) / 10))
  expect(largestDifference(centres(48_000, { fraction: 3 }), thirds)).toBeLessThan(1e-9)
  expect(centres(44_100, { fraction: 3 })).toHaveLength(30)
  expect(centres(44_100, { fraction: 3, fMax: 20_000 })).toHaveLength(31)
  expect(centres(48_000).map(Math.round)).toEqual([32, 63, 126, 251, 501, 1000, 1995, 3981, 7943, 15_849])
  expect(centres(8000, { fMin: 1000, fMax: 1000 })).toEqual([1000])
  expect(centres(8000, { fraction: 2, fMin: 800, fMax: 1200 }).map(Math.round)).toEqual([841, 1189])
  expectFailure(() => centres(8000, { fMin: 1100, fMax: 1900 }), 'ParameterError', /no band/)
  expectFailure(() => centres(8000, { fMax: 5000 }), 'ParameterError', /Nyquist/)
  expectFailure(() => centres(8000, { fMin: 0 }), 'ParameterError', /fMin/)
})

test('each level is that of a Butterworth band-pass', () => {
  const audio = randomAudio({ frames: 5003, dtype: 'f64' })
  const bands = audio.octaveBands({ fraction: 3, calibrationDb: 10 })
  const wanted = bands.frequencies.map((hz) => {
    const [low, high] = [hz / G ** (1 / 6), hz * G ** (1 / 6)]
    return 10 + audio.bandpass(low, high, { order: high < 3200 ? 4 : 6 }).stats().rmsDb
  })
  expect(largestDifference(bands.toArray(), wanted)).toBeLessThan(1e-8)
})

test.each([
  ['A', 125.89],
  ['C', 7943.28],
])('a %s-weighted tone at %d Hz reads its level', (weighting, frequency) => {
  const tone = sine({ frequency, amplitude: 0.5, duration: 4, sampleRate: 22_050, dtype: 'i16' })
  const [level] = tone.octaveBands({ weighting, fMin: frequency - 1, fMax: frequency + 1 }).toArray()
  expect(level).toBeCloseTo(db(0.125) + weightingDb(weighting, frequency), 1)
})

test('silence is -Infinity, and an overflow is an error', () => {
  expect(new Set(mono([0, 0]).octaveBands().toArray())).toEqual(new Set([-Infinity]))
  expectFailure(() => mono([1e200]).octaveBands(), 'InvariantError', /normalize/)
})

test('blocks change no bit, also while the filters die away', () => {
  const same = fc.property(fc.constantFrom(...DTYPES), anySizes, (dtype, sizes) => {
    const burst = randomAudio({ frames: 1001, channels: 2, dtype })
    const audio = burst.pad({ end: 1 }).repeat(2)
    const options = { fraction: 3, weighting: 'A', channel: 1, fMax: 4000 }
    expect(measureInBlocks((input) => octaveBands(input, options), audio, sizes).toArray()).toEqual(
      audio.octaveBands(options).toArray(),
    )
  })
  fc.assert(same, { seed: 3, numRuns: 12 })
})
