import { FeatureMatrix, Series, Spectrum } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { deepStrictEqual, notDeepStrictEqual } from 'node:assert'
import { describe, expect, test } from 'vitest'
import { dataOf } from '../../src/results/result.js'
import { createSpectrum } from '../../src/results/spectrum.js'
import { readNpy } from '../analysis/oracles.js'
import { expectFailure, randomAudio } from '../support/audio.js'
import { expectRefusal, spoil } from '../support/spoil.js'

const list = (result) => [...result.toArray()]
const uneven = Series.from([1, 5, 2, 8], { times: [0, 1, 1.5, 10], unit: 'power' })
const rows = [
  [1, 2, 3],
  [4, 5, 6],
]

describe('from', () => {
  test('copies its numbers and axes, and keeps the width of floats', () => {
    const values = Float32Array.of(1, NaN, -Infinity)
    const times = [0, 1, 5]
    const series = Series.from(values, { times, unit: 'Pa', name: 'pressure' })
    values.fill(0)
    times.fill(0)
    expect(series.toArray()).toEqual(Float32Array.of(1, NaN, -Infinity))
    expect(series.times).toEqual([0, 1, 5])
    expect(String(series)).toBe('Series(pressure, Pa, 3, 0 to 5 s)')
    expect(Series.from(Int16Array.of(7), { step: 1 }).toArray()).toEqual(Float64Array.of(7))
  })

  test('decimal steps give the decimal times', () => {
    const { times } = Series.from(new Float64Array(100), { step: 0.01, start: 1.5 })
    expect(times).toEqual(times.map((_, i) => Number(`${150 + i}e-2`)))
  })

  test('a matrix has its rows, in either order', () => {
    const matrix = FeatureMatrix.from(rows, { step: 2, start: -1, frequencies: [100, 300] })
    expect([matrix.shape, matrix.times, matrix.frequencies]).toEqual([
      [2, 3],
      [-1, 1, 3],
      [100, 300],
    ])
    expect([list(matrix), list(matrix.row(1)), list(matrix.sliceFrequency(200))]).toEqual([
      rows.flat(),
      rows[1],
      rows[1],
    ])
    expect(readNpy(matrix.toNpy({ order: 'time' }))).toMatchObject({
      shape: [3, 2],
      values: Float64Array.of(1, 4, 2, 5, 3, 6),
    })
    expect(matrix.toCsv()).toBe('time_s,100,300\n-1,1,4\n1,2,5\n3,3,6\n')
  })

  test.each([
    [[0, 50, 100], 'linear'],
    [[125, 250, 500, 1000], 'log'],
    [[0, 700, 2100, 4900], 'mel'],
    [[10, 11, 500, 501], 'index'],
  ])('the frequencies %j are drawn on the scale %s', (frequencies, scale) => {
    expect(dataOf(Spectrum.from(frequencies, { frequencies })).rows.scale).toBe(scale)
  })

  test.each([
    [() => Series.from([], { step: 1 }), /values is empty/],
    [() => Series.from([1, null], { step: 1 }), /values\[1\] is null/],
    [() => Series.from([1], {}), /times are missing/],
    [() => Series.from([1], { step: 0 }), /step is 0/],
    [() => Series.from([1], { times: [0], start: 1 }), /either times, or step/],
    [() => Series.from([1, 2], { times: [0] }), /times has 1 for 2 values/],
    [() => Series.from([1, 2], { times: [1, 1] }), /times\[1\] is 1, after 1/],
    [() => Series.from([1, 2], { step: 1e-9, start: 1e12 }), /too large for steps this small/],
    [() => Spectrum.from([1], { frequencies: [-1] }), /frequencies\[0\] is -1/],
    [() => FeatureMatrix.from([[1], [1, 2]], { step: 1 }), /rows\[1\] has 2 values and rows\[0\] has 1/],
    [() => FeatureMatrix.from([1, 2], { step: 1 }), /rows\[0\] is 1/],
  ])('a mistake is named: %#', (job, message) => expectFailure(job, 'ParameterError', message))

  test.each([
    [Series, 'Series', [Float64Array.of(1, 2), { step: 1, start: 2 }]],
    [Spectrum, 'Spectrum', [Float64Array.of(1, 2), { frequencies: [1, 2] }]],
    [FeatureMatrix, 'FeatureMatrix', [[Float64Array.of(1, 2)], { times: [1, 2], frequencies: [1] }]],
  ])('%o refuses wrong types in both styles', (Class, name, args) => {
    expect(A.Results[name].from(...args)).toEqual({ _tag: 'Right', right: Class.from(...args) })
    expect(A[name]).toBe(Class)
    for (const [label, spoiled] of [['none', []], ...spoil(args, '', [])]) {
      expectRefusal(() => Class.from(...spoiled), `${name}.from`, label)
      expect(A.Results[name].from(...spoiled)._tag).toBe('Left')
    }
  })

  test('equal results are deeply equal, however they were made', () => {
    const series = Series.from([1, NaN, 3], { step: 0.5 })
    deepStrictEqual(series, Series.from([1, NaN, 3], { times: [0, 0.5, 1] }))
    deepStrictEqual(
      series,
      series
        .shiftTime(2)
        .shiftTime(-2)
        .map((value) => value),
    )
    notDeepStrictEqual(series, series.shiftTime(1))
    notDeepStrictEqual(
      series,
      series.map((value) => value + 1),
    )
  })

  test.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '＝1'])('the name %j is no formula in CSV', (name) => {
    expect(Series.from([1], { step: 1, name }).toCsv()).toMatch(/^time_s,"?'/)
    expect(Spectrum.from([1], { frequencies: [1], name: `a,${name}` }).toCsv()).toBe(`frequency_hz,"a,${name}"\n1,1\n`)
  })

  test('a name cannot steer a terminal', () => {
    expect(String(Series.from([1], { step: 1, name: '\x1b[2J' }))).toBe('Series(\\u001b[2J, 1, 0 to 0 s)')
  })
})

