import { expect, test } from 'vitest'
import { pickPeaks } from '../../../src/dsp/music/onsets.js'

/** Windows are 1/128 s apart, so that the gaps are exact. */
function picked(peaks, minGap) {
  const strength = new Float64Array(100).map((_, i) => Number(peaks.includes(i)))
  return pickPeaks(strength, { sampleRate: 1024, hop: 8, threshold: 0.1, minGap: minGap / 128 })
}

test.each([1, 5, 20, 20.5])('with a minGap of %d windows, onsets are more than that apart and no more', (minGap) => {
  const last = 10 + Math.floor(minGap)
  expect(picked([10, last], minGap)).toEqual([10])
  expect(picked([10, last + 1], minGap)).toEqual([10, last + 1])
})

test('the gap counts from the last onset that was kept, and may be 0', () => {
  expect(picked([10, 25, 31, 51, 52], 20)).toEqual([10, 31, 52])
  expect(picked([10, 11], 0)).toEqual([10, 11])
})
