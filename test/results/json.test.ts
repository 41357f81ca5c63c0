import { FeatureMatrix, Series, Spectrum } from 'audio-samples'
import fc from 'fast-check'
import { deepStrictEqual } from 'node:assert'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { expectFailure, randomAudio } from '../support/audio.js'
import { expectRefusal, spoil } from '../support/spoil.js'

// Written by release 0.1.0, and never to be rewritten.
const released = JSON.parse(readFileSync('test/fixtures/result-json-release-0.1.json', 'utf8'))
const throughText = (result) => JSON.parse(JSON.stringify(result))

test.each([
  ['rms', Series],
  ['pitch', Series],
  ['oneWindow', Series],
  ['psd', Spectrum],
  ['mel', FeatureMatrix],
  ['chroma', FeatureMatrix],
])('the released JSON of %s opens, with nothing lost', (key, Class) => {
  const result = Class.fromJSON(released[key])
  expect([...result.toArray()]).toEqual(released[key].values.map((value) => value ?? NaN))
  expect(throughText(result)).toMatchObject(released[key])
})

test('the released JSON of an STFT goes back through withValues, as the error says', () => {
  expectFailure(() => FeatureMatrix.fromJSON(released.stft), 'MismatchError', /withValues/)
  const transform = randomAudio({ frames: 64, dtype: 'f64' }).stft({ fftSize: 16, hop: 8 })
  expect([...transform.withValues(released.stft.values).toArray()]).toEqual(released.stft.values)
})

const value = fc.oneof(fc.double(), fc.constantFrom(NaN, Infinity, -Infinity))
const rising = (min, length) =>
  fc
    .uniqueArray(fc.double({ min, max: 1e6, noNaN: true }), {
      minLength: length,
      maxLength: length,
      comparator: 'IsStrictlyEqual',
    })
    .map((list) => list.toSorted((a, b) => a - b))
const parts = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 6 })).chain(([rowCount, length]) =>
  fc.record({
    rows: fc.array(fc.array(value, { minLength: length, maxLength: length }), {
      minLength: rowCount,
      maxLength: rowCount,
    }),
    Floats: fc.constantFrom(Float32Array, Float64Array),
    timing: fc.oneof(
      fc.record({ times: rising(-1e6, length) }),
      fc.record({
        step: fc.double({ min: 1e-4, max: 100, noNaN: true }),
        start: fc.double({ min: -9, max: 9, noNaN: true }),
      }),
    ),
    frequencies: rising(0, rowCount),
    naming: fc.record({ name: fc.string(), unit: fc.string() }),
  }),
)

test('any result survives JSON as text', () => {
  fc.assert(
    fc.property(parts, ({ rows, Floats, timing, frequencies, naming }) => {
      const lists = rows.map((row) => Floats.from(row))
      for (const result of [
        Series.from(lists[0], { ...timing, ...naming }),
        Spectrum.from(
          Floats.from(rows, ([first]) => first),
          { frequencies, ...naming },
        ),
        FeatureMatrix.from(lists, { ...timing, ...naming }),
        FeatureMatrix.from(lists, { ...timing, frequencies, ...naming }),
      ]) {
        const back = result.constructor.fromJSON(throughText(result))
        deepStrictEqual(back, result)
        // JSON writes -0 as 0.
        expect(back.toArray()).toEqual(result.toArray().map((number) => number + 0))
      }
    }),
    { seed: 1, numRuns: 200 },
  )
})

test('the names of rows and the step of a lone value survive too', () => {
  const chroma = randomAudio({ frames: 400 }).chroma({ fftSize: 64 })
  expect(FeatureMatrix.fromJSON(throughText(chroma)).toCsv()).toMatch(/^time_s,C,C#,D,/)
  const lone = Series.fromJSON(throughText(Series.from([1], { step: 4, start: 10 })))
  expect(lone.regions({ above: 0 })).toEqual([{ start: 8, end: 12 }])
})

test('the wrong class, text and damaged JSON are told apart', () => {
  expectFailure(() => Series.fromJSON(released.psd), 'MismatchError', /Spectrum.fromJSON/)
  expectFailure(() => Spectrum.fromJSON(released.mel), 'MismatchError', /FeatureMatrix.fromJSON/)
  expectFailure(() => Series.fromJSON('{}'), 'ParameterError', /JSON.parse/)
  expectFailure(() => FeatureMatrix.fromJSON({ ...released.mel, shape: [1e9, 1e9] }), 'FormatError', /values is/)
  const json = throughText(FeatureMatrix.from([[Infinity, -Infinity]], { step: 1, frequencies: [1] }))
  for (const [label, spoiled] of spoil(json, '', [])) {
    if (/unknownKey|^(name|unit|rows.title) = nonsense|^values.\d = (null|NaN)/.test(label)) {
      expect(FeatureMatrix.fromJSON(spoiled).shape).toEqual([1, 2])
    } else expectRefusal(() => FeatureMatrix.fromJSON(spoiled), 'FeatureMatrix.fromJSON', label, ['FormatError'])
  }
})
