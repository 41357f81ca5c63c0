import { AudioSamples, sine } from 'audio-samples'
import { plot, spectrogram, stack, waveform } from 'audio-samples/plot'
import { describe, expect, test } from 'vitest'
import { expectFailure } from '../support/audio.js'
import { BLUE, expectNear, panelsOf, strokesOf, textsOf } from './reading.js'
import { matrixOf, seriesOf, spectrumOf } from './results.js'

const ORANGE = '#e69f00'
const CYAN = '#22d3ee'
const GREEN = '#009e73'
const tone = sine({ frequency: 1000, amplitude: 0.5, duration: 2, sampleRate: 8000 })
const pointsOf = (panel, color) => strokesOf(panel.paths(color)[0]).flat()
const texts = (figure) => textsOf(figure.toSvg())
/** Each rectangle of a path as its left, top, width and last vertical number. */
const rectanglesOf = (d) =>
  [...d.matchAll(/M(\S+) (\S+?)h(\S+?)[vV](\S+?)H/g)].map((match) => match.slice(1).map(Number))

function expectPoints(panel, color, wanted, slack, y = panel.y()) {
  const points = pointsOf(panel, color)
  expect(points).toHaveLength(wanted.length)
  wanted.forEach(([time, value], i) => {
    expectNear(points[i][0], panel.x().place(time), 1.5)
    expectNear(y.value(points[i][1]), value, slack)
  })
}

