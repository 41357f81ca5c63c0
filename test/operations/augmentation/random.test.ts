import { silence, whiteNoise } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { withWorkspace } from '../../../src/kernels/workspace.js'
import { expectFailure, largestDifference, levelsOf, randomAudio, randomLevels } from '../../support/audio.js'

const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length
const moment = (values, power) => mean(values.map((value) => value ** power))
const correlation = (a, b) => mean(a.map((value, i) => value * b[i])) / Math.sqrt(moment(a, 2) * moment(b, 2))

function addedTo(audio, options) {
  const clean = levelsOf(audio)
  return levelsOf(audio.addNoise(options)).map((levels, channel) => levels.map((level, i) => level - clean[channel][i]))
}

const snrOf = (audio, options) =>
  10 * Math.log10(moment(levelsOf(audio).flat(), 2) / moment(addedTo(audio, options).flat(), 2))

const color = fc.constantFrom('white', 'pink', 'brown')

test('noise lands within 0.1 dB of its SNR at any length, level and colour', () => {
  const shape = fc.record({
    frames: fc.integer({ min: 1, max: 5000 }),
    channels: fc.integer({ min: 1, max: 3 }),
    dtype: fc.constantFrom('i24', 'i32', 'f32', 'f64'),
    amplitude: fc.constant(0.02),
  })
  const options = fc.record({ snrDb: fc.integer({ min: -15, max: 30 }), color, seed: fc.integer() })
  fc.assert(
    fc.property(shape, options, (shape, options) => {
      expect(Math.abs(snrOf(randomAudio(shape), options) - options.snrDb)).toBeLessThan(0.1)
    }),
    { numRuns: 40 },
  )
})

test.each([
  ['u8', 30],
  ['u8', 45],
  ['i16', 85],
  ['i16', 95],
  ['f32', 125],
  ['f64', 280],
])('rounding to %s is allowed for at %i dB', (dtype, snrDb) => {
  const audio = randomAudio({ frames: 8000, dtype, amplitude: 0.5 })
  expect(Math.abs(snrOf(audio, { snrDb, seed: 1 }) - snrDb)).toBeLessThan(0.1)
})

test.each(['i16', 'f32'])('noise too faint for %s is a mismatch', (dtype) => {
  const audio = randomAudio({ frames: 100, dtype })
  expectFailure(() => audio.addNoise({ snrDb: 140, seed: 1 }), 'MismatchError', /convert\('f64'\)/)
})

test('white noise is Gaussian, and unrelated between samples, channels, seeds and the generators', () => {
  const audio = whiteNoise({ frames: 40_000, channels: 2, sampleRate: 8000, dtype: 'f64', seed: 1 })
  const [left, right] = addedTo(audio, { snrDb: 0, seed: 1 })
  expect(moment(left, 4) / moment(left, 2) ** 2).toBeCloseTo(3, 0.7)
  const shifted = [1, 2].map((lag) => [...left.slice(lag), ...left.slice(0, lag)])
  for (const other of [...shifted, right, addedTo(audio, { snrDb: 0, seed: 2 })[0], levelsOf(audio)[0]]) {
    expect(Math.abs(correlation(left, other))).toBeLessThan(0.02)
  }
  expect(
    correlation(
      ...[0, 1].map((lag) => addedTo(audio, { snrDb: 0, seed: 1, color: 'brown' })[0].slice(lag, 9000 + lag)),
    ),
  ).toBeGreaterThan(0.95)
})

test('the Gaussian kernel is the Box-Muller transform', () => {
  const uniform = [-1, 1 - 2 ** -52, -1, 0.3, ...randomLevels(400)]
  const got = withWorkspace(0, (workspace) => {
    const values = workspace.upload('f64', uniform)
    workspace.kernels.uniformToGaussian(values, uniform.length)
    return workspace.view('f64', values, uniform.length).slice()
  })
  const wanted = uniform.map((_, i) => {
    const radius = Math.sqrt(-2 * Math.log((1 - uniform[i & ~2]) / 2))
    return radius * (i & 2 ? Math.sin : Math.cos)(Math.PI * uniform[i | 2])
  })
  expect(largestDifference(got, wanted)).toBeLessThan(1e-6)
})

test('silence stays silent, and both need a seed', () => {
  const quiet = silence({ frames: 9, sampleRate: 8000 })
  expect(quiet.addNoise({ snrDb: 0, seed: 1 }).equals(quiet)).toBe(true)
  expectFailure(() => quiet.addNoise({ snrDb: 0 }), 'ParameterError', /seed is missing/)
  expectFailure(() => quiet.randomGain({}), 'ParameterError', /seed is missing/)
})

test('random gains spread evenly over their range in dB', () => {
  const audio = randomAudio({ frames: 1, dtype: 'f64' })
  const gainOf = (options) => 20 * Math.log10(audio.randomGain(options).peak() / audio.peak())
  const gains = Array.from({ length: 2000 }, (_, seed) => gainOf({ minDb: -30, maxDb: 10, seed })).sort((a, b) => a - b)
  expect(
    largestDifference(
      gains,
      gains.map((_, i) => i / 50 - 30),
    ),
  ).toBeLessThan(1.5)
  expect(gains[0] >= -30 && gains.at(-1) <= 10).toBe(true)
  expect(gainOf({ minDb: 3, maxDb: 3, seed: 1 })).toBeCloseTo(3, 12)
  expectFailure(() => gainOf({ minDb: 1, maxDb: 0, seed: 1 }), 'ParameterError', /maxDb is 0/)
})
