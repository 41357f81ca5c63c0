import fc from 'fast-check'
import { expect, test } from 'vitest'
import { anyAudio, audioOfLevels, DTYPES, levelsOf, randomAudio, randomLevels } from '../../support/audio.js'

const mean = (list) => list.reduce((sum, x) => sum + x, 0) / list.length

function directStats(channels, sampleRate) {
  const all = channels.flat()
  const sorted = all.toSorted((a, b) => a - b)
  const average = mean(all)
  const variance = mean(all.map((x) => (x - average) ** 2))
  const [peak, rms] = [Math.max(-sorted[0], sorted.at(-1)), Math.sqrt(mean(all.map((x) => x * x)))]
  const zeroCrossings = channels.flatMap((levels) =>
    levels.filter((x, i) => i > 0 && x < 0 !== levels[i - 1] < 0),
  ).length
  const zeroCrossingRate = zeroCrossings / (channels[0].length / sampleRate) / channels.length
  const decibels = { peakDb: 20 * Math.log10(peak), rmsDb: 20 * Math.log10(rms), crestFactor: peak / rms }
  return {
    peak,
    min: sorted[0],
    max: sorted.at(-1),
    mean: average,
    rms,
    variance,
    stdDev: Math.sqrt(variance),
    zeroCrossings,
    zeroCrossingRate,
    ...decibels,
  }
}

test.each(DTYPES)(
  '%s statistics equal their definitions across block edges, pooled, per channel and alone',
  (dtype) => {
    for (const frames of [1, 2, 4096, 4097, 70_001]) {
      const audio = randomAudio({ frames, channels: 3, dtype, seed: frames })
      const [stats, levels] = [audio.stats(), levelsOf(audio)]
      for (const [got, channels] of [
        [stats, levels],
        [stats.channels[2], [levels[2]]],
      ]) {
        for (const [name, wanted] of Object.entries(directStats(channels, 8000)))
          expect(got[name], name).toBeCloseTo(wanted, 11)
      }
      for (const name of Object.keys(stats).filter((key) => typeof audio[key] === 'function' && key !== 'channels')) {
        expect(audio[name](), name).toBe(stats[name])
      }
    }
  },
)

test('silence has defined statistics, and they are frozen', () => {
  const stats = audioOfLevels([[0, 0]], 'u8').stats()
  expect(stats).toMatchObject({
    peak: 0,
    peakDb: -Infinity,
    rmsDb: -Infinity,
    crestFactor: 0,
    variance: 0,
    zeroCrossings: 0,
  })
  expect([stats, stats.channels, stats.channels[0]].every(Object.isFrozen)).toBe(true)
})

test('a large offset does not eat the variance', () => {
  const levels = Array.from({ length: 10_000 }, (_, i) => 1e9 + (i % 2))
  expect(audioOfLevels([levels]).variance()).toBeCloseTo(0.25, 12)
})

test.each([1e-200, 1e200])('f64 levels near %s keep their RMS and spread', (size) => {
  const levels = [...new Array(5000).fill(0), ...randomLevels(5000)]
  const { rms, stdDev } = audioOfLevels([levels.map((level) => level * size)]).stats()
  const wanted = directStats([levels], 1)
  expect(rms / size).toBeCloseTo(wanted.rms, 12)
  expect(stdDev / size).toBeCloseTo(wanted.stdDev, 12)
})

test('a percentile is linear between the neighbours in sorted order', () => {
  fc.assert(
    fc.property(anyAudio(), fc.integer({ min: 0, max: 100 }), (audio, percent) => {
      const sorted = levelsOf(audio)
        .flat()
        .sort((a, b) => a - b)
      const position = (percent / 100) * (sorted.length - 1)
      const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]]
      expect(audio.percentile(percent)).toBeCloseTo(low + (high - low) * (position % 1), 14)
    }),
  )
})
