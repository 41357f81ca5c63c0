import { AnalysisResult, FeatureMatrix, Series, Spectrogram, Spectrum, Stft } from 'audio-samples'
import { inspect } from 'node:util'
import { describe, expect, test } from 'vitest'
import { audioOfLevels, expectFailure, randomAudio } from '../support/audio.js'
import { readNpy } from '../analysis/oracles.js'

const audio = randomAudio({ frames: 400 })
const WINDOWS = { fftSize: 16, hop: 8 }
const stft = audio.stft(WINDOWS)
const power = stft.power()

describe.each([
  [Stft, stft, 'Stft(STFT, complex, 9 × 51, 0 to 4000 Hz, 0 to 0.05 s)'],
  [Spectrogram, power, 'Spectrogram(spectrogram, power, 9 × 51, 0 to 4000 Hz, 0 to 0.05 s)'],
  [FeatureMatrix, power.chroma(), 'FeatureMatrix(chroma, 12 × 51, 0 to 0.05 s)'],
  [Series, power.spectralCentroid(), 'Series(spectral centroid, Hz, 51, 0 to 0.05 s)'],
  [Spectrum, audio.psd(), 'Spectrum(power spectral density, power/Hz, 129, 0 to 4000 Hz)'],
])('%o', (Class, result, line) => {
  test('shows as one line', () => {
    expect(result).toBeInstanceOf(Class)
    expect(result).toBeInstanceOf(AnalysisResult)
    expect([String(result), inspect(result)]).toEqual([line, line])
  })

  test('cannot be changed through anything that it gives', () => {
    const before = JSON.stringify(result)
    for (const part of [result, result.shape, result.times, result.frequencies])
      expect(Object.isFrozen(part)).toBe(true)
    result.toArray().fill(7)
    result.toNpy().fill(7)
    expect(() => result.toJSON().values.fill(7)).toThrow(TypeError)
    expect(JSON.stringify(result)).toBe(before)
  })

  test('exports the values of toArray to npy and JSON', () => {
    const { shape, unit, name, times, frequencies } = result
    const values = result.toArray()
    expect(readNpy(result.toNpy())).toEqual({ descr: Class === Stft ? '<c8' : '<f4', shape, values })
    const { rows, ...json } = result.toJSON()
    expect(json).toEqual({ name, unit, shape, times, frequencies, values: [...values], dtype: 'f32' })
    expect(rows === undefined).toBe(Class === Series)
  })

  test('cannot be constructed, or called on something else', () => {
    expectFailure(() => new Class(), 'ParameterError', /private/)
    expectFailure(() => Class.prototype.toArray.call({}), 'ParameterError', /^toArray: the result is an object/)
  })
})

test('CSV has a line per window or bin, under a header', () => {
  const steps = audioOfLevels([[1, 1, 0.5, 0]], 'f64', 4)
  const windows = { fftSize: 2, hop: 2, center: false }
  const transform = steps.stft({ ...windows, window: 'rectangular' })
  expect(transform.power().toCsv()).toBe('time_s,0,2\n0.25,4,0\n0.75,0.25,0.25\n')
  expect(transform.toCsv()).toBe('time_s,real 0,real 2,imag 0,imag 2\n0.25,2,0,0,0\n0.75,0.5,0.5,0,0\n')
  expect(steps.slice(0, 2).rmsSeries(windows).toCsv()).toBe('time_s,RMS (amplitude)\n0.25,1\n')
  expect(steps.slice(0, 2).spectrum({ window: 'rectangular' }).toCsv()).toBe(
    'frequency_hz,spectrum (amplitude)\n0,1\n2,0\n',
  )
  expect(power.chroma().toCsv()).toMatch(/^time_s,C,C#,D,/)
})

test('JSON has null for NaN', () => {
  const unvoiced = audioOfLevels([[0, 0]]).pitch({ method: 'pyin', fMin: 100, fMax: 200 })
  expect(unvoiced.toJSON().values).toEqual([null])
})

describe('slices', () => {
  test('hold the half-open range, and keep their place on both axes', () => {
    const part = power.sliceTime(0.002, 0.005).sliceFrequency(400, 1500)
    expect([part.times, part.frequencies, part.scale, part.unit]).toEqual([
      [0.002, 0.003, 0.004],
      [500, 1000],
      'linear',
      'power',
    ])
    expect([...part.toArray()]).toEqual(
      [1, 2].flatMap((row) => [...power.toArray().subarray(row * 51 + 2, row * 51 + 5)]),
    )
    expect(stft.sliceTime(0.002, 0.005).sliceFrequency(400, 1500).power().toJSON()).toEqual(part.toJSON())
    expect(power.row(2).sliceTime(0.002, 0.005).toArray()).toEqual(part.row(1).toArray())
  })

  test('that would be empty are refused, with the range that there is', () => {
    expectFailure(() => power.sliceTime(1), 'ParameterError', /^sliceTime: .*0 to 0.05 s/)
    expectFailure(() => power.sliceFrequency(600, 900), 'ParameterError', /0 to 4000 Hz/)
    expectFailure(() => power.sliceTime('0'), 'ParameterError', /start is '0'/)
    expectFailure(() => power.row(9), 'ParameterError', /from 0 to 8/)
    expectFailure(() => power.chroma().sliceFrequency(0), 'MismatchError', /not frequencies/)
  })
})

test('a step that does not suit the unit or the scale is refused', () => {
  const mel = power.toMel({ bands: 3 })
  expectFailure(() => power.toDb().toDb(), 'MismatchError', /^toDb: .*'dB'.*before toDb/)
  expectFailure(() => audio.psd().toDb().toDb(), 'MismatchError', /'dB\/Hz'/)
  expectFailure(() => audio.spectrum().toDb().centroid(), 'MismatchError', /'dB'/)
  expectFailure(() => stft.real().toDb(), 'MismatchError', /magnitude\(\) or power\(\)/)
  expectFailure(() => power.toDb().toMel(), 'MismatchError', /'dB'/)
  expectFailure(() => mel.chroma(), 'MismatchError', /start from spectrogram/)
  expectFailure(() => power.sliceFrequency(500).toMel(), 'MismatchError', /sliceFrequency/)
  expectFailure(() => power.mfcc(), 'MismatchError', /toMel/)
  expectFailure(() => stft.magnitude().toMel({ bands: 3 }).mfcc(), 'MismatchError', /toDb/)
})

test('the options of results are checked', () => {
  expectFailure(() => power.toDb({ ref: 0 }), 'ParameterError', /'max' or a finite number above 0/)
  expectFailure(() => power.toDb({ top_db: 80 }), 'ParameterError', /unknown key 'top_db'/)
  expectFailure(() => power.toMel({ hop: 4 }), 'ParameterError', /unknown key 'hop'/)
  expectFailure(() => power.delta({ width: 4 }), 'ParameterError', /odd/)
  expectFailure(() => power.delta({ width: 53 }), 'MismatchError', /51 windows/)
})
