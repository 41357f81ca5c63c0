import { designFilter, eqResponse, sine } from 'audio-samples'
import { plot, stack, waveform } from 'audio-samples/plot'
import { describe, expect, test } from 'vitest'
import { binAxis } from '../../src/results/data.js'
import { createMatrix } from '../../src/results/matrix.js'
import { createSeries } from '../../src/results/series.js'
import { createSpectrum } from '../../src/results/spectrum.js'
import { expectFailure } from '../support/audio.js'
import { BLUE, expectNear, expectSensible, panelsOf, strokesOf, textsOf } from './reading.js'

const perSecond = (count) => ({ count, sampleRate: 100, hop: 100, firstCenter: 0 })
const series = (values, unit = 'Hz') =>
  createSeries({ name: 'pitch', unit, values: Float64Array.from(values), time: perSecond(values.length) })
const matrix = (values, rows, unit = '') =>
  createMatrix({
    name: 'test',
    unit,
    values: Float64Array.from(values),
    rows,
    time: perSecond(values.length / rows.count),
  })
const letters = { count: 3, scale: 'index', title: 'letter', labelAt: (row) => 'abc'[row] }
const pointsOf = (panel) => strokesOf(panel.paths(BLUE)[0]).flat()

describe('a series', () => {
  test('is a line with gaps at NaN, and a lone value is a dot', () => {
    const values = Array.from({ length: 300 }, (_, i) => (i < 100 ? 200 : i === 150 ? 300 : i >= 200 ? 400 : NaN))
    const [panel] = panelsOf(plot(series(values)))
    const [line, dots] = panel.paths(BLUE).map(strokesOf)
    const read = ([x, y]) => [Math.round(panel.x().value(x)), Math.round(panel.y().value(y) / 10) * 10]
    expect(line.map((stroke) => read(stroke.at(-1)))).toEqual([
      [99, 200],
      [150, 300],
      [299, 400],
    ])
    expect(dots.flat().map(read)).toEqual([[150, 300]])
    expect(textsOf(panel.svg)).toContain('Pitch (Hz)')
  })

  test('keeps one peak and one dip among 200,000 values, in bounded room', () => {
    const figure = plot(series(Array.from({ length: 200_000 }, (_, i) => (i === 777 ? 9 : i === 778 ? -5 : i % 2))))
    const [panel] = panelsOf(figure)
    const read = pointsOf(panel).map(([, y]) => panel.y().value(y))
    expectNear(Math.max(...read), 9, 0.2)
    expectNear(Math.min(...read), -5, 0.2)
    expect(figure.toSvg().length).toBeLessThan(50_000)
  })

  test.each([
    [[5]],
    [[NaN, NaN]],
    [[-Infinity]],
    [[-Infinity, -3, Infinity, -6]],
    [[7, 7]],
    [[1e308, -1e308]],
    [[1, 1 + 1e-15]],
  ])('is sensible for %j', (values) => expectSensible(plot(series(values))))

  test('says when there is nothing to draw', () => {
    expect(textsOf(plot(series([NaN])).toSvg())).toContain('No values')
  })
})

describe('a matrix', () => {
  test('has each value in its cell, with named rows', () => {
    const values = [0, 1, 2, 3, 4, 5, 6, 7, NaN]
    const [panel] = panelsOf(plot(matrix(values, letters)))
    expect(panel.rowTicks.map(({ label }) => label)).toEqual(['a', 'b', 'c'])
    const read = values.map((_, i) => panel.valueAt(panel.x().place(Math.floor(i / 3)) + 2, panel.rowTicks[i % 3].at))
    expect(read.map((value) => Math.round(value) + 0)).toEqual(values)
  })

  test('keeps a lone negative value when signed windows are pooled', () => {
    const values = Array.from({ length: 30_000 }, (_, i) => (i === 15_001 ? -8 : 1))
    const [panel] = panelsOf(plot(matrix(values, letters)))
    const near = [-1, 0, 1].map((off) => panel.valueAt(panel.x().place(5000) + off, panel.rowTicks[1].at))
    expectNear(Math.min(...near), -8, 0.3)
  })

  test('shows power in decibels, unless told not to', () => {
    const power = matrix([0, 1, 100, 0, 0, 0, 1, 100, 0, 0], binAxis(8, 8000), 'power')
    const read = (options) => {
      const [panel] = panelsOf(plot(power, options))
      return [1000, 2000].map((hz) => Math.round(panel.valueAt(100, panel.y().place(hz)) / 5) * 5 + 0)
    }
    expect(read()).toEqual([0, 20])
    expect(read({ decibels: false })).toEqual([0, 100])
  })

  test.each([[[0, 0, 0]], [[-Infinity, -Infinity, -Infinity]], [[NaN, NaN, NaN]], [[-1e308, 0, 1e308]], [[4, 4, 4]]])(
    'is sensible for one window of %j',
    (values) => {
      expectSensible(plot(matrix(values, letters)))
      expectSensible(plot(matrix(values, binAxis(4, 8000), 'dB'), { scale: 'log' }))
    },
  )
})