describe('a list', () => {
  const [a, b] = [seriesOf([1, 2], { unit: 'Pa' }), seriesOf([9, 5], { unit: 'Pa', times: [-2, 4] })]

  test('of series shares both axes, and has a legend', () => {
    const [panel] = panelsOf(plot([a, b], { labels: ['in', '<out>'] }))
    expectPoints(
      panel,
      BLUE,
      [
        [0, 1],
        [1, 2],
      ],
      0.1,
    )
    expectPoints(
      panel,
      ORANGE,
      [
        [-2, 9],
        [4, 5],
      ],
      0.1,
    )
    expect(panel.svg).toMatch(new RegExp(`stroke="${ORANGE}"[^>]*/><text[^>]*>&lt;out&gt;<`))
    expect(textsOf(panel.svg)).toEqual(expect.arrayContaining(['in', 'Test (Pa)']))
    expect(texts(plot([a, b]))).toEqual(expect.arrayContaining(['test 1', 'test 2']))
  })

  test('of spectra shows amplitudes and decibels on one axis', () => {
    const frequencies = [100, 1000]
    const list = [spectrumOf([0.1, 0.01], { unit: 'amplitude', frequencies }), spectrumOf([-20, -40], { frequencies })]
    const [panel] = panelsOf(plot(list))
    expect(pointsOf(panel, BLUE)).toEqual(pointsOf(panel, ORANGE))
  })

  test('gives each of 24 lines its own look', () => {
    const [panel] = panelsOf(plot(Array(24).fill(a)))
    expect(new Set(panel.svg.match(/stroke="[^"]*" stroke-width="1.2"[^>]*/g)).size).toBe(24)
  })

  test.each([
    [[], {}, 'ParameterError', /at least one/],
    [[a, matrixOf([[1]])], {}, 'ParameterError', /result\[1\].*stack/],
    [[a, seriesOf([1], { unit: 'Hz' })], {}, 'MismatchError', /'Pa' and in 'Hz'.*stack/],
    [[a, spectrumOf([1], { frequencies: [1] })], {}, 'MismatchError', /a series and a spectrum/],
    [[a, b], { labels: ['one'] }, 'MismatchError', /1 label for 2 lines/],
    [[a], { labels: [1] }, 'ParameterError', /labels\[0\]/],
    [Array(25).fill(a), {}, 'LimitError', /24/],
    [{ min: a, max: b }, {}, 'ParameterError', /one of its parts, such as its 'min'/],
  ])('is refused where it cannot be drawn truly: %#', (list, options, tag, message) => {
    expectFailure(() => plot(list, options), tag, message)
  })
})

describe('lines', () => {
  const pitch = seriesOf([500, 3000], { name: 'pitch', unit: 'Hz', times: [0.5, 1.5] })

  test('in Hz lie on the frequency axis of a spectrogram, whatever its scale', () => {
    expectPoints(
      panelsOf(spectrogram(tone, { lines: [pitch] }))[0],
      CYAN,
      [
        [0.5, 500],
        [1.5, 3000],
      ],
      25,
    )
    const [panel] = panelsOf(spectrogram(tone, { lines: [pitch], scale: 'log' }))
    expectNear(pointsOf(panel, CYAN)[0][1], panel.y(Math.log).place(500), 1.5)
  })

  test('in Hz meet their rows in a matrix with uneven frequencies', () => {
    const matrix = matrixOf(
      [
        [1, 1, 1],
        [2, 2, 2],
        [3, 3, 3],
      ],
      { frequencies: [400, 500, 3000], scale: 'index' },
    )
    const [panel] = panelsOf(plot(matrix, { lines: [pitch] }))
    expect(pointsOf(panel, CYAN).map(([x, y]) => Math.round(panel.valueAt(x, y)))).toEqual([2, 3])
  })

  test('come from the rows of a matrix, with gaps, as they do from row()', () => {
    const formants = matrixOf(
      [
        [500, 600, NaN, 700, 800],
        [1500, 1500, 1500, NaN, NaN],
      ],
      { unit: 'Hz', step: 0.4 },
    )
    const figure = spectrogram(tone, { lines: [formants] })
    expect(figure.toSvg()).toBe(spectrogram(tone, { lines: [formants.row(0), formants.row(1)] }).toSvg())
    expect(strokesOf(panelsOf(figure)[0].paths(CYAN)[0])).toHaveLength(2)
    expect(plot(formants).toSvg()).toContain(`stroke="${ORANGE}"`)
  })

  test('share the axis of a waveform if they are levels, and else get one on the right', () => {
    const level = seriesOf([0.25, 0.9], { unit: 'amplitude', times: [0.5, 1.5] })
    expectPoints(
      panelsOf(waveform(tone, { lines: [level] }))[0],
      ORANGE,
      [
        [0.5, 0.25],
        [1.5, 0.9],
      ],
      0.02,
    )
    const [panel] = panelsOf(waveform(tone, { lines: [pitch] }))
    expectPoints(
      panel,
      ORANGE,
      [
        [0.5, 500],
        [1.5, 3000],
      ],
      30,
      panel.rightY(),
    )
    expect(textsOf(panel.svg)).toEqual(expect.arrayContaining(['pitch (right axis)', 'Pitch (Hz)']))
  })

  test('are refused if they are not series, or need two more axes', () => {
    expectFailure(() => waveform(tone, { lines: pitch }), 'ParameterError', /an array of series/)
    expectFailure(() => waveform(tone, { lines: [[1]] }), 'ParameterError', /lines\[0\]/)
    expectFailure(() => waveform(tone, { lines: [tone.spectrogram()] }), 'LimitError', /1025 lines/)
    expectFailure(() => waveform(tone, { lines: [pitch, seriesOf([1], { unit: 'dB' })] }), 'MismatchError', /second/)
  })
})

describe('regions', () => {
  const call = { start: 0.5, end: 1.5, low: 1000, high: 3000, label: 'call', tier: 'birds' }

  test('with frequencies are boxes on a spectrogram, and spans on a waveform', () => {
    const [wave, picture] = panelsOf(stack([waveform(tone), spectrogram(tone)], { regions: [call] }))
    const [[left, top, width, height]] = rectanglesOf(picture.paths('#3dffc4')[0])
    const wanted = [picture.x().place(0.5), picture.x().place(1.5), picture.y().place(3000), picture.y().place(1000)]
    ;[left, left + width, top, top + height].forEach((edge, i) => expectNear(edge, wanted[i], 1.5))
    expect(rectanglesOf(wave.paths(GREEN)[0])[0]).toEqual([
      expect.closeTo(left, -0.5),
      0,
      expect.closeTo(width, -0.5),
      155,
    ])
  })

  test('that are points, or that touch, keep their own edges, and each tier has its row of labels', () => {
    const words = [
      { start: 0.2, end: 1, label: 'a', tier: 'words' },
      { start: 1, end: 1.2, label: 'b', tier: 'words' },
    ]
    const regions = [...words, { start: 0.2, end: 1.2, label: 'ab', tier: 'phrases' }, { start: 2, end: 2 }]
    const [panel] = panelsOf(waveform(tone, { regions }))
    const edges = strokesOf(panel.paths(GREEN)[2]).map(([[x]]) => panel.x().value(x).toFixed(1))
    expect(edges).toEqual(['0.2', '1.0', '1.2', '2.0'])
    expect(textsOf(panel.svg)).toEqual(expect.arrayContaining(['a', 'b', 'ab']))
  })

  test.each([
    { regions: [{ start: 3, end: 4, label: 'late' }] },
    { regions: [{ start: -1, end: 0 }] },
    { regions: [{ ...call, low: 5000, high: 6000 }] },
    { onsets: [3], beats: [-1] },
  ])('outside the axes leave no trace: %j', (options) => {
    expect(spectrogram(tone, options).toSvg()).toBe(spectrogram(tone).toSvg())
  })

  test('are explained by the first panel that shows them', () => {
    const panels = panelsOf(
      stack([waveform(tone, { regions: [{ start: 3, end: 4 }] }), waveform(tone, { regions: [call] })]),
    )
    expect(panels.map(({ svg }) => textsOf(svg).includes('regions'))).toEqual([false, true])
  })

  test('are refused with high under low', () => {
    expectFailure(() => waveform(tone, { regions: [{ ...call, high: 10 }] }), 'ParameterError', /regions\[0\].high/)
  })
})

describe('octave bands', () => {
  const bandsOf = (bandsPerOctave, first, levels) => {
    const frequencies = levels.map((_, i) => 1000 * 10 ** ((0.3 * (first + i)) / bandsPerOctave))
    return spectrumOf(levels, { frequencies, bandsPerOctave, scale: 'log' })
  }

  test('are bars as high as their levels, over their nominal frequencies', () => {
    const levels = [60, 72, NaN, 55, 64, -Infinity, 50, 58, 61, 66, 70]
    const [panel] = panelsOf(plot(bandsOf(3, -5, levels)))
    expect(panel.x().labels).toEqual('315 400 500 630 800 1k 1.25k 1.6k 2k 2.5k 3.15k'.split(' '))
    const bars = rectanglesOf(panel.paths(BLUE)[0]).filter(([, top, , foot]) => top < foot)
    expect(bars.map(([, top]) => Math.round(panel.y().value(top)))).toEqual(levels.filter(Number.isFinite))
    expectNear(bars[1][0] + bars[1][2] / 2, panel.x(Math.log).place(400), 2.5)
  })

  test('label whole octaves where thirds have no room, and only those in view', () => {
    const thirds = bandsOf(3, -16, Array(30).fill(-40))
    expect(panelsOf(plot(thirds))[0].x().labels).toEqual('31.5 63 125 250 500 1k 2k 4k 8k 16k'.split(' '))
    expect(panelsOf(plot(thirds, { fMin: 900, fMax: 1700 }))[0].x().labels).toEqual(['1k', '1.25k', '1.6k'])
  })

  test('of two spectra stand side by side', () => {
    const [panel] = panelsOf(plot([bandsOf(1, 0, [1, 2]), bandsOf(1, 0, [2, 1])]))
    const [[first], [second]] = [BLUE, ORANGE].map((color) => rectanglesOf(panel.paths(color)[0]))
    expectNear(first[0] + first[2], second[0], 0.2)
  })
})

test('audio in pascals has its own axis name and no clipping marks', () => {
  const pressure = AudioSamples.stack([tone, tone]).scale(40)
  const shown = texts(waveform(pressure, { clipping: false, yLabel: 'Pressure (Pa)', xLabel: 'After the shot (s)' }))
  expect(shown).toEqual(expect.arrayContaining(['Pressure (Pa)', 'After the shot (s)']))
  expect(shown.join()).not.toMatch(/clipped|full scale|Time/)
  expect(texts(waveform(pressure))).toContain('clipped')
  const array = AudioSamples.stack(Array(16).fill(tone.trim(0, 0.01)))
  expect(texts(waveform(array, { yLabel: 'Pressure (Pa)' })).join()).toContain('Channel (peak level')
})
