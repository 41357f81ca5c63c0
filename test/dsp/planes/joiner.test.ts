import fc from 'fast-check'
import { expect, test } from 'vitest'
import { PlaneJoiner } from '../../../src/dsp/planes/joiner.js'

function expectJoined(lengths, expectedLength) {
  const joiner = new PlaneJoiner('i32', expectedLength)
  let total = 0
  for (const length of lengths) joiner.add(new Int32Array(length).map(() => total++))
  const joined = joiner.finish()
  expect([joined.buffer.byteLength, joined.findIndex((sample, i) => sample !== i)]).toEqual([4 * total, -1])
}

test('the planes come out end to end, whatever length was expected', () => {
  const anyLengths = fc.array(fc.oneof(fc.nat(3), fc.nat(500)), { maxLength: 12 })
  const anyError = fc.oneof(fc.constant(0), fc.integer({ min: -3000, max: 3000 }), fc.constant(2 ** 36))
  fc.assert(
    fc.property(anyLengths, anyError, (lengths, error) =>
      expectJoined(
        lengths,
        Math.max(
          0,
          lengths.reduce((sum, length) => sum + length, error),
        ),
      ),
    ),
  )
})

test.each([undefined, 700_000, 2_399_999, 2_400_000, 2_400_001])('so do several pages, with %s expected', (expected) =>
  expectJoined(Array(4).fill(600_000), expected),
)