describe('the other methods, on awkward numbers', () => {
  test('a slice keeps exactly its times', () => {
    const steps = fc.double({ min: 1e-3, max: 10, noNaN: true })
    fc.assert(
      fc.property(steps, steps, fc.nat(19), (step, shift, first) => {
        const series = Series.from(new Float64Array(20), { step }).shiftTime(shift)
        expect(series.sliceTime(series.times[first]).times).toEqual(series.times.slice(first))
      }),
      { seed: 1 },
    )
    expect(uneven.shiftTime(1).sliceTime(2, 11).times).toEqual([2, 2.5])
  })

  test('delta needs even times', () => {
    expectFailure(() => uneven.delta({ width: 3 }), 'MismatchError', /uneven/)
    expect(list(Series.from([0, 2, 4, 6], { times: [0, 0.3333, 0.6667, 1] }).delta({ width: 3 }))).toEqual([2, 2, 2, 2])
  })

  test('a spectrum weighs uneven frequencies, and says what it cannot weigh', () => {
    const spectrum = Spectrum.from([1, 0, 3], { frequencies: [100, 110, 1000], unit: 'power' })
    expect([spectrum.centroid(), spectrum.rolloff({ fraction: 0.2 })]).toEqual([775, 100])
    for (const bad of [NaN, Infinity, -1]) {
      expectFailure(() => spectrum.map(() => bad).centroid(), 'MismatchError', /replace it with map/)
      expectFailure(() => spectrum.map(() => bad).rolloff(), 'MismatchError', /replace it with map/)
    }
    expectFailure(() => spectrum.map(Number, { unit: 'Pa' }).toDb(), 'MismatchError', /'Pa'.*set the unit/)
    expect(spectrum.map((value, hz) => (hz === 100 ? NaN : value)).peakFrequency()).toBe(1000)
    expect(spectrum.map(() => NaN).peakFrequency()).toBeNaN()
  })

  test('toDb goes by the unit, and keeps NaN and Infinity out of the floor', () => {
    const levels = (unit) => list(Series.from([100, NaN, 1, Infinity, 0], { step: 1, unit }).toDb({ ref: 'max' }))
    const near = (values) => values.map((value) => (Number.isFinite(value) ? expect.closeTo(value, 9) : value))
    expect(levels('amplitude')).toEqual(near([0, NaN, -40, Infinity, -80]))
    expect(levels('power')).toEqual(near([0, NaN, -20, Infinity, -80]))
    expect(levels('power/Hz')).toEqual(near([0, NaN, -20, Infinity, -320]))
    expectFailure(() => uneven.map(() => -1).toDb(), 'MismatchError', /negative/)
    expectFailure(() => uneven.toDb().toDb(), 'MismatchError', /before toDb/)
  })

  test('an edited spectrogram keeps its features, or says what stops them', () => {
    const power = randomAudio({ frames: 400 }).spectrogram({ fftSize: 32 })
    expect(power.map((value) => 4 * value).spectralCentroid()).toEqual(power.spectralCentroid())
    const holed = power.map((value, _, row) => (row === 2 ? NaN : value))
    expect(list(holed.toDb().row(2)).every(Number.isNaN)).toBe(true)
    const mel = power.toMel({ bands: 4 })
    const jobs = [
      () => holed.chroma(),
      () => holed.pcen(),
      () => holed.toAudio({ seed: 1 }),
      () => mel.map(() => NaN).mfcc(),
    ]
    for (const job of jobs) expectFailure(job, 'MismatchError', /holds NaN/)
  })
})

describe('map', () => {
  test('gives the callback the axes that there are', () => {
    const callsOf = (result) => {
      const calls = []
      result.map((...args) => calls.push(args))
      return calls
    }
    expect(callsOf(Series.from([7], { times: [3] }))).toEqual([[7, 3]])
    expect(callsOf(Spectrum.from([7], { frequencies: [50] }))).toEqual([[7, 50]])
    expect(callsOf(FeatureMatrix.from([[7], [8]], { times: [3] }))).toEqual([
      [7, 3, 0],
      [8, 3, 1],
    ])
  })

  test('refuses what it could not hold', () => {
    expectFailure(() => uneven.map((value) => value > 2), 'ParameterError', /callback's result is false/)
    expectFailure(
      () => Series.from(Float32Array.of(1), { step: 1 }).map(() => 1e60),
      'InvariantError',
      /too large for f32/,
    )
  })

  test('octave bands stay bands through it, slices and JSON', () => {
    const data = dataOf(Spectrum.from([1, 2, 3], { frequencies: [250, 500, 1000] }))
    const bands = createSpectrum({ ...data, rows: { ...data.rows, bandsPerOctave: 1 } })
    expect(dataOf(Spectrum.fromJSON(bands.sliceFrequency(300).map(Math.abs).toJSON())).rows.bandsPerOctave).toBe(1)
  })
})
