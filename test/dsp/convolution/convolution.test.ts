import fc from 'fast-check'
import { expect, test } from 'vitest'
import { convolveRange, createFirProcessor } from '../../../src/dsp/convolution/index.js'
import { randomLevels } from '../../support/audio.js'
import { convolveAt, pushInPieces, sameBits } from '../filters/oracle.js'

const noise = (length, seed) => Float64Array.from(randomLevels(length, seed))

/** The largest error among both ends and 60 places between them. */
function sampledError(got, wantedAt) {
  const places = Array.from({ length: 62 }, (_, i) => Math.round((i * (got.length - 1)) / 61))
  return Math.max(...places.map((i) => Math.abs(got[i] - wantedAt(i))))
}

test('any range equals the direct sum, with either operand reversed', () => {
  const length = fc.oneof(fc.integer({ min: 1, max: 130 }), fc.integer({ min: 1, max: 20_000 }))
  const start = fc.integer({ min: -50, max: 20_000 })
  fc.assert(
    fc.property(length, length, start, length, fc.boolean(), (aLength, bLength, first, count, reversed) => {
      const [a, b] = [noise(aLength, 1), noise(bLength, 2)]
      const range = { start: first % (aLength + bLength), count }
      const got = convolveRange({ plane: a, dtype: 'f64' }, { plane: b, dtype: 'f64', reversed }, range)
      const kernel = reversed ? b.toReversed() : b
      expect(sampledError(got, (i) => convolveAt(a, kernel, range.start + i))).toBeLessThan(1e-11)
    }),
    { numRuns: 60 },
  )
})

test('a kernel of many partitions gives the whole result', () => {
  const [a, b] = [noise(90_000, 1), noise(70_001, 2)]
  const got = convolveRange({ plane: a, dtype: 'f64' }, { plane: b, dtype: 'f64' }, { start: 0, count: 160_000 })
  expect(sampledError(got, (i) => convolveAt(a, b, i))).toBeLessThan(1e-10)
})

test.each([1, 5, 64, 65, 700, 17_000])('%i taps filter the same bits however the input is cut', (tapCount) => {
  const taps = noise(tapCount, 3).map((tap) => tap / Math.sqrt(tapCount))
  const planes = [1, 2].map((seed) => Float32Array.from(noise(20_000 + 18 * tapCount, seed)))
  const whole = createFirProcessor([{ plane: taps, dtype: 'f64' }], 'f32', 2).push(planes, true).planes
  expect(sampledError(whole[1], (i) => convolveAt(planes[1], taps, i))).toBeLessThan(1e-6)
  for (const sizes of [[1, 0, 999], [4096], [150_001]]) {
    expect(
      sameBits(
        pushInPieces(createFirProcessor([{ plane: taps, dtype: 'f64' }], 'f32', 2), planes, sizes).planes,
        whole,
      ),
    ).toBe(true)
  }
})
