import { designFir } from 'audio-samples'
import { expect, test } from 'vitest'
import { convolveAt } from '../../dsp/filters/oracle.js'
import { audioOfLevels, expectFailure, largestDifference, levelsOf, randomAudio } from '../../support/audio.js'
import { FIR_DESIGNS } from './from-scipy.js'

test.each(FIR_DESIGNS)("a $options.type has firwin's taps", ({ options, taps }) => {
  expect(largestDifference(designFir({ ...options, sampleRate: 8000 }), taps)).toBeLessThan(1e-12)
})

test('designFir refuses what has no gain where it should pass', () => {
  const band = { cutoff: 1000, sampleRate: 8000 }
  expectFailure(() => designFir({ ...band, type: 'highpass', taps: 10 }), 'ParameterError', /odd/)
  expectFailure(() => designFir({ ...band, type: 'lowpass', taps: 2, window: 'hann' }), 'ParameterError', /no gain/)
})

test.each([
  ['full', [1, 2, 3], [1, 10], [1, 12, 23, 30]],
  ['same', [1, 2, 3], [1, 10], [1, 12, 23]],
  ['valid', [1, 2, 3], [1, 10], [12, 23]],
  ['same', [1, 10], [1, 2, 3, 4, 5], [23, 34]],
  ['valid', [1, 10], [1, 2, 3], [12, 23]],
])('mode %s of %j and %j is %j', (mode, levels, impulse, wanted) => {
  expect([...audioOfLevels([levels]).convolve(impulse, { mode }).channelData(0)]).toEqual(wanted)
})

test.each([
  [1, 300],
  [2, 300],
  [1, 900],
  [2, 900],
])('a response of %i channels and %i frames is read as levels, whatever its dtype', (channels, frames) => {
  const audio = randomAudio({ frames: 500, channels: 2, dtype: 'f64' })
  const impulse = randomAudio({ frames, channels, dtype: 'u8', seed: 2 })
  const [signals, responses] = [levelsOf(audio), levelsOf(impulse)]
  levelsOf(audio.convolve(impulse)).forEach((got, channel) => {
    const wanted = Array.from({ length: 499 + frames }, (_, i) =>
      convolveAt(signals[channel], responses[channel % channels], i),
    )
    expect(largestDifference(got, wanted)).toBeLessThan(1e-12)
  })
})

test("saturation is counted, the response's included", () => {
  const impulse = audioOfLevels([[0.5, 0.75]], 'i16').scale(2)
  expect(audioOfLevels([[0.75, 0.75]], 'i16').convolve(impulse).saturated).toBe(2)
})

test('a response at another rate or with other channels is a mismatch, and an empty one is refused', () => {
  const audio = randomAudio({ frames: 9 })
  expectFailure(() => audio.convolve(audio.withSampleRate(9000)), 'MismatchError', /resample\(8000\)/)
  expectFailure(() => audio.convolve(randomAudio({ frames: 9, channels: 2 })), 'MismatchError', /toChannelCount\(2\)/)
  expectFailure(() => audio.convolve([]), 'ParameterError', /at least one/)
  expectFailure(() => audio.fir([]), 'ParameterError', /at least one/)
})
