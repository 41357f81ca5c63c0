import { AudioSamples } from 'audio-samples'
import { expect, test } from 'vitest'
import { DTYPES, randomAudio } from '../support/audio.js'
import { fuzz, FUZZ_TIMEOUT } from '../support/fuzz.js'
import { npyFile } from './npy-file.js'

const clips = DTYPES.map((dtype, i) => randomAudio({ frames: 9, channels: 1 + (i % 3), dtype }))
const settings = { timeout: FUZZ_TIMEOUT }
/** The options vary with the input, so that a failure repeats from its bytes alone. */
const choose = (list, bytes) => list[bytes.length % list.length]

test('a damaged .npy file gives valid audio or an AudioError', settings, async () => {
  const data = Uint8Array.from({ length: 48 }, (_, i) => (i % 8 === 0 ? i : 0))
  const forms = [
    ["'>f8'", '2, 3'],
    ["'<i8'", '3, 2'],
    ["'<f2'", '24,'],
    ["'>u2'", '4, 6'],
    ["'|i1'", '48, 1'],
  ]
  const options = [
    { channelAxis: 0 },
    { channelAxis: 1 },
    { channelAxis: 0, dtype: 'i24' },
    { channelAxis: 1, nonFinite: 'zero' },
  ]
  const { accepted } = await fuzz({
    seeds: [
      ...clips.map((audio) => audio.toNpy()),
      ...forms.map(([descr, shape], i) => npyFile({ descr, shape, data, fortran: 'True', version: 1 + (i % 3) })),
    ],
    words: ['0', '9', '99999999999', ',', '(', ')', "'", '-', 'True', '>', 'f2', 'u8', "'shape':", '['],
    parse: (bytes) => AudioSamples.fromNpy(bytes, { sampleRate: 8000, ...choose(options, bytes) }),
  })
  expect(accepted).toBeGreaterThan(10)
})

test('damaged JSON gives valid audio or an AudioError', settings, async () => {
  const { accepted } = await fuzz({
    seeds: clips.map((audio) => Buffer.from(JSON.stringify(audio))),
    words: [
      '0',
      '9',
      '1e9',
      '-',
      '.5',
      'null',
      '[]',
      '{}',
      '"',
      '=',
      '////',
      'f64',
      'i24',
      '"__proto__":1,',
      '\\u0000',
    ],
    parse: (bytes) => AudioSamples.fromJSON(Buffer.from(bytes).toString()),
    runs: 2000,
  })
  expect(accepted).toBeGreaterThan(10)
})

test('a damaged table gives valid audio or an AudioError', settings, async () => {
  const tables = [
    ...clips.slice(0, 3).map((audio) => audio.toCsv()),
    clips[1].toCsv({ header: false }),
    'sep=;\r\nVersuch 1\r\nZeit;A;B\r\nms;V;V\r\n0;0,5;1.234,5\r\n0,125;-0,25;2\r\n0,25;0;3\r\n',
    '# n level\n0 1e-3\n1 -2E+0\n2 nan\n',
    'Date,Time,a\n01/02/2024,11:59:59.999 PM,"0,5"\n02/02/2024,12:00:00.000 AM,"0,25"\n',
    ',t,0\n0,0.000000,1\n1,0.000023,2\n2,0.000045,1\n',
    '0,5\n0,05\n1\n',
  ]
  const options = [
    {},
    { sampleRate: 8000 },
    { sampleRate: 8000, dtype: 'i16', nonFinite: 'zero' },
    { timeColumn: 0, columns: [1, 1], header: true },
    { sampleRate: 8000, decimal: ',', skipRows: 1, skipFooter: 1 },
  ]
  const { accepted } = await fuzz({
    seeds: [...tables.map((text) => Buffer.from(text)), Buffer.from(`\ufeff${tables[4]}`, 'utf16le')],
    words: [
      ',',
      ';',
      '\t',
      ' ',
      '"',
      '\n',
      '\r',
      '.',
      '-',
      '0',
      'e308',
      'e-320',
      'nan',
      '#',
      'time',
      'index',
      '(ms)',
      ':00',
      'sep=',
    ],
    parse: (bytes) => AudioSamples.fromCsv(bytes, choose(options, bytes)),
    runs: 2000,
  })
  expect(accepted).toBeGreaterThan(10)
})
