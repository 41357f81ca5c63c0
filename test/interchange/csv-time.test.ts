import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectFailure, randomLevels } from '../support/audio.js'

const { fromCsv } = AudioSamples
const timesOf = (length, format) => Array.from({ length }, (_, i) => format(i))
const table = (title, times) => {
  const rows = randomLevels(times.length).map((level, i) => `${times[i]},${level}\n`)
  return `${title === undefined ? '' : `${title},level\n`}${rows.join('')}`
}

const PRINTS = [
  (t) => t.toFixed(6),
  (t) => t.toFixed(9),
  (t) => t.toExponential(5),
  (t) => Number(t.toPrecision(6)),
  Math.fround,
]
const anyTimes = fc.record({
  rate: fc.constantFrom(100, 1000, 8000, 11_025, 22_050, 44_100, 48_000, 96_000),
  print: fc.constantFrom(...PRINTS),
  length: fc.integer({ min: 30, max: 400 }),
  start: fc.constantFrom(0, 1, -25),
})

test('times rounded for print give the rate', () => {
  fc.assert(
    fc.property(anyTimes, ({ rate, print, length, start }) => {
      const csv = table(
        'time',
        timesOf(length, (i) => print((start + i) / rate)),
      )
      expect(fromCsv(csv)).toMatchObject({ sampleRate: rate, channelCount: 1, frameCount: length })
      expect(fromCsv(csv, { sampleRate: rate }).sampleRate).toBe(rate)
    }),
    { numRuns: 200 },
  )
})

test('a lost or repeated row is named, with or without a sample rate', () => {
  fc.assert(
    fc.property(
      anyTimes,
      fc.integer({ min: 1, max: 28 }),
      fc.constantFrom(1, -1),
      ({ rate, print, length }, at, slip) => {
        const csv = table(
          'time',
          timesOf(length, (i) => print((i < at ? i : i + slip) / rate)),
        )
        for (const options of [{}, { sampleRate: rate }]) {
          expectFailure(() => fromCsv(csv, options), 'FormatError', new RegExp(`row ${at + 2}, .*evenly`))
        }
      },
    ),
  )
})

test('a lost row is found even where the step is one unit of the print', () => {
  for (const length of [5, 1000]) {
    const csv = table(
      'time',
      timesOf(length, (i) => ((i < 3 ? i : i + 1) / 1000).toFixed(3)),
    )
    expectFailure(() => fromCsv(csv), 'FormatError', /row 5, .*0.002 where most rows move by 0.001/)
    expectFailure(() => fromCsv(csv, { sampleRate: 1000 }), 'FormatError', /row 5/)
  }
})

const midnight = Date.UTC(2024, 1, 1) - 10
test.each([
  ['Time (ms)', (i) => i / 8, 8000],
  ['t/µs', (i) => i * 20, 50_000],
  ['Zeit in ms', (i) => i, 1000],
  ['seconds', (i) => i, 1],
  ['Time [s]', (i) => (-4e-8 + i * 4e-10).toExponential(4), 2.5e9],
  ['timestamp', (i) => (1.7e9 + i / 200).toFixed(3), 200],
  ['time', (i) => (i / 8000).toFixed(4), 8000],
  ['time', (i) => (i / 12_345).toFixed(10), 12_345],
  ['when', (i) => new Date(midnight + 2 * i).toISOString(), 500],
  ['when', (i) => new Date(midnight + 4 * i).toISOString().slice(11, -1), 250],
])('%s gives the rate (%#)', (title, format, sampleRate) => {
  expect(fromCsv(table(title, timesOf(200, format)))).toMatchObject({ sampleRate, channelCount: 1 })
})

test('times summed step by step give the rate', () => {
  let time = 0
  expect(
    fromCsv(
      table(
        'time',
        timesOf(5000, () => (time += 1 / 44_100)),
      ),
    ).sampleRate,
  ).toBe(44_100)
})

test.each([
  ['time', (i) => i, 'FormatError', /no stated unit.*timeUnit/, { timeUnit: 'ms' }, 1000],
  ['time (æs)', (i) => i / 2, 'FormatError', /is in 'æs'/, { timeUnit: 'us' }, 2e6],
  ['time', (i) => (i / 12_345).toFixed(5), 'FormatError', /too few digits/, { sampleRate: 12_345 }, 12_345],
  ['time', (i) => (i * 0.003).toFixed(6), 'UnsupportedError', /333.3333 Hz.*sampleRate: 333/, { sampleRate: 333 }, 333],
  ['time', (i) => -i / 2, 'FormatError', /row 3, .*must rise/, { sampleRate: 2, timeColumn: false, columns: [1] }, 2],
  [undefined, (i) => i / 8000, 'FormatError', /column 0 runs steadily.*timeColumn: 0/, { timeColumn: 0 }, 8000],
])('%s that gives no rate says which option does (%#)', (title, format, tag, message, options, sampleRate) => {
  const csv = table(title, timesOf(12, format))
  expectFailure(() => fromCsv(csv), tag, message)
  expect(fromCsv(csv, options)).toMatchObject({ sampleRate, channelCount: 1 })
})

test('the rate has no default, and may not disagree with the times', () => {
  expectFailure(() => fromCsv('0.5\n0.1\n'), 'ParameterError', /sampleRate is missing and there is no time column/)
  expectFailure(() => fromCsv('time,a\n0,0.5\n'), 'ParameterError', /one row/)
  const csv = table(
    'time',
    timesOf(50, (i) => i / 44_100),
  )
  expectFailure(
    () => fromCsv(csv, { sampleRate: 48_000 }),
    'MismatchError',
    /48000 but column 0 \('time'\) gives 44100 Hz/,
  )
})

describe('a time or an index never silently becomes a channel', () => {
  const counters = [
    (i) => i,
    (i) => i + 1,
    (i) => i / 8000,
    (i) => i / 8,
    (i) => (i / 44_100).toFixed(6),
    (i) => 125 * i,
  ]

  test.each([undefined, '', 'time', 'index', 'n', 'x', 'Sample', 'Aeg', 'column1'])('under the title %j', (title) => {
    for (const counter of counters) {
      for (const length of [3, 7, 8, 100]) {
        let channelCount = 1
        try {
          channelCount = fromCsv(table(title, timesOf(length, counter)), { sampleRate: 8000 }).channelCount
        } catch (error) {
          expect(error.message).toMatch(/column 0/)
        }
        expect(channelCount, `${counter} over ${length} rows`).toBe(1)
      }
    }
  })

  test('nor does one that jitters, has a gap, or comes last', () => {
    const jitter = randomLevels(50, 9)
    const read = (csv) => () => fromCsv(csv, { sampleRate: 100 })
    expectFailure(
      read(
        table(
          undefined,
          timesOf(50, (i) => 10 * i + 4 * jitter[i]),
        ),
      ),
      'FormatError',
      /column 0/,
    )
    expectFailure(
      read(
        table(
          undefined,
          timesOf(50, (i) => (i < 9 ? i : i + 500)),
        ),
      ),
      'FormatError',
      /column 0/,
    )
    expectFailure(
      read(
        table(
          'index',
          timesOf(50, (i) => (i < 9 ? i : i + 1)),
        ),
      ),
      'FormatError',
      /row 11.* is 10 after 8/,
    )
    expectFailure(read(timesOf(50, (i) => `${jitter[i]},${i}`).join('\n')), 'FormatError', /column 1/)
  })
})

test('a step too small for any rate is refused', () => {
  expectFailure(() => fromCsv('time,a\n0,5\n45e-320,1\n'), 'UnsupportedError', /Infinity Hz.*ignore the times/)
})
