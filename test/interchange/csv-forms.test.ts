import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { anyAudio, audioOfLevels, expectFailure, randomLevels } from '../support/audio.js'

const { fromCsv } = AudioSamples
const LEVELS = [1, 2].map((seed) => randomLevels(40, seed).map((level) => Number(level.toFixed(4))))
const AUDIO = audioOfLevels(LEVELS)
const rowsOf = (format) => `${LEVELS[0].map((left, i) => format(i / 8000, left, LEVELS[1][i], i)).join('\n')}\n`
const BODY = rowsOf((time, left, right) => `${time},${left},${right}`)
const CLEAN = `time,left,right\n${BODY}`
const UNTIMED = rowsOf((_, left, right) => `${left},${right}`)
const german = (text, delimiter) => text.replaceAll(',', delimiter).replaceAll('.', ',')
const MICROSECONDS = rowsOf((_, left, right, i) => `${125 * i},${left},${right}`)

describe('toCsv', () => {
  test('writes levels, whatever the dtype', () => {
    const audio = AudioSamples.fromChannels(
      [
        [192, 0],
        [128, 128],
      ],
      { sampleRate: 2, dtype: 'u8', layout: ['LFE', 'unknown'] },
    )
    expect(audio.toCsv()).toBe('time_s,LFE,channel_1\n0,0.5,0\n0.5,-1,0\n')
    expect(audio.toCsv({ time: false, header: false })).toBe('0.5,0\n-1,0\n')
    expect(fromCsv(audio.toCsv(), { dtype: 'u8' }).equals(audio)).toBe(true)
  })

  test('reads back exactly, with the sample rate from two frames on', () => {
    fc.assert(
      fc.property(anyAudio({ maxChannels: 7 }), fc.integer({ min: 1, max: 768_000 }), (source, sampleRate) => {
        const audio = source.withSampleRate(sampleRate)
        const { dtype, frameCount } = audio
        expect(fromCsv(audio.toCsv(), frameCount > 1 ? { dtype } : { dtype, sampleRate }).equals(audio)).toBe(true)
        expect(fromCsv(audio.toCsv({ time: false }), { dtype, sampleRate }).equals(audio)).toBe(true)
      }),
      { numRuns: 300 },
    )
  })

  test('keeps every f64, -0 included', () => {
    fc.assert(
      fc.property(fc.array(fc.double({ noNaN: true, noDefaultInfinity: true })), (rest) => {
        const samples = [-0, 0, ...rest]
        expect([...fromCsv(AudioSamples.fromMono(samples, { sampleRate: 9 }).toCsv()).channelData(0)]).toEqual(samples)
      }),
    )
  })
})

