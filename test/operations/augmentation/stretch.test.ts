import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  anyAudio,
  audioOfLevels,
  expectFailure,
  largestDifference,
  levelsOf,
  randomAudio,
} from '../../support/audio.js'

const RATE = 16_000
const decibels = (ratio) => 20 * Math.log10(ratio)

/** The sum of sines, each [hz, amplitude, phase]. */
const chord = (partials, length = 3 * RATE) =>
  Array.from({ length }, (_, i) =>
    partials.reduce(
      (sum, [hz, amplitude, phase]) => sum + amplitude * Math.sin((2 * Math.PI * hz * i) / RATE + phase),
      0,
    ),
  )

/** One frequency's amplitude and phase over the middle half. A tone a cent off would lose 0.1 dB and more here. */
function partialOf(levels, hz) {
  const [start, length] = [levels.length >> 2, levels.length >> 1]
  let [re, im] = [0, 0]
  for (let i = 0; i < length; i++) {
    const level = (2 * levels[start + i] * (1 - Math.cos((2 * Math.PI * i) / length))) / length
    re += level * Math.sin((2 * Math.PI * hz * i) / RATE)
    im += level * Math.cos((2 * Math.PI * hz * i) / RATE)
  }
  return { amplitude: Math.hypot(re, im), phase: Math.atan2(im, re) }
}

const LEFT = [
  [220, 0.4, 0],
  [1234, 0.05, 1],
  [2900, 0.2, 2],
]
const RIGHT = [
  [220, 0.1, Math.PI],
  [1234, 0.3, 2],
  [2900, 0.2, 1.5],
]
const stereo = audioOfLevels([chord(LEFT), chord(RIGHT)], 'f32', RATE)

describe.each([
  ...[0.3, 0.8, 1.25, 3].map((speed) => ['timeStretch', speed, speed, 1]),
  ...[-12, -3.3, 0.5, 7].map((semitones) => ['pitchShift', semitones, 1, 2 ** (semitones / 12)]),
])('%s(%d)', (name, amount, speed, ratio) => {
  test("keeps each partial's level in each channel and its phase between them, at the right pitch", () => {
    const [left, right] = stereo[name](amount).toChannels()
    expect(left).toHaveLength(Math.round(stereo.frameCount / speed))
    LEFT.forEach(([hz, amplitude, phase], k) => {
      const [a, b] = [partialOf(left, hz * ratio), partialOf(right, hz * ratio)]
      expect(Math.abs(decibels(a.amplitude / amplitude))).toBeLessThan(0.01)
      expect(Math.abs(decibels(b.amplitude / RIGHT[k][1]))).toBeLessThan(0.01)
      expect(Math.cos(b.phase - a.phase - (RIGHT[k][2] - phase))).toBeGreaterThan(Math.cos(0.001))
    })
  })

  test('keeps the level of noise, and a source panned in opposite phase stays so', () => {
    const noise = randomAudio({ frames: 2 * RATE, sampleRate: RATE, dtype: 'f64' }).lowpass(3000, { order: 8 })
    const [levels] = levelsOf(noise)
    const panned = audioOfLevels([levels, levels.map((level) => -0.3 * level)], 'f64', RATE)
    const result = panned[name](amount)
    expect(Math.abs(decibels(result.rms() / panned.rms()))).toBeLessThan(0.15)
    expect(
      largestDifference(
        result.channelData(1),
        result.channelData(0).map((level) => -0.3 * level),
      ),
    ).toBeLessThan(1e-12)
  })

  test('puts a note where it belongs in time', () => {
    const note = chord([[700, 1, 0]]).map((level, i) => level * Math.exp(-(((i / RATE - 1.2) / 0.1) ** 2)))
    const moved = audioOfLevels([note], 'f64', RATE)[name](amount)
    const powers = moved.channelData(0).map((level) => level * level)
    const center = powers.reduce((sum, power, i) => sum + power * i, 0) / powers.reduce((a, b) => a + b)
    expect(Math.abs(center / RATE - 1.2 / speed)).toBeLessThan(0.001)
  })
})

test('any short audio keeps its length or scales it, and silence stays silent', () => {
  fc.assert(
    fc.property(anyAudio(), fc.double({ min: 0.1, max: 2, noNaN: true }), (audio, amount) => {
      expect(audio.timeStretch(amount).frameCount).toBe(Math.round(audio.frameCount / amount))
      expect(audio.pitchShift(24 * (amount - 1)).frameCount).toBe(audio.frameCount)
      expect(audio.scale(0).timeStretch(amount).peak()).toBe(0)
    }),
    { numRuns: 30 },
  )
})

test.each([2 ** -80, 2 ** 80])('f32 levels near %d are stretched like any others', (factor) => {
  const audio = randomAudio({ frames: 2000 })
  expect(audio.scale(factor).timeStretch(0.7).equals(audio.timeStretch(0.7).scale(factor))).toBe(true)
})

test('no change changes nothing, and a length that cannot be is refused', () => {
  const audio = randomAudio({ frames: 100 })
  expect(audio.timeStretch(1).equals(audio) && audio.pitchShift(0).equals(audio)).toBe(true)
  expectFailure(() => audio.timeStretch(0), 'ParameterError', /above 0/)
  expectFailure(() => audio.timeStretch(201), 'ParameterError', /at most 200/)
  expectFailure(() => audio.timeStretch(1e-9), 'LimitError')
  expectFailure(() => audio.pitchShift(49), 'ParameterError', /from -48 to 48/)
})
