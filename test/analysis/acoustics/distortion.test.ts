import fc from 'fast-check'
import { expect, test } from 'vitest'
import { distortion } from '../../../src/analysis/acoustics/distortion.js'
import { expectFailure } from '../../support/audio.js'
import { measureInBlocks } from '../../support/blocks.js'
import { db, mono, unitNoise } from './signals.js'

/** `amplitudes` are those of DC, the fundamental and each harmonic. */
function toneOf(hz, amplitudes, { frames = 8000, noise = 0 } = {}) {
  const levelAt = (i) =>
    amplitudes.reduce((sum, size, k) => sum + size * Math.cos(k * (1 + (2 * Math.PI * hz * i) / 8000)), 0)
  return mono(unitNoise(frames, 5).map((level, i) => noise * level + levelAt(i)))
}

test('a tone at any frequency, on any offset, has the distortion that was put in', () => {
  const right = fc.property(
    fc.integer({ min: 1400, max: 130_000 }),
    fc.integer({ min: -5, max: 5 }),
    (centihertz, offset) => {
      const got = toneOf(centihertz / 100, [offset, 0.5, 0.003, 0.004]).distortion()
      expect(got.frequency).toBeCloseTo(centihertz / 100, 5)
      expect(got.thdDb).toBeCloseTo(-40, 4)
      expect(got.thdNDb).toBeCloseTo(-40, 4)
    },
  )
  fc.assert(right, { seed: 4, numRuns: 30 })
})

test('noise counts in THD+N alone, however many harmonics could hide it', () => {
  const got = toneOf(31.3, [0, 1, 0, 0.01], { frames: 24_000, noise: 0.01 }).distortion()
  expect(Math.abs(got.thdDb + 40)).toBeLessThan(0.4)
  expect(Math.abs(got.thdNDb - db(3e-4))).toBeLessThan(0.3)
})

test('the floor is as stated', () => {
  expect(toneOf(1000.5, [0.3, 1]).distortion().thdNDb).toBeLessThan(-150)
  expect(toneOf(9.4, [0.3, 1]).distortion().thdNDb).toBeLessThan(-90)
  expect(toneOf(2500.2, [0, 1]).distortion().thdDb).toBe(-Infinity)
})

test('too few cycles, a constant and silence are refused', () => {
  for (const audio of [toneOf(3, [0, 1, 0.1]), toneOf(1, [0.3]), toneOf(1, [0])]) {
    expectFailure(() => audio.distortion(), 'MismatchError', /cycles/)
  }
})

test.each([5000, 70_000])('blocks change no bit of %d frames', (frames) => {
  const audio = toneOf(440.3, [0, 0.5, 0.05], { frames, noise: 1e-4 }).convert('i16')
  expect(audio.distortion().thdDb).toBeCloseTo(-20, 2)
  expect(measureInBlocks(distortion, audio, [3, 5000, 97])).toEqual(audio.distortion())
})
