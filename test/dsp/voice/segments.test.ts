import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Segmenter } from '../../../src/dsp/voice/segments.js'

/** A character for each window: `.` is no evidence, `w` weak and `S` strong. `at` is how many were read by then. */
function segmentsOf(text, rules) {
  const found = []
  let at = 0
  let promised = 0
  const segmenter = new Segmenter(
    { hangover: 0, minSpeech: 0, minSilence: 0, maxWait: Infinity, ...rules },
    (segment) => {
      expect(segment.start).toBeGreaterThanOrEqual(promised)
      found.push({ ...segment, at })
    },
  )
  for (const character of text) {
    at++
    segmenter.push('.wS'.indexOf(character))
    promised = Math.max(promised, segmenter.earliestStart)
  }
  segmenter.finish()
  return found
}

const spans = (text, rules) => segmentsOf(text, rules).map(({ start, end }) => `${start}-${end}`)
const gap = (windows) => '.'.repeat(windows)

test('a pause is bridged if, after the hangover, it is shorter than minSilence', () => {
  expect(spans(`S${gap(4)}S`, { minSilence: 5 })).toEqual(['0-6'])
  expect(spans(`S${gap(5)}S`, { minSilence: 5 })).toEqual(['0-1', '6-7'])
  expect(spans(`S${gap(6)}S`, { minSilence: 5, hangover: 2 })).toEqual(['0-8'])
  expect(spans(`S${gap(7)}S`, { minSilence: 5, hangover: 2 })).toEqual(['0-3', '8-9'])
})

test('segments that would touch are one', () => {
  expect(spans('S..S', { hangover: 2 })).toEqual(['0-4'])
  expect(spans('S...S', { hangover: 2 })).toEqual(['0-3', '4-5'])
})

test('speech of exactly minSpeech is kept, if one of its sounds lasts six windows', () => {
  expect(spans('.SSSS.', { minSpeech: 4, hangover: 1 })).toEqual(['1-6'])
  expect(spans('.SSS..', { minSpeech: 4, hangover: 1 })).toEqual([])
  expect(spans('SSSSSS.SSSSS', { minSpeech: 10, minSilence: 2 })).toEqual(['0-12'])
  expect(spans('SSSSS..SSSSS', { minSpeech: 10, minSilence: 3 })).toEqual([])
})

test('a faint sound of three windows counts within 15 windows of a strong one, on either side', () => {
  expect(spans(`www${gap(15)}S${gap(15)}www`)).toEqual(['0-3', '18-19', '34-37'])
  expect(spans(`www${gap(16)}S${gap(16)}www`)).toEqual(['19-20'])
  expect(spans('ww.S.ww')).toEqual(['3-4'])
})

const anyGrades = fc
  .array(fc.tuple(fc.constantFrom(...'..wwS'), fc.integer({ min: 1, max: 17 })), { maxLength: 30, size: 'max' })
  .map((runs) => runs.map(([character, count]) => character.repeat(count)).join(''))
const anyRules = fc.record({ hangover: fc.nat(20), minSpeech: fc.nat(20), minSilence: fc.nat(25) })

/** The same rules with the whole text in view. */
function directSpans(text, { hangover, minSpeech, minSilence }) {
  const runs = [...text.matchAll(/[wS]+/g)]
    .map(({ 0: run, index }) => ({ start: index, end: index + run.length, isStrong: run.includes('S') }))
    .filter(({ start, end, isStrong }) => isStrong || end - start >= 3)
  const isNear = (run, other) => other?.isStrong && Math.max(run.start - other.end, other.start - run.end) <= 15
  const groups = []
  for (const sound of runs.filter((run, i) => run.isStrong || isNear(run, runs[i - 1]) || isNear(run, runs[i + 1]))) {
    const pause = sound.start - (groups.at(-1)?.at(-1).end ?? -Infinity) - hangover
    if (pause <= 0 || pause < minSilence) groups.at(-1).push(sound)
    else groups.push([sound])
  }
  return groups
    .filter((group) => group.at(-1).end - group[0].start >= minSpeech)
    .filter((group) => group.some(({ start, end }) => end - start >= Math.min(6, minSpeech)))
    .map((group) => `${group[0].start}-${Math.min(text.length, group.at(-1).end + hangover)}`)
}

test('window by window it finds what the whole would show', () => {
  fc.assert(
    fc.property(
      anyGrades,
      anyRules,
      (text, rules) => void expect(spans(text, rules)).toEqual(directSpans(text, rules)),
    ),
    { numRuns: 500 },
  )
})

test('with maxWait no segment is late, and none overlaps the one before', () => {
  fc.assert(
    fc.property(anyGrades, anyRules, (text, rules) => {
      segmentsOf(text, { ...rules, maxWait: 5 }).forEach(({ start, end, at }, i, all) => {
        expect(at - end).toBeLessThanOrEqual(Math.max(1, rules.minSilence) + 5)
        expect(start).toBeGreaterThanOrEqual(all[i - 1]?.end ?? 0)
        expect(end).toBeGreaterThan(start)
      })
    }),
    { numRuns: 500 },
  )
})
