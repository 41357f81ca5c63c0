// The synthetic "minimum requirements" signals of EBU Tech 3341 and 3342 (2023), with their stated tolerances.
import { AudioSamples } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { channelTones, repeated, SILENT, stereoTones } from './signals.js'

const RATES = [8000, 11_025, 16_000, 22_050, 32_000, 44_100, 88_200, 96_000, 192_000, 384_000, 768_000]

function expectWithin(got, wanted, below = 0.1, above = below) {
  expect(got).toBeGreaterThanOrEqual(wanted - below)
  expect(got).toBeLessThanOrEqual(wanted + above)
}

/** Tones from a flat list of seconds, dBFS, seconds, dBFS and so on. */
const sequence = (list, rate) =>
  stereoTones(
    repeated(list.length / 2, (i) => list.slice(2 * i, 2 * i + 2)),
    rate,
  )

describe('Tech 3341, loudness', () => {
  test.each([-23, -33])('cases 1 and 2: a tone at %d dBFS reads the same on all three scales', (db) => {
    const { integrated, momentaryMax, shortTermMax } = sequence([20, db]).loudness()
    for (const reading of [integrated, momentaryMax, shortTermMax]) expectWithin(reading, db)
  })

  test.each(RATES)('case 1 holds at %d Hz', (rate) => {
    const { integrated, momentaryMax, shortTermMax } = sequence([3, -23], rate).loudness()
    for (const reading of [integrated, momentaryMax, shortTermMax]) expectWithin(reading, -23)
  })

  test.each([
    [3, [10, -36, 60, -23, 10, -36]],
    [4, [10, -72, 10, -36, 60, -23, 10, -36, 10, -72]],
    [5, [20, -26, 20.1, -20, 20, -26]],
  ])('case %d: gating leaves -23 LUFS', (_, list) => {
    for (const rate of [48_000, 11_025]) expectWithin(sequence(list, rate).loudness().integrated, -23)
  })

  test('case 6: 5.0 reads -23 LUFS, with labels or without', () => {
    const audio = channelTones([-28, -28, -24, -30, -30], undefined, 48_000, 20)
    for (const layout of ['5.0', 'discrete']) expectWithin(audio.withLayout(layout).loudness().integrated, -23)
  })

  test.each([
    [9, 'shortTermMax', 3, repeated(5, () => [1.34, -20, 1.66, -30])],
    [12, 'momentaryMax', 0.4, repeated(25, () => [0.18, -20, 0.22, -30])],
  ])('case %d: %s is -23 LUFS wherever its window lies', (_, field, window, list) => {
    const audio = sequence(list.flat())
    expectWithin(audio.loudness()[field], -23)
    for (const start of repeated(10, (i) => 1 + i * 0.317))
      expectWithin(audio.trim(start, start + window).loudness()[field], -23)
  })

  test.each([
    [10, 'shortTermMax', 0.15, 3],
    [13, 'momentaryMax', 0.02, 0.4],
  ])('case %d: %s finds a burst at each of 20 offsets', (_, field, step, length) => {
    for (let i = 0; i < 20; i++)
      expectWithin(sequence([i * step, SILENT, length, -23, 1, SILENT]).loudness()[field], -23)
  })

  test.each([
    [11, 'shortTermMax', 0.15, 3],
    [14, 'momentaryMax', 0.02, 0.4],
  ])('case %d: %s follows 20 bursts that rise by 1 dB', (_, field, step, length) => {
    const audio = sequence(
      repeated(20, (i) => [i * step, SILENT, length, i - 38, length - i * step, SILENT]).flat(),
      8000,
    )
    for (let i = 0; i < 20; i++) expectWithin(audio.trim(0, 2 * length * (i + 1)).loudness()[field], i - 38)
  })

  test('a burst that starts halfway between two readings is within the tolerance too', () => {
    expectWithin(sequence([0.105, SILENT, 0.4, -23, 1, SILENT], 44_100).loudness().momentaryMax, -23)
  })
})

describe.each([8000, 44_100, 48_000, 96_000, 192_000, 384_000])('Tech 3341, true peak at %d Hz', (sampleRate) => {
  const truePeakOf = (levels) =>
    AudioSamples.fromChannels([levels, levels], { sampleRate }).fadeIn(0.01).fadeOut(0.01).loudness().truePeakDb
  const frames = Math.round(0.03 * sampleRate)

  test.each([
    [15, 4, 0.5, 0, -6],
    [16, 4, 0.5, 45, -6],
    [17, 6, 0.5, 60, -6],
    [18, 8, 0.5, 67.5, -6],
    [19, 4, 1.41, 45, 3],
  ])('case %d: a tone of %d frames a period', (_, period, amplitude, degrees, wanted) => {
    const levels = repeated(frames, (i) => amplitude * Math.sin(2 * Math.PI * (i / period + degrees / 360)))
    expectWithin(truePeakOf(levels), wanted, 0.4, 0.2)
  })

  test.each([0, 1, 2, 3])('cases 20 to 23: one louder period, taken down from 4 × the rate at offset %d', (offset) => {
    const start = 24 * Math.round(frames / 12)
    const fast = (n) =>
      n >= start && n < start + 16
        ? Math.sin((2 * Math.PI * (n - start)) / 16)
        : 0.5 * Math.sin((2 * Math.PI * (n < start ? n : n - 16)) / 24)
    const taps = repeated(129, (i) => i - 64).map((k) => {
      const sinc = k === 0 ? 1 / 4 : Math.sin((Math.PI * k) / 4) / (Math.PI * k)
      return (sinc * (1 + Math.cos((Math.PI * k) / 64))) / 2
    })
    const levels = repeated(frames, (i) => taps.reduce((sum, tap, k) => sum + tap * fast(4 * i + offset + k - 64), 0))
    expectWithin(truePeakOf(levels), 0, 0.4, 0.2)
  })
})

test.each([
  [1, [-20, -30], 10],
  [2, [-20, -15], 5],
  [3, [-40, -20], 20],
  [4, [-50, -35, -20, -35, -50], 15],
])('Tech 3342, case %d: the range of %j dBFS is %d LU, repeated or not', (_, levels, wanted) => {
  const list = levels.flatMap((db) => [20, db])
  expectWithin(sequence(list).loudness().range, wanted, 1)
  expectWithin(sequence([...list, ...list], 8000).loudness().range, wanted, 1)
})
