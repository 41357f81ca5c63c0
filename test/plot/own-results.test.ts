import { plot, stack } from 'audio-samples/plot'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { BLUE, expectNear, expectSensible, panelsOf, strokesOf, textsOf } from './reading.js'
import { matrixOf, seriesOf, spectrumOf } from './results.js'

const texts = (figure) => textsOf(figure.toSvg())

test.each([
  [{ name: 'pH', unit: '' }, 'pH'],
  [{ name: 'µ level', unit: 'mPa' }, 'µ level (mPa)'],
  [{ name: '', unit: '°C' }, 'Value (°C)'],
  [{ name: 'calls', unit: 'constructor' }, 'Calls (constructor)'],
])('the name and unit %j are shown as they are meant', (names, title) => {
  expect(texts(plot(seriesOf([1, 2], names)))).toContain(title)
  expect(texts(plot(matrixOf([[1], [2]], { ...names, frequencies: [1, 2] })))).toContain(title)
})

test("a name of the user's own stays when powers are shown in dB", () => {
  const noise = spectrumOf([1, 2], { name: 'noise floor', unit: 'power/Hz', frequencies: [10, 20] })
  expect(texts(plot(noise))).toContain('Noise floor (dB/Hz)')
})

test('values lie at their own times, uneven and negative', () => {
  const times = [-3, -2.5, 0, 7]
  const [line] = panelsOf(plot(seriesOf([1, 2, 3, 4], { times })))
  strokesOf(line.paths(BLUE)[0])[0].forEach(([x], i) => expectNear(x, line.x().place(times[i]), 1.5))
  const [picture] = panelsOf(plot(matrixOf([[1, 2, 3, 4]], { times })))
  expect(times.map((time) => Math.round(picture.valueAt(picture.x().place(time), 50)))).toEqual([1, 2, 3, 4])
})

test('a spectrum with negative frequencies shows them all', () => {
  const [panel] = panelsOf(plot(spectrumOf([1, 5, 2], { frequencies: [-100, 0, 100] })))
  expect(strokesOf(panel.paths(BLUE)[0])[0].map(([x]) => Math.round(panel.x().value(x)) + 0)).toEqual([-100, 0, 100])
})

test('infinities are called silence only in decibels', () => {
  expect(texts(plot(seriesOf([-Infinity], { unit: 'Pa' })))).toContain('No finite values')
  expect(texts(plot(seriesOf([-Infinity], { unit: 'dB' })))).toContain('Silence (−∞ dB)')
})

test('any numbers on any axes give a figure and a page with no broken number', () => {
  const value = fc.oneof(fc.double(), fc.integer({ min: -9, max: 9 }), fc.constantFrom(NaN, Infinity, -Infinity))
  const rising = (length) =>
    fc
      .uniqueArray(fc.integer({ min: -1e4, max: 1e4 }), { minLength: length, maxLength: length })
      .map((list) => list.sort((a, b) => a - b))
  const cases = fc.integer({ min: 1, max: 5 }).chain((length) =>
    fc.record({
      values: fc.array(value, { minLength: length, maxLength: length }),
      times: rising(length),
      frequencies: rising(length),
      unit: fc.constantFrom('', 'Hz', 'dB', 'power/Hz'),
      scale: fc.constantFrom('linear', 'index'),
    }),
  )
  const property = fc.property(cases, ({ values, ...axes }) => {
    const [series, size] = [seriesOf(values, axes), { width: 400, height: 60 }]
    const matrix = matrixOf(
      values.map(() => values),
      axes,
    )
    const figures = [
      plot(series, size),
      plot(spectrumOf(values, axes), size),
      plot(matrix, { ...size, lines: [series] }),
    ]
    expect(
      stack(figures)
        .toHtml()
        .replace(/base64,[^"]*/g, ''),
    ).not.toMatch(/NaN|Infinity|undefined/)
    expectSensible(plot(series))
  })
  fc.assert(property, { numRuns: 30, seed: 14 })
})

describe('hours', () => {
  const minutes = Array.from({ length: 600 }, (_, minute) => minute)
  const rows = [minutes.map(() => 1e-9), minutes.map((minute) => (minute >= 360 && minute < 420 ? 1e-6 : 1e-8))]
  const night = matrixOf(rows, {
    name: 'long-term spectrogram',
    unit: 'power/Hz',
    frequencies: [100, 200],
    step: 60,
    start: 30,
  })

  test('of power density are in dB, over clock times', () => {
    const [panel] = panelsOf(plot(night))
    expect(panel.x().labels).toEqual(['0:00', '2:00', '4:00', '6:00', '8:00', '10:00'])
    expect(textsOf(panel.svg)).toEqual(expect.arrayContaining(['Time (h:mm)', 'Power density (dB/Hz)']))
    const read = (hours, hz) => panel.valueAt(panel.x().place(hours * 3600), panel.y().place(hz))
    expect([read(6.5, 200), read(5.5, 200), read(6.5, 100)].map(Math.round)).toEqual([-60, -80, -90])
  })

  test('show seconds where the ticks need them, and only seconds under a name of the user', () => {
    expect(
      panelsOf(plot(night.sliceTime(7200, 7260)))[0]
        .x()
        .labels.slice(0, 2),
    ).toEqual(['2:00:00', '2:00:10'])
    expect(panelsOf(stack([plot(night)], { xLabel: 'Since dusk (s)' }))[0].x().labels).toContain('10000')
  })
})
