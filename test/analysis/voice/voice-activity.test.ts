import { constant, sawtooth, silence } from 'audio-samples'
import { expect, test } from 'vitest'
import { audioOfLevels, expectFailure, randomLevels } from '../../support/audio.js'

const RATE = 16_000
const COMBINED = { method: 'combined' }

/** A buzz like a vowel during each span of seconds, over faint noise. */
function vowels(spans, seconds = 4, noiseLevel = 0.02) {
  return randomLevels(seconds * RATE).map((noise, i) => {
    const time = i / RATE
    const isVoiced = spans.some(([start, end]) => time >= start && time < end)
    const harmonics = isVoiced ? [1, 2, 3, 4, 5].map((k) => Math.sin(2 * Math.PI * 140 * k * time) / (5 * k)) : []
    return harmonics.reduce((a, b) => a + b, noise * noiseLevel)
  })
}

const clipOf = (...channels) => audioOfLevels(channels, 'f32', RATE)

/** Within the reach of one window. */
function expectRegions(regions, spans) {
  expect(regions).toHaveLength(spans.length)
  const edges = regions.flatMap(({ start, end }) => [start, end])
  spans.flat().forEach((time, i) => expect(Math.abs(edges[i] - time)).toBeLessThan(0.021))
}

const SPANS = [
  [0.5, 1],
  [1.15, 1.5],
  [2.5, 2.75],
]

test.each(['combined', 'energy', 'zeroCrossings', 'spectrum'])('%s finds voiced spans at any level', (method) => {
  for (const db of [20, 0, -50]) {
    expectRegions(clipOf(vowels(SPANS)).gain(db).speechRegions({ method, hangover: 0, minSilence: 0 }), SPANS)
  }
})

test('short pauses are bridged, short speech is dropped, and the hangover stops at the end', () => {
  const clip = clipOf(vowels(SPANS))
  expectRegions(clip.speechRegions({ ...COMBINED, hangover: 0 }), [[0.5, 1.5], SPANS[2]])
  expectRegions(clip.speechRegions({ ...COMBINED, hangover: 0.3, minSpeech: 0.4 }), [[0.5, 1.8]])
  expect(
    clip
      .slice(0, 50_001)
      .speechRegions({ ...COMBINED, hangover: 2 })
      .map(({ end }) => end),
  ).toEqual([50_001 / RATE])
})

test('the series is 1 exactly within the regions, which are frozen and can be trimmed to', () => {
  const clip = clipOf(vowels([...SPANS, [3.7, 4]])).slice(0, 63_999)
  const [activity, regions] = [clip.voiceActivity(COMBINED), clip.speechRegions(COMBINED)]
  const wanted = activity.times.map((time) => Number(regions.some(({ start, end }) => time >= start && time < end)))
  expect([...activity.toArray()]).toEqual(wanted)
  expect([regions, ...regions].every(Object.isFrozen)).toBe(true)
  expect(regions.map(({ start, end }) => clip.trim(start, end).duration > 0.2)).toEqual([true, true, true])
})

test('silence, an offset, hum, steady noise, clicks and a step in the noise hold no speech', () => {
  const shape = { duration: 5, sampleRate: RATE }
  const noise = vowels([], 5)
  for (const clip of [
    silence(shape),
    constant({ ...shape, amplitude: 0.5 }),
    sawtooth({ ...shape, frequency: 60 }),
    clipOf(noise),
    clipOf(noise).scale(0.21).convert('u8'),
    clipOf(noise.map((level, i) => (i % 2400 === 0 ? 1 : level))),
    clipOf(noise.map((level, i) => (i < 2.5 * RATE ? level : 30 * level))),
    clipOf([...new Array(RATE).fill(0), ...noise]),
  ]) {
    expect([clip.speechRegions(), clip.speechRegions(COMBINED)]).toEqual([[], []])
  }
})

test('channels are pooled by power unless one is named', () => {
  const levels = vowels([SPANS[0]])
  const opposed = clipOf(
    levels,
    levels.map((level) => -level),
  )
  expectRegions(opposed.speechRegions({ ...COMBINED, hangover: 0 }), [SPANS[0]])
  expect(opposed.speechRegions({ ...COMBINED, channel: 'mix' })).toEqual([])
  expectRegions(clipOf(levels, vowels([SPANS[2]])).speechRegions({ ...COMBINED, channel: 1, hangover: 0 }), [SPANS[2]])
})

test.each(['voice', 'combined'])('%s refuses a rate too low for speech, and levels too large to square', (method) => {
  expectFailure(() => silence({ duration: 1, sampleRate: 3999 }).speechRegions({ method }), 'MismatchError', /4000 Hz/)
  expectFailure(() => audioOfLevels([vowels([], 1, 1e200)]).speechRegions({ method }), 'InvariantError', /normalize/)
})
