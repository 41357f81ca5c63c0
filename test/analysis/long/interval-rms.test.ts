import { open } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { expectFailure, levelsOf, randomAudio } from '../../support/audio.js'

test('rmsSeries with an interval counts each frame once, in any blocks', async () => {
  const sizes = fc.integer({ min: 1, max: 6000 })
  await fc.assert(
    fc.asyncProperty(sizes, sizes, fc.integer({ min: 50, max: 5000 }), async (frames, size, block) => {
      const audio = randomAudio({ frames, channels: 2, dtype: 'f64' })
      const options = { interval: size / 8000, channel: 1 }
      const series = audio.rmsSeries(options)
      expect(series.shape).toEqual([Math.ceil(frames / size)])
      const levels = levelsOf(audio)[1]
      series.toArray().forEach((value, i) => {
        const part = [...levels.slice(i * size, (i + 1) * size)]
        expect(value).toBeCloseTo(Math.hypot(...part) / Math.sqrt(part.length), 12)
      })
      expect(await (await open([...audio.chunks(block)])).rmsSeries(options)).toEqual(series)
    }),
    { numRuns: 25 },
  )
})

test('an interval does not go with the options of a window', () => {
  expectFailure(() => randomAudio({ frames: 10 }).rmsSeries({ interval: 1, hop: 5 }), 'ParameterError', /'hop'/)
})
