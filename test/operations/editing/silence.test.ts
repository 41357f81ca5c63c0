import fc from 'fast-check'
import { expect, test } from 'vitest'
import { audioOfLevels, DTYPES, EDGE_LENGTHS, expectFailure, levelsOf } from '../../support/audio.js'

/** Runs of equal flags, found the slow way. */
function runsOf(flags, wanted, least) {
  const text = flags.map(Number).join('')
  return [...text.matchAll(new RegExp(`${Number(wanted)}{${least},}`, 'g'))].map(({ 0: run, index }) => ({
    start: index,
    end: index + run.length,
  }))
}

const patterns = fc.record({
  runs: fc.array(fc.tuple(fc.constantFrom(...EDGE_LENGTHS.slice(0, -2)), fc.boolean()), { minLength: 1, maxLength: 6 }),
  dtype: fc.constantFrom(...DTYPES),
  channels: fc.integer({ min: 1, max: 3 }),
  least: fc.integer({ min: 1, max: 9 }),
})

test('regions, trims and splits agree with a frame-by-frame search', () => {
  fc.assert(
    fc.property(patterns, ({ runs, dtype, channels, least }) => {
      const loud = runs.flatMap(([length, isLoud]) => new Array(length).fill(isLoud))
      const channel = (_, c) => loud.map((isLoud, i) => (isLoud && i % channels === c ? 0.5 : 0.03125) * (-1) ** i)
      const audio = audioOfLevels(Array.from({ length: channels }, channel), dtype, 1)
      const options = { thresholdDb: -20, minDuration: least }
      const quiet = runsOf(loud, false, Math.min(least, loud.length))
      expect(audio.silentRegions(options)).toEqual(quiet)
      expect(audio.clippedRegions({ thresholdDb: -20, minFrames: least })).toEqual(runsOf(loud, true, least))
      const kept = loud.map((_, i) => !quiet.some(({ start, end }) => i >= start && i < end))
      const sounds = runsOf(kept, true, 1).map(({ start, end }) => audio.slice(start, end))
      expect(audio.splitOnSilence(options).map((sound, i) => sound.equals(sounds[i]))).toEqual(sounds.map(() => true))
      if (!loud.includes(true)) return
      expect(audio.removeSilence(options).equals(sounds.reduce((a, b) => a.concat(b)))).toBe(true)
      const span = audio.slice(loud.indexOf(true), loud.lastIndexOf(true) + 1)
      expect(audio.trimSilence({ thresholdDb: -20 }).equals(span)).toBe(true)
    }),
  )
})

test('a margin stays with the sound, and a side limits the trim', () => {
  const audio = audioOfLevels([[0, 0, 1, 0, 0, 0, 2, 0, 0, 3, 0, 0]], 'f64', 1)
  expect(audio.splitOnSilence({ margin: 1 }).flatMap(levelsOf)).toEqual([
    [0, 1, 0],
    [0, 2, 0, 0, 3, 0],
  ])
  expect(audio.trimSilence({ margin: 1 }).equals(audio.slice(1, 11))).toBe(true)
  expect(audio.trimSilence({ margin: 9 }).equals(audio)).toBe(true)
  expect(audio.trimSilence({ side: 'start' }).equals(audio.slice(2))).toBe(true)
  expect(audio.trimSilence({ side: 'end' }).equals(audio.slice(0, 10))).toBe(true)
})

test('the zero crossings of a tone are not silence', () => {
  const tone = audioOfLevels([Array.from({ length: 8000 }, (_, i) => Math.sin((i * Math.PI) / 40))])
  expect(tone.silentRegions()).toEqual([])
  expect(tone.removeSilence().equals(tone)).toBe(true)
})

test.each(DTYPES)('%s silence cannot be trimmed or removed, at any threshold, and splits into nothing', (dtype) => {
  const nothing = audioOfLevels([[0, 0, 0]], dtype)
  expectFailure(() => nothing.trimSilence({ thresholdDb: -9000 }), 'InvariantError', /below -9000 dBFS/)
  expectFailure(() => nothing.removeSilence({ margin: 1 }), 'InvariantError', /below -60 dBFS/)
  expect(nothing.splitOnSilence()).toEqual([])
})

test.each(DTYPES)('both rails of %s count as clipped', (dtype) => {
  const regions = audioOfLevels([[1, 0.98, -1, -1, 0, 1.5]], dtype, 1).clippedRegions()
  expect(regions.map(({ start, end }) => `${start}-${end}`)).toEqual(['0-1', '2-4', '5-6'])
  expect(Object.isFrozen(regions) && Object.isFrozen(regions[0])).toBe(true)
})