describe('the same table gives the same audio', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le')

  test.each(
    Object.entries({
      clean: CLEAN,
      'as an ArrayBuffer': new TextEncoder().encode(CLEAN).buffer,
      'with a mark in text': `\ufeff${CLEAN}`,
      'with a mark in UTF-8': Buffer.from(`\ufeff${CLEAN}`),
      'in marked UTF-16': utf16(`\ufeff${CLEAN}`),
      'in marked big-endian UTF-16': utf16(`\ufeff${CLEAN}`).swap16(),
      'in unmarked UTF-16': utf16(CLEAN),
      'in unmarked big-endian UTF-16': utf16(CLEAN).swap16(),
      'in Windows-1252': Buffer.from(`Température 20°\nTemps (µs),gauche,droite\n${MICROSECONDS}`, 'latin1'),
      'with CRLF': CLEAN.replaceAll('\n', '\r\n'),
      'with CR': CLEAN.replaceAll('\n', '\r'),
      'with CR CR LF': CLEAN.replaceAll('\n', '\r\r\n'),
      'with no last line end': CLEAN.trim(),
      'with padding after the end': `${CLEAN}\x1a\0\0\0`,
      'with semicolons': CLEAN.replaceAll(',', ';'),
      'with semicolons and decimal commas': german(CLEAN, ';'),
      'with tabs': CLEAN.replaceAll(',', '\t'),
      'with tabs and decimal commas': german(CLEAN, '\t'),
      'with bars': CLEAN.replaceAll(',', ' | '),
      'with runs of spaces': `  Time (s)  left  right\n${BODY.replace(/,(.*),/g, '   $1 \t')}`,
      'with quoted decimal commas': german(CLEAN, '";"').replaceAll(';', ',').replace(/^.+$/gm, '"$&"'),
      'with spaces before quotes': CLEAN.replace(/[^,\n]+/g, ' "$&"'),
      'with a sep= line': `sep=:\r\n${CLEAN.replaceAll(',', ':')}`,
      'with trailing delimiters': CLEAN.replaceAll('\n', ',,\n'),
      'with leading delimiters': CLEAN.replace(/^(?=.)/gm, ','),
      'with empty rows': `\n,,\n${CLEAN.replaceAll('\n', '\n\n,,\n')}${',,\n'.repeat(99)}`,
      'with title rows': `"Run 3, 1 kHz\nsecond line",,\n2024-05-01\nRecord Length,40\nRate,8000,Hz\n\n${CLEAN}`,
      'with a row of units': `X,CH1,CH2\n(us),V,V\n${MICROSECONDS}`,
      'with numbered channels': `x-axis,1,2\nsecond,Volt,Volt\n${BODY}`,
      'with comments': `# made by a script\n# time,a,b\n${BODY.replace('\n', '\n# a remark, 2\n')}`,
      'with exponents and plus signs': `TIME,CH1,CH2\n${rowsOf((...row) => row.slice(0, 3).map((x) => x.toExponential(6).toUpperCase().replace(/^\d/, '+$&')))}`,
      'with the right channel first': `time,Right,Left\n${rowsOf((time, left, right) => `${time},${right},${left}`)}`,
      'with a column of text': `time,a,b,Operator\n${BODY.replaceAll('\n', ',Zoë\n')}`,
      'with a remark here and there': `time,a,b,Remarks\n${BODY.replace('\n', ',2 claps\n')}`,
      'with typeset minus signs': CLEAN.replaceAll('-', '−'),
      'with the time last': `a,b,elapsedTime_ms\n${rowsOf((_, left, right, i) => `${left},${right},${i / 8}`)}`,
      'with a time for each channel': `Time,A,Time,B\n${rowsOf((time, left, right) => `${time},${left},${time},${right}`)}`,
      'with an index and a time': `,t,0,1\n${rowsOf((time, left, right, i) => `${i},${time},${left},${right}`)}`,
      "with R's row names": `"time" "a" "b"\n${rowsOf((time, left, right, i) => `"${i + 1}" ${time} ${left} ${right}`)}`,
      'with dates and clock times': `Date;Time;a;b\n${rowsOf((time, left, right) => `01.02.2024;10:00:0${time.toFixed(6)};${left};${right}`)}`,
    }),
  )('%s', (_, csv) => {
    expect(fromCsv(csv).equals(AUDIO)).toBe(true)
    expect(fromCsv(csv, { sampleRate: 8000 }).equals(AUDIO)).toBe(true)
  })

  test.each([
    ['no header', UNTIMED, {}],
    ['no header, and times at the rate given', BODY, {}],
    ['titles and no header', `1 kHz tone\nRecorded Tuesday, room 4, take two\n${UNTIMED}`, {}],
    ['an index', `Sample #,a,b\n${rowsOf((_, left, right, i) => `${i + 1},${left},${right}`)}`, {}],
    ["pandas' index", `,0,1\n${rowsOf((_, left, right, i) => `${i},${left},${right}`)}`, {}],
    ["pandas' header", `0,1\n${UNTIMED}`, { header: true }],
    ['titles that start with digits', `440Hz,880Hz\n${UNTIMED}`, { header: true }],
    ['a setting above the data', `Sample rate,8000\n${UNTIMED}`, { skipRows: 1 }],
    ['closing remarks', `${UNTIMED}\nTotal,40\n\nEnd\n`, { skipFooter: 2 }],
    ['labels', `tag,B,A\n${rowsOf((_, left, right) => `ok then,${right},${left}`)}`, { columns: ['a', 1] }],
    [
      'settings beside the data',
      `Record Length,40,,${rowsOf((time, left, right) => `,,,${time},${left},${right}`).slice(3)}`,
      { columns: [4, 5], timeColumn: 3 },
    ],
    [
      'titles in another code page',
      Buffer.from(`\xcb,\xcf\n${UNTIMED}`, 'latin1'),
      { encoding: 'windows-1251', columns: ['Л', 'П'] },
    ],
  ])('with %s', (_, csv, options) => {
    expect(fromCsv(csv, { sampleRate: 8000, ...options }).equals(AUDIO)).toBe(true)
  })
})

