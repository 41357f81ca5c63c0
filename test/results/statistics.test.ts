import { FeatureMatrix, Series } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectFailure } from '../support/audio.js'

const list = (result) => [...result.toArray()]
const seriesOf = (values, step = 1) => Series.from(values, { step })
const smallValues = fc.array(fc.oneof({ weight: 12, arbitrary: fc.nat(5) }, fc.constant(NaN)), {
  minLength: 1,
  maxLength: 40,
  size: 'max',
})

test('the statistics of a series pass over NaN, and take infinities as they are', () => {
  const statistics = (values) => ['min', 'max', 'mean', 'median'].map((name) => seriesOf(values)[name]())
  expect(statistics([NaN, 4, -1, 0])).toEqual([-1, 4, 1, 0])
  expect(statistics([-Infinity, 1, 2])).toEqual([-Infinity, 2, -Infinity, 1])
  expect(statistics([NaN])).toEqual([NaN, NaN, NaN, NaN])
  expect([0, 25, 100].map((percent) => seriesOf([8, NaN, 0]).percentile(percent))).toEqual([0, 2, 8])
})

describe('a matrix', () => {
  const rows = [
    [1, 2, 9, NaN],
    [3, NaN, 5, NaN],
  ]
  const matrix = FeatureMatrix.from(rows, { times: [0, 1, 5, 6], frequencies: [10, 20], unit: 'dB' })

  test.each([
    ['mean', [4, 4], [2, 2, 7, NaN]],
    ['median', [2, 4], [2, 2, 7, NaN]],
    ['max', [9, 5], [3, 2, 9, NaN]],
    ['sum', [12, 8], [4, 2, 14, NaN]],
  ])('has a %s over time and over rows', (statistic, overTime, overRows) => {
    expect(matrix.overTime(statistic).toJSON()).toMatchObject({ values: overTime, frequencies: [10, 20], unit: 'dB' })
    expect([list(matrix.overRows(statistic)), matrix.overRows(statistic).times]).toEqual([overRows, matrix.times])
  })

  test('needs frequencies to give a spectrum', () => {
    expectFailure(() => FeatureMatrix.from(rows, { step: 1 }).overTime('mean'), 'MismatchError', /not frequencies/)
  })

  test('is standardized row by row', () => {
    expect(list(matrix.standardize().row(1))).toEqual([-1, NaN, 1, NaN])
    expect(list(matrix.standardize({ variance: false }).row(0))).toEqual([-3, -2, 5, NaN])
    expect([matrix.standardize().unit, matrix.standardize({ variance: false }).unit]).toEqual(['', 'dB'])
    const standardized = (row) => list(FeatureMatrix.from([row], { step: 1 }).standardize())
    expect(standardized([0.1, 0.1, 0.1])).toEqual([0, 0, 0])
    expect(standardized([-1e-200, 1e-200])).toEqual([-1, 1])
    expect(standardized([NaN])).toEqual([NaN])
    expectFailure(() => standardized([1, -Infinity]), 'MismatchError', /row 0 .* infinity/)
  })
})

/** SciPy's definitions, directly, with the distance in steps. */
function slowPeaks(x, { height, distance, prominence }) {
  const walk = (from, way, goesOn) => (goesOn(x[from + way]) ? walk(from + way, way, goesOn) : from)
  const tops = [...x.keys()].filter((i) => {
    const [left, right] = [-1, 1].map((way) => walk(i, way, (value) => value === x[i]))
    return x[left - 1] < x[i] && x[right + 1] < x[i] && i === Math.floor((left + right) / 2) && x[i] >= height
  })
  const kept = []
  for (const i of tops.toSorted((a, b) => x[a] - x[b]).reverse())
    if (kept.every((j) => Math.abs(i - j) >= distance)) kept.push(i)
  const prominenceOf = (i) => {
    const [left, right] = [-1, 1].map((way) => walk(i, way, (value) => value <= x[i]))
    return x[i] - Math.max(Math.min(...x.slice(left, i + 1)), Math.min(...x.slice(i, right + 1)))
  }
  return tops.filter((i) => kept.includes(i) && prominenceOf(i) >= prominence)
}

test('peaks are those of the definition', () => {
  const options = fc.record({ height: fc.nat(4), distance: fc.nat(8), prominence: fc.nat(4) })
  fc.assert(
    fc.property(smallValues, options, (values, given) => {
      const peaks = seriesOf(values, 0.01).peaks({ ...given, distance: given.distance * 0.01 })
      expect(peaks).toEqual(slowPeaks(values, given).map((i) => ({ time: i / 100, value: values[i] })))
    }),
    { seed: 1, numRuns: 400 },
  )
})

test('the distance between peaks goes by uneven times', () => {
  const series = Series.from([0, 1, 0, 2, 0, Infinity, 0], { times: [0, 1, 1.1, 1.2, 2, 9, 10] })
  expect(series.peaks({ distance: 1, prominence: 1 }).map(({ time }) => time)).toEqual([1.2, 9])
})

test('regions are the runs above the threshold, bridged and then dropped', () => {
  fc.assert(
    fc.property(smallValues, fc.nat(7), fc.nat(7), (values, gap, duration) => {
      const marks = values.map((value) => (value > 2 ? '#' : '.')).join('')
      const bridged = marks.replace(/(?<=#)\.+(?=#)/g, (dots) => (dots.length < gap ? '#'.repeat(dots.length) : dots))
      const wanted = [...bridged.matchAll(/#+/g)]
        .filter(([run]) => run.length >= duration)
        .map(({ 0: run, index }) => ({ start: (index - 0.5) / 100, end: (index + run.length - 0.5) / 100 }))
      const options = { above: 2, minGap: gap * 0.01, minDuration: duration * 0.01 }
      expect(seriesOf(values, 0.01).regions(options)).toEqual(wanted)
    }),
    { seed: 1, numRuns: 400 },
  )
})

test('at uneven times a value reaches halfway to its neighbours, and a lone one is a point', () => {
  expect(Series.from([1, 0, 1], { times: [0, 2, 10] }).regions({ above: 0 })).toEqual([
    { start: -1, end: 1 },
    { start: 6, end: 14 },
  ])
  expect(Series.from([1], { times: [3] }).regions({ above: 0 })).toEqual([{ start: 3, end: 3 }])
})
