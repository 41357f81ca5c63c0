import * as U from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectFailure } from '../../support/audio.js'

const slaney = (hz) => (hz < 1000 ? (3 * hz) / 200 : 15 + (27 * Math.log(hz / 1000)) / Math.log(6.4))

describe.each([
  ['amplitudeToDb', 'dbToAmplitude', (x) => 20 * Math.log10(x), []],
  ['powerToDb', 'dbToPower', (x) => 10 * Math.log10(x), []],
  ['hzToMel', 'melToHz', slaney, []],
  ['hzToMel', 'melToHz', (hz) => 2595 * Math.log10(1 + hz / 700), [{ scale: 'htk' }]],
  ['hzToMidi', 'midiToHz', (hz) => 12 * (Math.log2(hz) - Math.log2(440)) + 69, []],
  ['ratioToCents', 'centsToRatio', (x) => 1200 * Math.log2(x), []],
])('%s and %s', (forward, back, formula, options) => {
  test('follow the formula and undo each other', () => {
    fc.assert(
      fc.property(fc.integer({ min: -3000, max: 5000 }), (exponent) => {
        const value = 10 ** (exponent / 1000)
        expect(U[forward](value, ...options)).toBeCloseTo(formula(value), 9)
        expect(U[back](formula(value), ...options) / value).toBeCloseTo(1, 9)
      }),
    )
  })

  test('carry zero there and back', () => {
    expect(U[forward](0, ...options)).toBe(formula(0))
    expect(U[back](formula(0), ...options)).toBe(0)
  })

  test('refuse what is no number, and results that overflow, as a Left in /fp', () => {
    for (const name of [forward, back]) {
      for (const wrong of [NaN, Infinity, '1', null, undefined, [1]]) {
        expectFailure(() => U[name](wrong, ...options), 'ParameterError', new RegExp(`^${name}: `))
        expect(A[name](wrong, ...options)._tag).toBe('Left')
      }
      expect(A[name](2, ...options)).toEqual({ _tag: 'Right', right: U[name](2, ...options) })
    }
    expectFailure(() => U[back](1e300, ...options), 'ParameterError', /finite/)
  })
})

test('only an amplitude may be negative', () => {
  expect(U.amplitudeToDb(-10)).toBe(20)
  for (const name of ['powerToDb', 'hzToMel', 'melToHz', 'hzToMidi', 'ratioToCents']) {
    expectFailure(() => U[name](-1), 'ParameterError', /at least 0/)
  }
})

test('an unknown mel scale or option is refused', () => {
  expectFailure(() => U.hzToMel(1, { scale: 'bark' }), 'ParameterError', /'slaney' or 'htk'/)
  expectFailure(() => U.melToHz(1, { htk: true }), 'ParameterError', /use 'scale'/)
})

describe('note names', () => {
  test.each([
    [0, {}, 'C-1'],
    [-2, {}, 'A#-2'],
    [21, {}, 'A0'],
    [127, {}, 'G9'],
    [59.6, {}, 'C4'],
    [60.5, {}, 'C4'],
    [61.5, {}, 'D4'],
    [61, { unicode: true }, 'C♯4'],
    [68.999, { cents: true }, 'A4+0'],
    [104.7, { cents: true }, 'A7-30'],
  ])('%d with %j is %s', (midi, options, name) => {
    expect(U.midiToNote(midi, options)).toBe(name)
  })

  test.each([
    ['c4', 60],
    ['bb3', 58],
    ['B#3', 60],
    ['Cb4', 59],
    ['E♭♭2', 38],
    ['F𝄪4', 67],
    ['G♮-1-50', 6.5],
  ])('%s is %d', (name, midi) => {
    expect(U.noteToMidi(name)).toBe(midi)
  })

  test('go there and back to the cent', () => {
    fc.assert(
      fc.property(fc.integer({ min: -5000, max: 20_000 }), fc.boolean(), (cents, unicode) => {
        expect(U.noteToMidi(U.midiToNote(cents / 100, { cents: true, unicode }))).toBeCloseTo(cents / 100, 9)
      }),
    )
  })

  test('that are incomplete or not names are refused', () => {
    for (const wrong of ['', 'A', 'H4', 'A4 ', '4', 'A4+', 69])
      expectFailure(() => U.noteToMidi(wrong), 'ParameterError', /note is/)
    for (const wrong of [NaN, 1e300, '60']) expectFailure(() => U.midiToNote(wrong), 'ParameterError', /midi is/)
  })
})
