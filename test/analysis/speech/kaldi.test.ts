import { read, silence } from 'audio-samples'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { kaldiFbank, kaldiMfcc } from '../../../src/analysis/speech/kaldi.js'
import { DTYPES, expectFailure, largestDifference, randomAudio } from '../../support/audio.js'
import { anySizes, measureInBlocks } from '../../support/blocks.js'
import { readNpy } from '../oracles.js'

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url))

test.each(JSON.parse(String(fixture('cases.json'))))(
  "$name is torchaudio's",
  async ({ name, input, method, options }) => {
    const whole = await read(`test/analysis/fixtures/${input}.wav`)
    const audio = whole.take(Math.min(8000, whole.frameCount))
    const wanted = readNpy(fixture(`${name}.npy`))
    for (const [dtype, tolerance] of Object.entries({ i16: 2e-4, f64: 1e-5 })) {
      const result = audio.convert(dtype)[method](options)
      expect(result.shape).toEqual(wanted.shape)
      expect(largestDifference(result.toArray(), wanted.values)).toBeLessThan(tolerance)
    }
  },
)

test('windows are rounded down to frames, and silence reads the floor', () => {
  const result = silence({ frames: 551 + 2 * 220, sampleRate: 22_050 }).kaldiFbank()
  expect(result.times).toEqual([275, 495, 715].map((frame) => frame / 22_050))
  expect(new Set(result.toArray())).toEqual(new Set([Math.fround(-23 * Math.LN2)]))
})

test('any blocks give the same bits, in every dtype', () => {
  const anyWindows = fc.record({ windowSize: fc.integer({ min: 3, max: 700 }), hop: fc.integer({ min: 90, max: 900 }) })
  fc.assert(
    fc.property(anySizes, fc.constantFrom(...DTYPES), anyWindows, (sizes, dtype, windows) => {
      const audio = randomAudio({ frames: 20_000, channels: 2, dtype })
      const options = { ...windows, channel: 'mix' }
      for (const [name, define] of Object.entries({ kaldiFbank, kaldiMfcc })) {
        const inBlocks = measureInBlocks((input) => define(input, options), audio, sizes)
        expect(largestDifference(inBlocks.toArray(), audio[name](options).toArray())).toBe(0)
      }
    }),
    { numRuns: 8, seed: 1 },
  )
})

test('what cannot be computed is refused', () => {
  const audio = randomAudio({ frames: 400 })
  expectFailure(() => audio.take(199).kaldiFbank(), 'MismatchError', /one window takes 200/)
  expectFailure(() => audio.kaldiFbank({ fMax: 4001 }), 'ParameterError', /Nyquist/)
  expectFailure(() => audio.kaldiMfcc({ bands: 12 }), 'ParameterError', /at most the number of mel bands/)
  expectFailure(() => audio.scale(1e30).kaldiFbank(), 'InvariantError', /overflows f32/)
})

test.each([3, 4, 5, 9, 17, 33, 64, 100])('a window of %i frames gives what the definition gives', (size) => {
  const audio = randomAudio({ frames: size, dtype: 'f64' })
  const levels = audio.channelData(0).map((level) => level - audio.mean())
  const povey = (i) => (0.5 - 0.5 * Math.cos((2 * Math.PI * i) / (size - 1))) ** 0.85
  const tapered = levels.map((level, i) => (level - 0.97 * levels[Math.max(0, i - 1)]) * povey(i))
  const fftSize = 2 ** Math.ceil(Math.log2(size))
  const mel = (hz) => Math.log(1 + hz / 700)
  let energy = 0
  for (let bin = 0; bin < fftSize / 2; bin++) {
    const along = (wave) => tapered.reduce((sum, level, i) => sum + level * wave((2 * Math.PI * bin * i) / fftSize), 0)
    const weight = 1 - Math.abs((2 * mel((8000 * bin) / fftSize)) / mel(4000) - 1)
    energy += weight * (along(Math.cos) ** 2 + along(Math.sin) ** 2)
  }
  const options = { bands: 1, fMin: 0, windowSize: size, inputScale: 1 }
  expect(audio.kaldiFbank(options).toArray()[0]).toBeCloseTo(Math.log(energy), 10)
  expect(audio.convert('f32').kaldiFbank(options).toArray()[0]).toBeCloseTo(Math.log(energy), 4)
})
