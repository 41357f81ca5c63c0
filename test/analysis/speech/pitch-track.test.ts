import { read, sine } from 'audio-samples'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { pitchTrack } from '../../../src/analysis/speech/pitch-track.js'
import { expectFailure, largestDifference } from '../../support/audio.js'
import { anySizes, measureInBlocks } from '../../support/blocks.js'
import { readNpy } from '../oracles.js'
import { vowel } from './vowel.js'

const RANGE = { fMin: 60, fMax: 400 }
const speech = await read('test/analysis/speech/fixtures/utterance.wav')
const librosa = (name) => readNpy(readFileSync(new URL(`fixtures/pyin-${name}.npy`, import.meta.url))).values

test("with fftSize and hop it is librosa's pyin", () => {
  const { pitch, probability } = speech.pitchTrack({ ...RANGE, fftSize: 1024, hop: 256 })
  const unvoicedAsZero = (values) => values.map((hz) => hz || 0)
  expect(largestDifference(unvoicedAsZero(pitch.toArray()), unvoicedAsZero(librosa('pitch')))).toBeLessThan(1e-4)
  expect(largestDifference(probability.toArray(), librosa('probability'))).toBeLessThan(1e-6)
})

test.each([8000, 44_100, 96_000])('at %i Hz the windows are 10 ms apart, and a pause is unvoiced', (rate) => {
  const { pitch, probability } = vowel(110, [700, 1200]).resample(rate).pad({ end: 0.3 }).pitchTrack(RANGE)
  expect(pitch.times).toEqual(Array.from({ length: 81 }, (_, i) => i / 100))
  expect(Math.abs(pitch.sliceTime(0.1, 0.4).median() / 110 - 1)).toBeLessThan(0.006)
  expect([pitch.sliceTime(0.6).median(), probability.sliceTime(0.6).mean()]).toEqual([NaN, 0])
})

test('any blocks give the same bits', () => {
  const arraysOf = ({ pitch, probability }) => [pitch.toArray(), probability.toArray()]
  const wanted = arraysOf(speech.pitchTrack(RANGE))
  fc.assert(
    fc.property(anySizes, (sizes) => {
      expect(arraysOf(measureInBlocks((input) => pitchTrack(input, RANGE), speech, sizes))).toEqual(wanted)
    }),
    { numRuns: 4, seed: 1 },
  )
})

test('a window with less than two periods of fMin is refused', () => {
  const tone = sine({ frequency: 70, duration: 0.2, sampleRate: 96_000 })
  expectFailure(() => tone.pitchTrack({ ...RANGE, fftSize: 2048 }), 'ParameterError', /at least 3200 frames/)
  expectFailure(() => tone.pitchTrack(), 'ParameterError', /fMin and fMax are required/)
  expectFailure(() => tone.pitchTrack({ fMin: 0, fMax: 400 }), 'ParameterError', /fMin is 0/)
})
