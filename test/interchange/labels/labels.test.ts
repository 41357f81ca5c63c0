import { formatLabels, parseLabels } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectFailure } from '../../support/audio.js'

const quiet = { onWarning() {} }
const RAVEN = 'Selection\tView\tChannel\tBegin Time (s)\tEnd Time (s)\tLow Freq (Hz)\tHigh Freq (Hz)'
const GRID = 'File type = "ooTextFile"\nObject class = "TextGrid"\n\n'
const IN_GRID = [
  { start: 0.5, end: 1.25, label: 'é "x"\n[1] ! 2', tier: 'words' },
  { start: 1.5, end: 1.5, label: 'H*', tier: 'tones' },
]

const FILES = {
  audacity: [
    '0.500000\t1.250000\tsaid "é"\tthen\n\\\t100.500000\t-1.000000\n2.000000\t2.000000\t\n',
    [
      { start: 0.5, end: 1.25, label: 'said "é"\tthen', low: 100.5 },
      { start: 2, end: 2 },
    ],
  ],
  raven: [
    `${RAVEN}\tDelta Time (s)\tAnnotation\n1\tWaveform 1\t1\t0.5\t1.25\t0.0\t4000.0\t0.75\t"é"\n1\tSpectrogram 1\t1\t0.5\t1.25\t100.5\t900.0\t0.75\t"é"\n2\tSpectrogram 1\t1\t2.0\t3.0\t0.0\t50.0\t1.0\t\n`,
    [
      { start: 0.5, end: 1.25, label: '"é"', low: 100.5, high: 900 },
      { start: 2, end: 3, low: 0, high: 50 },
    ],
  ],
  rttm: [
    ';; note\nSPKR-INFO m 1 <NA> <NA> <NA> unknown é <NA> <NA>\nSPEAKER m 1 0.100 0.200 <NA> <NA> é <NA> <NA>\nSPEAKER m 1   4.5\t1.0 <NA> <NA> B <NA>\n',
    [
      { start: 0.1, end: 0.3, label: 'é' },
      { start: 4.5, end: 5.5, label: 'B' },
    ],
  ],
  'short textgrid': [
    `${GRID}0\n2\n<exists>\n2\n"IntervalTier"\n"words"\n0\n2\n3\n0\n0.5\n""\n0.5\n1.25\n"é ""x""\n[1] ! 2"\n1.25\n2\n" "\n"TextTier"\n"tones"\n0\n2\n1\n1.5\n"H*"\n`,
    IN_GRID,
  ],
  'long textgrid': [formatLabels(IN_GRID, { format: 'textgrid' }), IN_GRID],
}

const SAVED = {
  text: (text) => text,
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16 LE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 BE with a mark': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with none': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'decimal commas': (text) => text.replace(/(\d)\.(\d)/g, '$1,$2'),
  'no last line end': (text) => text.slice(0, -1),
  'blank lines around': (text) => `\n${text}\n\n`,
}

describe.each(Object.entries(FILES))('%s', (name, [text, labels]) => {
  test.each(Object.entries(SAVED))('is read as %s', (_, save) => {
    expect(parseLabels(save(text), quiet)).toStrictEqual(labels)
    expect(parseLabels(save(text), { ...quiet, format: name.split(' ').at(-1) })).toStrictEqual(labels)
  })

  test('with any bytes changed gives valid labels or an error of ours', () => {
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(9),
      fc.oneof(fc.constantFrom('"', '\t', '\n', '-', '1e999', '9'.repeat(12)), fc.string()),
    )
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
        const result = A.parseLabels(
          edits.reduce((t, [at, drop, added]) => t.slice(0, at) + added + t.slice(at + drop), text),
          quiet,
        )
        if (result._tag === 'Left')
          expect([result.left.cause, result.left.message]).toEqual([undefined, expect.stringMatching(/line \d+ /)])
        else
          expect(result.right.every(({ start, end }) => Number.isFinite(start) && end >= start && end < Infinity)).toBe(
            true,
          )
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
    )
  })
})

const anyText = (marks) =>
  fc
    .string({ unit: fc.constantFrom('a', 'é', '語', '"', '\\', '1', ',', '!', '[', ...marks), maxLength: 6 })
    .filter((text) => text.trim() !== '')
const anyTimes = fc
  .tuple(fc.integer({ min: -1e6, max: 1e10 }), fc.oneof(fc.constant(0), fc.nat(1e7)))
  .map(([at, length]) => ({ start: at / 1e6, end: (at + length) / 1e6 }))
const box = { low: fc.double({ min: 0, max: 99, noNaN: true }), high: fc.integer({ min: 99, max: 96_000 }) }

test.each([
  ['audacity', { label: anyText(' \t'), ...box }, []],
  ['raven', { label: anyText(' \t\n'), tier: anyText(' \t'), ...box }, []],
  ['rttm', { label: anyText('') }, []],
  ['textgrid', { label: anyText(' \t\n'), tier: anyText(' ') }, ['label', 'tier']],
])('%s gives back what was written', (format, fields, requiredKeys) => {
  const label = fc.tuple(anyTimes, fc.record(fields, { requiredKeys })).map(([times, rest]) => ({ ...times, ...rest }))
  const sorted = (labels) => labels.map((each) => JSON.stringify(each, Object.keys(each).sort())).sort()
  fc.assert(
    fc.property(fc.array(label, { maxLength: 6 }), (labels) => {
      const back = parseLabels(formatLabels(labels, { format, ...quiet }))
      if (format === 'textgrid') expect(sorted(back)).toEqual(sorted(labels))
      else expect(back).toEqual(labels)
    }),
    { numRuns: 300 },
  )
})

