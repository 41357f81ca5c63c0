import { open, read, silence, sine, whiteNoise, write } from 'audio-samples'
import fc from 'fast-check'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { denoise } from '../../../src/operations/restoration/denoise.js'
import { DTYPES, expectFailure, largestDifference, randomAudio, temporaryFolder } from '../../support/audio.js'
import { anySizes, runInBlocks } from '../../support/blocks.js'

const speech = (await read('test/analysis/fixtures/speech.wav', { dtype: 'f32' })).pad({ start: 0.6 })
const { sampleRate, frameCount } = speech
const levelDb = (audio) => audio.stats().rmsDb
const white = (seed) => whiteNoise({ frames: frameCount, sampleRate, seed })

describe.each([
  ['hiss', white],
  ['rumble', (seed) => white(seed).lowpass(200, { order: 2 })],
  ['hum', (seed) => sine({ frequency: 50, frames: frameCount, sampleRate }).mix(white(seed), { weights: [1, 0.01] })],
])('speech 5 dB over %s', (_, noiseOf) => {
  const gain = levelDb(speech) - 5 - levelDb(noiseOf(1))
  const noisy = speech.add(noiseOf(1).gain(gain))
  test.each([
    ['given', noiseOf(2).gain(gain)],
    ['learned', undefined],
  ])('gets cleaner with the noise %s, by no more than reductionDb', (_, noise) => {
    expect(noisy.denoise({ noise }).snrDb(speech)).toBeGreaterThan(10)
    for (const reductionDb of [6, 18]) {
      const drop = levelDb(noisy.trim(0.1, 0.5)) - levelDb(noisy.denoise({ noise, reductionDb }).trim(0.1, 0.5))
      expect(drop).toBeGreaterThan(0.75 * reductionDb)
      expect(drop).toBeLessThan(reductionDb + 0.01)
    }
  })
})

test('with no noise to remove, every frame comes back in its place', () => {
  const noise = silence({ duration: 0.1, sampleRate: 8000 })
  for (const frames of [1, 79, 80, 81, 320, 1001]) {
    const audio = randomAudio({ frames, channels: 2, dtype: 'f64' })
    expect(largestDifference(audio.denoise({ noise }).toPlanar(), audio.toPlanar())).toBeLessThan(1e-14)
  }
  expect(noise.denoise().peak()).toBe(0)
})

test('each channel has its own noise, and digital silence does not hide it', () => {
  const noise = randomAudio({ frames: 40_000, channels: 2 }).remix([[1, 0], [0, 0.001]]) // prettier-ignore
  const result = noise.pad({ start: 5 }).denoise({ reductionDb: 10 }).trim(5)
  for (const i of [0, 1]) expect(levelDb(noise.channel(i)) - levelDb(result.channel(i))).toBeGreaterThan(9)
})

test('any blocks give the same bits, within the latency', () => {
  fc.assert(
    fc.property(anySizes, fc.constantFrom(...DTYPES), fc.boolean(), (sizes, dtype, isGiven) => {
      const audio = randomAudio({ frames: 18_000, channels: 2, dtype })
      const options = { noise: isGiven ? randomAudio({ frames: 900, amplitude: 0.3 }) : undefined }
      const run = runInBlocks((input) => denoise(input, options), audio, sizes)
      expect(run.audio.equals(audio.denoise(options))).toBe(true)
      expect(run.heldBack).toBeLessThanOrEqual(denoise(audio, options).latency)
    }),
    { numRuns: 10, seed: 1 },
  )
})

test('a file is denoised as a stream', async () => {
  const path = join(temporaryFolder(), 'noisy.wav')
  const noisy = speech.addNoise({ snrDb: 10, seed: 1 })
  await write(path, noisy)
  expect((await (await open(path)).denoise().collect()).equals(noisy.denoise())).toBe(true)
})

test('noise that does not fit is refused', () => {
  const audio = randomAudio({ frames: 1000 })
  expectFailure(() => audio.denoise({ noise: audio.withSampleRate(9000) }), 'MismatchError', /resample\(8000\)/)
  expectFailure(() => audio.denoise({ noise: audio.toChannelCount(2) }), 'MismatchError', /2 channels/)
  expectFailure(() => audio.denoise({ noise: audio.take(319) }), 'MismatchError', /noise has 319 frames.*320/)
  expectFailure(() => audio.take(319).denoise(), 'MismatchError', /the audio has 319 frames/)
  expectFailure(() => audio.denoise({ reductionDb: -18 }), 'ParameterError', /at least 0/)
})
