import { AudioSamples, silence } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DTYPES, expectFailure, randomAudio } from '../../support/audio.js'

test('snrDb is true of the stretch that is added, however uneven the recording', () => {
  const anyDType = fc.constantFrom(...DTYPES.filter((dtype) => dtype !== 'u8'))
  const anyFrames = fc.integer({ min: 300, max: 9000 })
  fc.assert(
    fc.property(
      anyDType,
      anyDType,
      anyFrames,
      fc.nat(),
      fc.constantFrom(1, 2),
      (dtype, noiseType, frames, seed, channels) => {
        const audio = randomAudio({ frames, channels: 2, dtype, amplitude: 0.1 })
        const noise = randomAudio({ frames: 5000, channels, dtype: noiseType, seed: 2 }).fadeIn(0.6)
        expect(Math.abs(audio.addNoise({ noise, snrDb: 12, seed }).snrDb(audio) - 12)).toBeLessThan(0.01)
      },
    ),
    { numRuns: 30, seed: 1 },
  )
})

test('the recording is looped from an offset that the seed picks, in every channel', () => {
  const noise = AudioSamples.fromMono([1, 2, 3, 4, 5], { sampleRate: 8000 })
  const audio = randomAudio({ frames: 5000, channels: 2, dtype: 'f64' })
  const offsets = Array.from({ length: 30 }, (_, seed) => {
    const added = audio.addNoise({ noise, snrDb: 0, seed }).subtract(audio)
    const channels = added.scale(5 / added.peak()).toChannels()
    const offset = Math.round(channels[0][0]) - 1
    for (const levels of channels)
      expect(levels.every((x, i) => Math.abs(x - 1 - ((offset + i) % 5)) < 1e-9)).toBe(true)
    return offset
  })
  expect(new Set(offsets).size).toBe(5)
})

test('a recording that cannot serve is refused', () => {
  const audio = randomAudio({ frames: 100 })
  const adding = (options) => () => audio.addNoise({ snrDb: 10, seed: 1, ...options })
  expectFailure(adding({ noise: silence({ frames: 9, sampleRate: 8000 }) }), 'InvariantError', /is silent/)
  expectFailure(adding({ noise: audio.convert('f64').scale(1e200) }), 'InvariantError', /overflows/)
  expectFailure(adding({ noise: audio.withSampleRate(9000) }), 'MismatchError', /resample\(8000\)/)
  expectFailure(adding({ noise: audio, color: 'pink' }), 'ParameterError', /left out with noise/)
  expectFailure(adding({ noise: 'hum.wav' }), 'ParameterError', /noise/)
})
