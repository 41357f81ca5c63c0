import { AudioSamples } from 'audio-samples'
import { expect, test } from 'vitest'
import { expectFailure } from '../support/audio.js'

const { fromCsv } = AudioSamples
const MONO = '0.5\n-0.25\n0.125\n'
const STEREO = '0.5,0.25\n-0.25,0.5\n0.125,0.75\n'

test.each([
  'take.txt   1 channel (mono)\nSample Rate: 44100 Hz. Sample values on linear scale.\n',
  '; Sample Rate 44100\n; Channels 1\n',
  '# fs = 44.1 kHz\n',
  '# sample_rate=44100\n',
  '# Sampling frequency (Hz): 4.41e4\n',
  '# Sample rate: 44,100 Hz\n',
  '# Abtastrate: 44.100 Hz\n',
])('the rate in %j is followed, and no other is taken', (heading) => {
  expect([fromCsv(heading + MONO).sampleRate, fromCsv(heading + MONO, { sampleRate: 44_100 }).frameCount]).toEqual([
    44_100, 3,
  ])
  expectFailure(
    () => fromCsv(heading + MONO, { sampleRate: 48_000 }),
    'MismatchError',
    /row \d states a sample rate.*skipRows/,
  )
})

test('other rates are not the sample rate, and one that can be read two ways is not guessed', () => {
  for (const heading of ['# Heart rate: 72 Hz\n', '# Bit rate 128\n', '# Peak -3 dBFS 12\n']) {
    expect(fromCsv(heading + MONO, { sampleRate: 8000 }).sampleRate).toBe(8000)
  }
  expectFailure(() => fromCsv(`# Sample rate: 8.000 Hz\n${MONO}`), 'FormatError', /8 or 8000 Hz/)
  expect(fromCsv(`# Sample rate: 8.000 Hz\n${MONO}`, { sampleRate: 8000 }).sampleRate).toBe(8000)
})

test('a stated rate must agree with the times', () => {
  const table = '# Sample rate: 8000 Hz\ntime_s,level\n0,0.5\n0.25,0.5\n0.5,0.25\n'
  expectFailure(() => fromCsv(table), 'MismatchError', /row 1 states 8000 Hz but .* gives 4 Hz/)
  expect(fromCsv(table, { skipRows: 1 }).sampleRate).toBe(4)
})

test('times with too few digits to single out a rate are refused', () => {
  const times = (rate) => Array.from({ length: 6 }, (_, i) => `${(i / rate).toFixed(5)},0.5`).join('\n')
  expectFailure(
    () => fromCsv(`time_s,level\n${times(7301)}`),
    'FormatError',
    /too few digits to tell \d+ Hz from \d+ Hz/,
  )
  expect(fromCsv(`time_s,level\n${times(7301)}`, { sampleRate: 7301 }).sampleRate).toBe(7301)
})

test.each([
  [`Sample values on dB scale.\n${MONO}`, /row 1 says .*linear values/],
  [`Level (dBFS)\n${MONO}`, /column 0 .* is in decibels/],
  [`left,right\ndB,dB\n${STEREO}`, /is in decibels/],
  [`Left and right channels on alternate lines.\n${MONO}`, /a column per channel/],
  [`Left channel first then right channel.\n${MONO}`, /a column per channel/],
  [`One row per channel.\n${STEREO}`, /a column per channel/],
  [`take.txt   2 channels (stereo)\n${MONO}`, /has 1 column of levels/],
  [`${new Array(12).fill(0.5)}\n${new Array(12).fill(0.25)}\n`, /each row may be a channel/],
])('a table that is not a column of levels for each channel is refused: %#', (table, message) => {
  expectFailure(() => fromCsv(table, { sampleRate: 8000 }), 'FormatError', message)
})

test.each(['Right Channel,Left Channel', 'R (V),L (V)', 'Rechts,Links'])('%s is put in stereo order', (titles) => {
  expect([...fromCsv(`${titles}\n${STEREO}`, { sampleRate: 8000 }).channelData(0)]).toEqual([0.25, 0.5, 0.75])
})
