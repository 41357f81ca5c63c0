import { expect, test } from 'vitest'
import { createCascadeProcessor } from '../../../src/dsp/filters/cascade.js'
import { largestDifference, randomLevels } from '../../support/audio.js'
import { filterSlowly, pushInPieces, sameBits } from './oracle.js'

const sectionsOf = (count) =>
  Array.from({ length: count }, (_, i) => [0.4, 0.1 * i - 0.3, 0.2, 1, -1.6 * Math.cos(0.3 + i), 0.64])

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])('%i sections equal the difference equation on every channel', (count) => {
  const planes = [1, 2, 3].map((seed) => Float64Array.from(randomLevels(4300, seed)))
  const result = createCascadeProcessor(sectionsOf(count), 'f64', 3).push(planes, true)
  planes.forEach((plane, i) =>
    expect(largestDifference(result.planes[i], filterSlowly(sectionsOf(count), plane))).toBeLessThan(1e-13),
  )
})

test.each([3, 4, 5, 9])('f32 samples are rounded once, after all %i sections', (count) => {
  const narrow = Float32Array.from(randomLevels(1000))
  const [wide] = createCascadeProcessor(sectionsOf(count), 'f64', 1).push([Float64Array.from(narrow)], true).planes
  const { planes } = createCascadeProcessor(sectionsOf(count), 'f32', 1).push([narrow], true)
  expect(sameBits(planes, [Float32Array.from(wide)])).toBe(true)
})

test('a decay ends in exact silence without passing through denormals, however it is cut', () => {
  const sections = [[1, 0, 0, 1, -1.9, 0.95]]
  const impulse = new Float64Array(40_000).fill(1, 0, 1)
  const { planes } = createCascadeProcessor(sections, 'f64', 1).push([impulse], true)
  const isDenormal = (level) => level !== 0 && Math.abs(level) < 2 ** -1022
  expect(filterSlowly(sections, impulse).some(isDenormal)).toBe(true)
  expect(planes[0].some(isDenormal)).toBe(false)
  expect(planes[0].subarray(30_000).every((level) => level === 0)).toBe(true)
  const cut = pushInPieces(createCascadeProcessor(sections, 'f64', 1), [impulse], [1, 0, 77, 5000])
  expect(sameBits(cut.planes, planes)).toBe(true)
})
