// Calls that a user would write without looking them up.
import { AudioSamples, designFilter, designFir } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { expect, test } from 'vitest'
import { audioOfLevels, DTYPES, expectFailure, largestDifference, levelsOf } from '../support/audio.js'

const ramp = audioOfLevels([[1, 2, 3]])

test('windows do not overlap unless a hop is given', () => {
  expect(Array.from(ramp.windows(2), (window) => [...window.samples()].join())).toEqual(['1,2', '3,0'])
})

test('a correlation without a greatest lag has every lag that overlaps', () => {
  expect(largestDifference(ramp.autocorrelation().values, [3, 8, 14, 8, 3])).toBeLessThan(1e-12)
  const { lags, values } = A.crossCorrelation(ramp)(audioOfLevels([[1]])).right
  expect(lags).toEqual([-2, -1, 0, 1, 2])
  expect(largestDifference(values, [3, 2, 1, 0, 0])).toBeLessThan(1e-12)
})

test('channelData needs no index for mono, and only for mono', () => {
  expect([...ramp.channelData()]).toEqual([1, 2, 3])
  expectFailure(() => ramp.toStereo().channelData(), 'ParameterError', /2 channels/)
})

test('clip holds to full scale by default', () => {
  expect(levelsOf(audioOfLevels([[-2, 0.5, 2]]).clip())).toEqual([[-1, 0.5, 1]])
})

test.each(DTYPES)('an infinite bound leaves that side of a clip open, in %s', (dtype) => {
  const audio = audioOfLevels([[-0.5, 0.5]], dtype)
  expect(levelsOf(audio.clip(0, Infinity))).toEqual([[0, 0.5]])
  expect(levelsOf(audio.clip(-Infinity, 0))).toEqual([[-0.5, 0]])
  expectFailure(() => audio.clip(Infinity, Infinity), 'ParameterError', /min/)
  expectFailure(() => audio.clip(-Infinity, -Infinity), 'ParameterError', /max/)
})

test('what designFilter takes, filter takes too, at that rate only', () => {
  const specification = { type: 'lowpass', cutoff: 100, sampleRate: 8000 }
  expect(ramp.filter(specification).equals(ramp.filter(designFilter(specification)))).toBe(true)
  expectFailure(() => ramp.withSampleRate(9000).filter(specification), 'MismatchError', /resample\(8000\)/)
})

test('too many taps is past a limit, as too large a window is', () => {
  expectFailure(() => designFir({ type: 'lowpass', cutoff: 100, taps: 2 ** 24 + 1, sampleRate: 8000 }), 'LimitError')
})

test('a list form tells how to pass it an iterable', () => {
  expectFailure(() => AudioSamples.stack(ramp.channels()), 'ParameterError', /\[\.\.\.audio/)
})

test.each([
  [[0], 'f64'],
  [new Float32Array(1), 'f32'],
  [Buffer.alloc(1), 'u8'],
])('a generator may refill one array for every channel (%#)', (samples, dtype) => {
  function* channels(count) {
    for (let i = 0; i < count; i++) yield samples.fill(i % 256)
  }
  const options = { sampleRate: 8000, dtype }
  expect([...AudioSamples.fromChannels(channels(3), options).toPlanar()]).toEqual([0, 1, 2])
  expectFailure(() => AudioSamples.fromChannels(channels(Infinity), options), 'LimitError', /1,024/)
})
