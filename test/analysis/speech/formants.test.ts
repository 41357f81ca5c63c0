import { silence } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formants } from '../../../src/analysis/speech/formants.js'
import { anyAudio, expectFailure, randomAudio } from '../../support/audio.js'
import { anySizes, measureInBlocks } from '../../support/blocks.js'
import { vowel } from './vowel.js'

const RESONANCES = [700, 1200, 2600, 3500, 4500]

test.each([
  [11_025, 'f32'],
  [16_000, 'i16'],
  [44_100, 'i24'],
  [96_000, 'f64'],
])('the resonances of a vowel at %i Hz in %s are found within 3%', (rate, dtype) => {
  const result = vowel(100, RESONANCES).resample(rate).convert(dtype).formants()
  RESONANCES.forEach((hz, row) => expect(Math.abs(result.row(row).median() / hz - 1)).toBeLessThan(0.03))
  expect(result.times[0]).toBeCloseTo(0.025, 3)
  expect(result.times[1] - result.times[0]).toBeCloseTo(0.00625, 4)
})

test.each([2 ** -600, 2 ** 600])('a level of %d changes nothing', (factor) => {
  const audio = vowel(100, RESONANCES).trim(0, 0.1)
  expect(audio.scale(factor).formants().toArray()).toEqual(audio.formants().toArray())
})

test('silence has no formants', () => {
  expect(silence({ duration: 0.1, sampleRate: 16_000 }).formants().toArray().every(Number.isNaN)).toBe(true)
})

test('on any audio the formants rise, lie inside the band, and have their NaNs last', () => {
  fc.assert(
    fc.property(anyAudio({ maxChannels: 1 }), fc.integer({ min: 1, max: 20 }), (audio, count) => {
      const looped = audio.withSampleRate(8000).repeat(400).take(400)
      const column = [...looped.formants({ count, fMax: 4000 }).toArray()]
      const found = column.filter((hz) => hz >= 50 && hz <= 3950).sort((a, b) => a - b)
      expect(column).toEqual([...found, ...Array(count - found.length).fill(NaN)])
    }),
    { numRuns: 60, seed: 1 },
  )
})

test('any blocks give the same bits', () => {
  const audio = randomAudio({ frames: 20_000, channels: 2, dtype: 'i16', sampleRate: 22_050 })
  const wanted = audio.formants({ channel: 'mix' }).toArray()
  fc.assert(
    fc.property(anySizes, (sizes) => {
      expect(measureInBlocks((input) => formants(input, { channel: 'mix' }), audio, sizes).toArray()).toEqual(wanted)
    }),
    { numRuns: 4, seed: 1 },
  )
})

test('a window that cannot hold the model is refused', () => {
  const audio = randomAudio({ frames: 400 })
  expectFailure(() => audio.take(399).formants(), 'MismatchError', /one window takes 400/)
  expectFailure(() => audio.formants({ fMax: 5.5 }), 'ParameterError', /too few to fit 10 poles.*in Hz/)
  expectFailure(() => audio.formants({ windowSize: 4 }), 'ParameterError', /raise windowSize/)
})