test.each([
  ['0\t1\ta\n2\t1\tb\n', /line 2 ends at 1 s, before it starts at 2 s/],
  ['0\t1x\ta\n', /line 1 has '1x' for the end/],
  ['\n0 1 a\n', /line 2 is '0 1 a'.*tabs/],
  ['\\\t1\t2\n', /line 1 gives frequencies/],
  [`${RAVEN}\n1\tWaveform 1\t1\t0.5\n`, /line 2 lacks End Time/],
  [`${RAVEN}\tAnnotation\tNotes\n1\tWaveform 1\t1\t0\t1\t0\t1\ta\tb\tc\n`, /line 2 has 10 cells for 9 titles/],
  ['SPEAKER m 1 0.5 -1 <NA> <NA> A <NA> <NA>\n', /line 1 ends at -0.5 s/],
  ['SPEAKER m 1 0.5 1 <NA> <NA> Ann Lee <NA> <NA>\n', /line 1 has more than ten fields/],
  [
    `${GRID}0\n1\n<exists>\n1\n"IntervalTier"\n"a"\n0\n1\n2\n0\n1\n"x"\n`,
    /line 16 is the last, and an interval's xmin is missing/,
  ],
  [`${GRID}0\n1\n<exists>\n1\n"IntervalTier"\n"a"\n0\n1\n0\n0\n1\n"x"\n`, /line 13 goes on after the last tier/],
  [`${GRID}0\n1\n<exists>\n1\n"IntervalTier"\n"a\n`, /line 9 opens a quote/],
  [GRID.replace('TextGrid', 'Pitch 1'), /line 2 says that this is a Praat 'Pitch 1'/],
])(
  'an error names the line and the cause: %#',
  (text, message) => void expectFailure(() => parseLabels(text), 'FormatError', message),
)

function warningsOf(call) {
  const warnings = []
  call({ onWarning: (message) => warnings.push(message) })
  return warnings.join()
}

test('what is dropped or guessed is said', () => {
  const full = [{ start: 0, end: 1, low: 1, high: 2, tier: 't' }]
  expect(warningsOf((to) => formatLabels(full, { format: 'audacity', ...to }))).toMatch(/no place for tier/)
  expect(warningsOf((to) => formatLabels(full, { format: 'textgrid', ...to }))).toMatch(/low or high.*got its number/)
  expect(warningsOf((to) => formatLabels(full, { format: 'raven', ...to }))).toBe('')
  expect(warningsOf((to) => formatLabels([{ ...full[0], score: 1 }], { format: 'raven', ...to }))).toMatch(/for score/)
  expect(warningsOf((to) => parseLabels(Buffer.from('0\t1\té', 'latin1'), to))).toMatch(/Windows-1252/)
  expect(parseLabels(Uint8Array.of(48, 9, 49, 9, 0xe4), { encoding: 'windows-1251' })[0].label).toBe('д')
  const birds = `${RAVEN}\tCommon Name\n1\tSpectrogram 1\t1\t0\t3\t0\t9\tWren\n`
  expect(warningsOf((to) => parseLabels(birds, to))).toMatch(/labelColumn: 'Common Name'/)
  expect(parseLabels(birds, { labelColumn: 'Common Name' })[0].label).toBe('Wren')
})

test('recordings and channels are told apart, and a table from R is read', () => {
  const turns = ['a', 'b'].map((name) => `SPEAKER ${name} 1 0 1 <NA> <NA> x <NA> <NA>\n`).join('')
  expect(parseLabels(turns).map(({ tier }) => tier)).toEqual(['a', 'b'])
  const fromR = '"Selection","Channel","Begin Time (s)","End Time (s)","Annotation"\n1,1,0,1,"a"\n2,2,0,1,"b, c"\n'
  expect(parseLabels(fromR).map(({ label, tier }) => [label, tier])).toEqual([
    ['a', 'channel 1'],
    ['b, c', 'channel 2'],
  ])
})

test('text that a format cannot hold, and wrong arguments, are refused', () => {
  expectFailure(
    () => formatLabels([{ start: 0, end: 1, label: 'a\nb' }], { format: 'audacity' }),
    'ParameterError',
    /one line/,
  )
  expectFailure(
    () => formatLabels([{ start: 0, end: 1, label: 'a b' }], { format: 'rttm' }),
    'ParameterError',
    /one word/,
  )
  expectFailure(() => formatLabels([{ start: 2, end: 1 }], { format: 'raven' }), 'ParameterError', /labels\[0\].end/)
  expectFailure(() => formatLabels([]), 'ParameterError', /format/)
  expectFailure(() => parseLabels('calls.txt'), 'ParameterError', /looks like a path/)
})
