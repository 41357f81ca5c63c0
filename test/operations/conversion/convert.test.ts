import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { anyAudio, audioOfLevels, DTYPES, expectFailure, levelsOf, rawOf } from '../../support/audio.js'

const mono = (raw, dtype) => AudioSamples.fromMono(raw, { sampleRate: 8000, dtype })
const values = (audio) => [...audio.channelData(0)]

const ENDS = {
  u8: [0, 128, 255],
  i16: [-32_768, 0, 32_767],
  i24: [-8_388_608, 0, 8_388_607],
  i32: [-2_147_483_648, 0, 2_147_483_647],
  f32: [-1, 0, 1],
  f64: [-1, 0, 1],
}

/** What the highest value of the row's dtype becomes in each dtype. */
// prettier-ignore
const HIGHEST = {
  u8: [255, 32_512, 8_323_072, 2_130_706_432, 127 / 128, 127 / 128],
  i16: [255, 32_767, 8_388_352, 2_147_418_112, 1 - 2 ** -15, 1 - 2 ** -15],
  i24: [255, 32_767, 8_388_607, 2_147_483_392, 1 - 2 ** -23, 1 - 2 ** -23],
  i32: [255, 32_767, 8_388_607, 2_147_483_647, 1, 1 - 2 ** -31],
  f32: [255, 32_767, 8_388_607, 2_147_483_647, 1, 1],
  f64: [255, 32_767, 8_388_607, 2_147_483_647, 1, 1],
}

test.each(DTYPES.flatMap((from) => DTYPES.map((to) => [from, to])))(
  '%s to %s keeps the lowest, the centre and the highest',
  (from, to) => {
    const thrice = (list) => [...list, ...list, ...list]
    const converted = mono(thrice(ENDS[from]), from).convert(to)
    expect(values(converted)).toEqual(thrice([ENDS[to][0], ENDS[to][1], HIGHEST[from][DTYPES.indexOf(to)]]))
    expect([converted.dtype, converted.saturated]).toEqual([to, 0])
  },
)

test('any conversion follows the one rule', () => {
  fc.assert(
    fc.property(anyAudio(), fc.constantFrom(...DTYPES), (audio, dtype) => {
      const wanted = levelsOf(audio).map((levels) => levels.map((level) => rawOf(level, dtype)))
      expect(
        audio
          .convert(dtype)
          .toChannels()
          .map((plane) => [...plane]),
      ).toEqual(wanted)
    }),
  )
})

test.each([
  ['f32', 'i16', 15],
  ['f64', 'i16', 15],
  ['f32', 'i24', 23],
  ['f64', 'i32', 31],
])('%s to %s rounds ties to even', (from, to, bits) => {
  const ties = [0.5, 1.5, 2.5, -0.5, -1.5, -2.5, 3.5].map((raw) => raw / 2 ** bits)
  expect(values(mono(ties, from).convert(to))).toEqual([0, 2, 2, 0, -2, -2, 4])
})

test('saturation is counted, carried on and shown, and ±1 does not count', () => {
  const cut = mono([1, -1, 1.001, -7, 1e30], 'f32').convert('i16')
  expect(values(cut)).toEqual([32_767, -32_768, 32_767, -32_768, 32_767])
  expect(cut.saturated).toBe(3)
  expect(cut.slice(0, 1).convert('f32').saturated).toBe(3)
  expect(cut.mix(cut).saturated).toBe(3)
  expect(String(cut)).toContain('3 saturated')
})

test('a level too large for f32 is an error, not Infinity', () => {
  expectFailure(() => mono([1e39], 'f64').convert('f32'), 'InvariantError', /1e\+39|too large for f32/)
})

test('dither is unbiased, has the variance of triangular noise, and follows its seed', () => {
  const audio = audioOfLevels([0, 1].map(() => new Array(40_000).fill(0.3 / 32_768)))
  const dithered = audio.convert('i16', { dither: 'tpdf' })
  expect(dithered.mean() * 32_768).toBeCloseTo(0.3, 1.7)
  // 1/6 from the dither and 1/12 from rounding.
  expect(dithered.variance() * 32_768 ** 2).toBeCloseTo(0.25, 2)
  expect(dithered.channelData(0)).not.toEqual(dithered.channelData(1))
  expect(dithered.equals(audio.convert('i16', { dither: 'tpdf' }))).toBe(true)
  expect(dithered.equals(audio.convert('i16', { dither: 'tpdf', seed: 1 }))).toBe(false)
})

test('dither adds no saturation, and no noise where nothing is rounded', () => {
  expect(mono(new Array(99).fill(-1), 'f32').convert('i16', { dither: 'tpdf' }).saturated).toBe(0)
  expect(values(mono([1, 2, 3], 'i16').convert('i24', { dither: 'tpdf' }))).toEqual([256, 512, 768])
})

test('cast keeps the numbers or fails', () => {
  expect(values(mono([0, 200], 'u8').cast('i24').cast('f32').cast('i16'))).toEqual([0, 200])
  for (const [raw, from, to] of [
    [0.5, 'f32', 'i16'],
    [-1, 'i16', 'u8'],
    [2 ** 23, 'i32', 'i24'],
    [2 ** 24 + 1, 'i32', 'f32'],
    [1e39, 'f64', 'f32'],
  ]) {
    expectFailure(() => mono([0, raw], from).cast(to), 'InvariantError', /frame 1 of channel 0.*convert/)
  }
})