test.each([
  ['0,5\n0,05\n', {}, [[0.5, 0.05]]],
  ['0\n0,5\n1\n', {}, [[0, 0.5, 1]]],
  ['"0,5"\n"0,25"\n', {}, [[0.5, 0.25]]],
  ['0,5\n0,25\n', { decimal: ',' }, [[0.5, 0.25]]],
  [
    '0,5\n0,25\n',
    { delimiter: ',' },
    [
      [0, 0],
      [5, 25],
    ],
  ],
  [
    'a,b\n0,5\n0,25\n',
    {},
    [
      [0, 0],
      [5, 25],
    ],
  ],
  [
    '1,0\n1,-1\n',
    {},
    [
      [1, 1],
      [0, -1],
    ],
  ],
  [
    '0.1,0.2\n0.3,0.4\n0.5,0.6',
    {},
    [
      [0.1, 0.3, 0.5],
      [0.2, 0.4, 0.6],
    ],
  ],
  [
    '1,250\t2\n0,5\t3\n',
    {},
    [
      [1.25, 0.5],
      [2, 3],
    ],
  ],
  [
    '1.234,5;2\n0,5;3\n',
    {},
    [
      [1234.5, 0.5],
      [2, 3],
    ],
  ],
  [
    '1.234;2\n0,5;3\n',
    { decimal: ',' },
    [
      [1234, 0.5],
      [2, 3],
    ],
  ],
  [
    'x,y\n1,5\n3,4\n',
    {},
    [
      [1, 3],
      [5, 4],
    ],
  ],
  ['sample\n1\n2\n3\n', {}, [[1, 2, 3]]],
  ['time_s,T\n0,20\n0.125,19\n', { sampleRate: 8 }, [[20, 19]]],
  [
    '0,9\n1,7\n2,8\n',
    { timeColumn: false, delimiter: ',' },
    [
      [0, 1, 2],
      [9, 7, 8],
    ],
  ],
  ['NaN\n-inf\n1e999\n.5\n', { nonFinite: 'zero' }, [[0, 0, 0, 0.5]]],
])('%j with %j is %j', (csv, options, channels) => {
  expect(
    fromCsv(csv, { sampleRate: 8000, ...options })
      .toChannels()
      .map((channel) => [...channel]),
  ).toEqual(channels)
})

test('levels past full scale saturate an integer dtype, and are counted', () => {
  const audio = fromCsv('0.5\n-3\n1\n', { sampleRate: 1, dtype: 'i16' })
  expect([[...audio.channelData(0)], audio.saturated]).toEqual([[16_384, -32_768, 32_767], 1])
})

describe('a damaged first row of data is never a title', () => {
  const damaged = [
    '0.5x,0.1',
    'O.5,0.1',
    'abc,0.1',
    'x,0.1',
    '#0.5,0.1',
    '0.5,abc',
    '0.5',
    ',0.5',
    '0.5,',
    '0.5;0.1',
    '0.5 0.1',
    '#N/A,#N/A',
    'ERR,ERR',
    '-,-',
    '0,5,0,1',
    '0.5.1,0..1',
  ]

  test.each(damaged)('%s', (row) => {
    expectFailure(() => fromCsv(`${row}\n${UNTIMED}`, { sampleRate: 8000 }), 'FormatError', /row 1\b/)
    expectFailure(() => fromCsv(`a,b\n\n${row}\n${UNTIMED}`, { sampleRate: 8000 }), 'FormatError', /row 3\b/)
  })

  test('nor is one of text under a header, or one in a single column', () => {
    expectFailure(
      () => fromCsv(`left,right\nabc,def\n${UNTIMED}`, { sampleRate: 8000 }),
      'FormatError',
      /row 2.*header in row 1/,
    )
    expectFailure(() => fromCsv('level\noops\n0.5\n', { sampleRate: 8000 }), 'FormatError', /row 2/)
    expectFailure(() => fromCsv('0.25V\n0.5\n', { sampleRate: 8000 }), 'FormatError', /row 1/)
  })
})

