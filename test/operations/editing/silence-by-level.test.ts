import { silence } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { clippedRegions } from '../../../src/analysis/regions/regions.js'
import { silentRegions } from '../../../src/operations/editing/silence.js'
import { audioOfLevels, DTYPES, expectFailure, levelsOf, randomLevels } from '../../support/audio.js'
import { anySizes, measureInBlocks } from '../../support/blocks.js'

const anyDType = fc.constantFrom(...DTYPES)
const burst = (center) => randomLevels(14_000).map((level, i) => level * Math.exp(-Math.abs(i - center) / 600))

/** librosa.effects.trim, by its definition. */
function slowSpan(audio, topDb) {
  const decibels = levelsOf(audio).map((levels) =>
    Array.from({ length: 1 + Math.floor(levels.length / 512) }, (_, i) => {
      const energy = levels.slice(Math.max(0, 512 * i - 1024), 512 * i + 1024).reduce((sum, x) => sum + x * x, 0)
      return 10 * Math.log10(Math.max(1e-10, energy / 2048))
    }),
  )
  const top = Math.max(...decibels.flat())
  const sounds = decibels[0].map((_, i) => decibels.some((channel) => channel[i] - top > -topDb))
  return [512 * sounds.indexOf(true), Math.min(audio.frameCount, 512 * (sounds.lastIndexOf(true) + 1))]
}

test('topDb trims as librosa does, by the loudest channel', () => {
  const anyCenters = fc.array(fc.nat(14_000), { minLength: 1, maxLength: 2 })
  fc.assert(
    fc.property(anyCenters, anyDType, fc.integer({ min: 1, max: 90 }), (centers, dtype, topDb) => {
      const audio = audioOfLevels(centers.map(burst), dtype)
      expect(audio.trimSilence({ topDb }).equals(audio.slice(...slowSpan(audio, topDb)))).toBe(true)
    }),
    { numRuns: 25, seed: 1 },
  )
})

test('topDb goes with side and margin, keeps silence whole, and excludes thresholdDb', () => {
  const audio = audioOfLevels([burst(7000)])
  const [start] = slowSpan(audio, 20)
  expect(audio.trimSilence({ topDb: 20, side: 'start', margin: 0.01 }).equals(audio.slice(start - 80))).toBe(true)
  expect(silence({ frames: 3000, sampleRate: 8000 }).trimSilence({ topDb: 60 }).frameCount).toBe(3000)
  expectFailure(() => audio.trimSilence({ topDb: 20, thresholdDb: -40 }), 'ParameterError', /left out with topDb/)
  expectFailure(() => audio.trimSilence({ topDb: -20 }), 'ParameterError', /above 0/)
})

test('silent and clipped regions are the same in any blocks', () => {
  fc.assert(
    fc.property(anySizes, anyDType, fc.integer({ min: -50, max: 3 }), (sizes, dtype, thresholdDb) => {
      const audio = audioOfLevels([burst(3000), burst(9000)], dtype)
      const quiet = { thresholdDb, minDuration: 0.001, margin: 0.0003 }
      const loud = { thresholdDb, minFrames: 3 }
      expect(measureInBlocks((input) => silentRegions(input, quiet), audio, sizes)).toEqual(audio.silentRegions(quiet))
      expect(measureInBlocks((input) => clippedRegions(input, loud), audio, sizes)).toEqual(audio.clippedRegions(loud))
    }),
    { numRuns: 20, seed: 1 },
  )
  const short = silence({ frames: 8, sampleRate: 8000 })
  expect(measureInBlocks(silentRegions, short, [3])).toEqual([{ start: 0, end: 0.001 }])
})
