import { expect, test } from 'vitest'
import { audioOfLevels, expectFailure, randomAudio } from '../../support/audio.js'
import { mono } from '../acoustics/signals.js'

const clean = [1, -1, 1, -1]
/** At right angles to `clean` and to a constant, with the same power. */
const error = [1, 1, -1, -1]
const estimate = (size, gain = 1, offset = 0) => clean.map((level, i) => gain * (level + size * error[i]) + offset)

test.each([
  [1, 0],
  [-0.01, 3],
  [1e200, 0],
  [1e-200, 0],
])('a gain of %d and an offset of %d change nothing', (gain, offset) => {
  expect(mono(estimate(0.1, gain, offset)).siSdr(mono(clean).add(0.5))).toBeCloseTo(20, 8)
})

test('a close match keeps its digits', () => {
  expect(mono(estimate(1e-10)).siSdr(mono(clean))).toBeCloseTo(200, 3)
})

test('channels are pooled, each without its own mean, and dtypes may differ', () => {
  const reference = audioOfLevels([estimate(0, 0.5), estimate(0, 0.5)], 'i16')
  expect(audioOfLevels([estimate(0.1, 1, 2), estimate(0, 1, -1)]).siSdr(reference)).toBeCloseTo(10 * Math.log10(200), 8)
})

test('the extremes', () => {
  const audio = randomAudio({ frames: 5000 })
  expect(audio.siSdr(audio)).toBe(Infinity)
  expect(audio.scale(0).siSdr(audio)).toBe(-Infinity)
  expect(mono(error).siSdr(mono(clean))).toBe(-Infinity)
  expectFailure(() => audio.siSdr(audio.scale(0)), 'InvariantError', /constant/)
  expectFailure(() => audio.siSdr(audio.take(3)), 'MismatchError', /fitFrames/)
})
