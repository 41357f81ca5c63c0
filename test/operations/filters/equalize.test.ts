import { eqResponse } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { filterSlowly } from '../../dsp/filters/oracle.js'
import { audioOfLevels, expectFailure, largestDifference, randomAudio, randomLevels } from '../../support/audio.js'

/** The cookbook's digital formulas, where the library starts from its analog ones. */
function cookbook({ type, frequency, gainDb = 0, q }, sampleRate) {
  const w = (2 * Math.PI * frequency) / sampleRate
  const [a, c, alpha] = [10 ** (gainDb / 40), Math.cos(w), Math.sin(w) / (2 * q)]
  const poles = [1 + alpha, -2 * c, 1 - alpha]
  const shelf = (sign) => {
    const [slope, k] = [2 * Math.sqrt(a) * alpha, sign * c]
    const [top, bottom] = [a + 1 - (a - 1) * k, a + 1 + (a - 1) * k]
    const zeros = [top + slope, 2 * sign * (a - 1 - (a + 1) * k), top - slope].map((b) => a * b)
    return [...zeros, bottom + slope, -2 * sign * (a - 1 + (a + 1) * k), bottom - slope]
  }
  return {
    peak: [1 + alpha * a, -2 * c, 1 - alpha * a, 1 + alpha / a, -2 * c, 1 - alpha / a],
    lowShelf: shelf(1),
    highShelf: shelf(-1),
    notch: [1, -2 * c, 1, ...poles],
    lowpass: [(1 - c) / 2, 1 - c, (1 - c) / 2, ...poles],
    highpass: [(1 + c) / 2, -1 - c, (1 + c) / 2, ...poles],
    bandpass: [alpha, 0, -alpha, ...poles],
    allpass: [1 - alpha, -2 * c, 1 + alpha, ...poles],
  }[type]
}

const shape = { frequency: fc.integer({ min: 20, max: 3990 }), q: fc.double({ min: 0.1, max: 20, noNaN: true }) }
const anyBand = fc.oneof(
  fc.record({
    ...shape,
    type: fc.constantFrom('peak', 'lowShelf', 'highShelf'),
    gainDb: fc.integer({ min: -24, max: 24 }),
  }),
  fc.record({ ...shape, type: fc.constantFrom('notch', 'lowpass', 'highpass', 'bandpass', 'allpass') }),
)

test("any bands equal the cookbook's biquads, one after another", () => {
  const levels = randomLevels(200)
  fc.assert(
    fc.property(fc.array(anyBand, { maxLength: 5 }), (bands) => {
      const wanted = filterSlowly(
        bands.map((band) => cookbook(band, 8000)),
        levels,
      )
      expect(largestDifference(audioOfLevels([levels]).equalize(bands).channelData(0), wanted)).toBeLessThan(1e-8)
    }),
  )
})

test('eqResponse tells what happens to a tone', () => {
  const bands = [
    { type: 'peak', frequency: 900, gainDb: 7, q: 2 },
    { type: 'highpass', frequency: 400 },
  ]
  const frequencies = [300, 1000, 3500]
  const { magnitude, phase } = eqResponse(bands, { frequencies, sampleRate: 8000 })
  frequencies.forEach((hz, k) => {
    const tone = (gain, shift) =>
      Array.from({ length: 900 }, (_, i) => gain * Math.sin((Math.PI * hz * i) / 4000 + shift))
    const got = audioOfLevels([tone(1, 0)])
      .equalize(bands)
      .channelData(0)
    expect(largestDifference(got.slice(800), tone(magnitude[k], phase[k]).slice(800))).toBeLessThan(1e-10)
  })
})

test('threeBandEq is two shelves and a peak, and needs no room for a band left alone', () => {
  const audio = randomAudio({ frames: 100 })
  const wanted = audio.equalize([
    { type: 'lowShelf', frequency: 250, gainDb: 3 },
    { type: 'peak', frequency: 800, gainDb: -4, q: 2 },
    { type: 'highShelf', frequency: 3000, gainDb: 5 },
  ])
  expect(audio.threeBandEq({ lowDb: 3, midDb: -4, highDb: 5, midFrequency: 800, midQ: 2 }).equals(wanted)).toBe(true)
  const slow = audio.withSampleRate(4000)
  expect(slow.threeBandEq({}).equals(slow)).toBe(true)
  expectFailure(() => slow.threeBandEq({ highDb: 1 }), 'ParameterError', /highFrequency is 3000.*Nyquist/)
})

test.each([
  [{ type: 'peak', frequency: 100 }, /bands\[0\].gainDb is undefined/],
  [{ type: 'notch', frequency: 100, gainDb: -6 }, /no gain to set/],
  [{ type: 'notch', frequency: 4000 }, /Nyquist/],
  [{ type: 'notch', frequency: 100, q: 1e30 }, /stable/],
])('the band %j is refused', (band, message) => {
  expectFailure(() => randomAudio({ frames: 9 }).equalize([band]), 'ParameterError', message)
})