test.each([
  ['', 'FormatError', /no rows/],
  ['left,right\n', 'FormatError', /no numbers/],
  ['take.csv', 'ParameterError', /looks like a path/],
  [Buffer.from('PK\x03\x04'), 'FormatError', /workbook/],
  [utf16AsText(CLEAN), 'FormatError', /row 1 holds a NUL/],
  ['time\n0\n0.000125\n', 'FormatError', /row 2 holds only times/],
  ['a,b\n0.5,0.1\n\n0.5,x\n0.5,0.2', 'FormatError', /row 4, column 1 \('b'\) holds 'x'/],
  ['0.5,0.1\n0.5,0x10\n0.5,0.2', 'FormatError', /row 2, column 1 holds '0x10'/],
  ['0.5,0.1\n,0.3\n0.5,0.2', 'FormatError', /row 2, column 0 is empty/],
  ['0.5,0.1\n0.5,0.2\n0.5', 'FormatError', /row 3, column 1 is missing/],
  ['0.5,0.1\n0.5,0,2\n0.5,0.2', 'FormatError', /row 2 holds '2' in column 2/],
  ['left,right\n0.5,\n0.25,\n', 'FormatError', /row 2, column 1 \('right'\)/],
  ['left,right\n0,5,0,1\n0,25,0,2\n', 'FormatError', /row 1.*2 titles and row 2 has 4 cells/],
  [`${UNTIMED}End of data`, 'FormatError', /row 41.*skipFooter/],
  ['0,5\n0,25\n', 'FormatError', /row 1 holds '0,5'.*delimiter.*decimal/],
  ['1,234\t2\n5\t3\n', 'FormatError', /row 1 holds '1,234'.*thousands/],
  ['1.234;2\n5;3\n', 'FormatError', /row 1 holds '1.234'.*thousands/],
  ['0,5;2\n1.234;3\n', 'FormatError', /row 2 holds '1.234'.*earlier rows have ','/],
  [`0,1\n${UNTIMED}`, 'FormatError', /row 1.*header: true/],
  ['a,b\n0.5,0.1 V\n0.5,0.2 V\n', 'FormatError', /row 2, column 1 \('b'\) holds '0.1 V'/],
  ['left,right\n0.5,off\n0.5,off\n', 'FormatError', /row 2, column 1 \('right'\) holds 'off'/],
  ['level\r\n0.5\r\n""\r\n0.25\r\n', 'FormatError', /row 3 is an empty cell/],
  ['Level, V\n0,5\n0,25\n', 'FormatError', /row 2 holds '0,5'/],
  ['sample,level\n0,0.5\n1,0.1\n3,0.2\n', 'FormatError', /column 0 \('sample'\)/],
  ['sep=-\n1-2\n', 'FormatError', /row 1 names the delimiter '-'/],
  ['0.5\nnan\n', 'InvariantError', /row 2, column 0 holds 'nan'.*nonFinite/],
  [`${'0.5,'.repeat(3000)}\n`, 'LimitError', /swapped/],
])('bad table %# is refused', (csv, tag, message) => {
  expectFailure(() => fromCsv(csv, { sampleRate: 8000 }), tag, message)
})

function utf16AsText(text) {
  return Buffer.from(text, 'utf16le').toString()
}

test('wrong options are refused by name', () => {
  const keys =
    'sampleRate dtype layout nonFinite columns timeColumn timeUnit delimiter decimal header skipRows skipFooter encoding other'
  for (const key of keys.split(' ')) {
    for (const wrong of [NaN, null, -1, 5n, ...(key === 'timeColumn' ? [] : ['nonsense'])]) {
      const error = expectFailure(() => fromCsv(CLEAN, { [key]: wrong }), 'ParameterError', new RegExp(key))
      expect(error.cause).toBeUndefined()
    }
  }
  expectFailure(() => fromCsv(5), 'ParameterError', /csv is 5/)
  expectFailure(() => fromCsv(CLEAN, { columns: ['centre'] }), 'MismatchError', /'time', 'left' or 'right'/)
  expectFailure(() => fromCsv(CLEAN, { timeColumn: 3 }), 'MismatchError', /3 columns/)
  expectFailure(() => fromCsv(CLEAN, { header: false }), 'FormatError', /row 1.*header is false/)
})

test('a title in Windows-1252 keeps the characters that Latin-1 lacks', () => {
  const bytes = Uint8Array.from('a,\x80\n0.5,0.25\n', (character) => character.charCodeAt(0))
  expect([...fromCsv(bytes, { sampleRate: 8000, columns: ['€'] }).samples()]).toEqual([0.25])
})