test('a spectrum of one bin, or of silence, is sensible', () => {
  for (const size of [1, 2, 64]) {
    const rows = binAxis(size, 8000)
    expectSensible(
      plot(createSpectrum({ name: 'spectrum', unit: 'amplitude', values: new Float32Array(rows.count), rows })),
    )
  }
})

test('a Butterworth filter reads -3 dB and -90° at its cutoff, and falls 12 dB per octave', () => {
  const design = designFilter({ family: 'butterworth', type: 'lowpass', order: 2, cutoff: 200, sampleRate: 48_000 })
  const [gain, phase] = panelsOf(plot(design))
  const at = (panel, hz) => panel.y().value(pointsOf(panel).find(([x]) => x >= phase.x(Math.log).place(hz))[1])
  expectNear(at(gain, 200), -3.01, 0.7)
  expectNear(at(gain, 1600), -36.1, 0.7)
  expectNear(at(phase, 200), -90, 4)
})

test('a response may have its frequencies in any order', () => {
  const bands = [{ type: 'peak', frequency: 1000, gainDb: 6, q: 1 }]
  const svgOf = (frequencies) => plot(eqResponse(bands, { frequencies, sampleRate: 8000 })).toSvg()
  expect(svgOf([1000, 0, 4000, 100])).toBe(svgOf([0, 100, 1000, 4000]))
})

test('a correlation peaks at its lag', () => {
  const [panel] = panelsOf(plot({ lags: [-2, -1, 0, 1, 2], values: [0, 0, 1, 4, 1] }))
  const [x, y] = pointsOf(panel).reduce((a, b) => (b[1] < a[1] ? b : a))
  expectNear(panel.x().value(x), 1, 0.02)
  expectNear(panel.y().value(y), 4, 0.05)
})

test('plot refuses what it cannot draw, and options that do not apply', () => {
  expectFailure(() => plot(sine({ frequency: 1, duration: 1, sampleRate: 8 })), 'ParameterError', /waveform\(\)/)
  expectFailure(() => waveform(series([1])), 'ParameterError', /plot\(\)/)
  for (const other of [undefined, null, 5, {}, [1]])
    expectFailure(() => plot(other), 'ParameterError', /^plot: result is/)
  expectFailure(() => plot({ lags: [0, 1], values: [1] }), 'MismatchError', /2 lags/)
  expectFailure(() => plot({ lags: [0], values: ['1'] }), 'ParameterError', /values\[0\]/)
  expectFailure(() => plot(series([1]), { colors: 'magma' }), 'ParameterError', /unknown key 'colors'/)
  expectFailure(() => plot(matrix([1, 2, 3], letters), { scale: 'log' }), 'ParameterError', /unknown key 'scale'/)
})

test('what cannot be drawn is told the call that does it', () => {
  const one = series([1, 2])
  expectFailure(() => plot({ tempo: 120, times: [0.5] }), 'ParameterError', /option onsets or beats/)
  expectFailure(() => plot(one.toArray()), 'ParameterError', /no axis/)
  expectFailure(() => plot(one, { start: 1 }), 'ParameterError', /sliceTime/)
  expectFailure(() => stack(plot(one), plot(one)), 'ParameterError', /figures is a Figure; it must be an array/)
})

test("an MFCC's colours fit the rows above 0 and say so, unless a range is given", () => {
  const mfcc = createMatrix({
    name: 'MFCC',
    unit: '',
    values: Float64Array.of(-600, 40, -20),
    rows: letters,
    time: perSecond(1),
  })
  const rowsOf = (figure) => {
    const [panel] = panelsOf(figure)
    return panel.rowTicks.map(({ at }) => panel.valueAt(100, at))
  }
  rowsOf(plot(mfcc)).forEach((value, row) => expectNear(value, [-40, 40, -20][row], 1))
  expect(textsOf(plot(mfcc).toSvg())).toContain('MFCC (row 0 off scale)')
  const whole = plot(mfcc, { range: [-600, 600] })
  expectNear(rowsOf(whole)[0], -600, 10)
  expect(textsOf(whole.toSvg())).toContain('MFCC')
})
