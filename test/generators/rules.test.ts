import * as library from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { DTYPES, expectFailure, levelsOf } from '../support/audio.js'

const { constant, impulse, silence, sine } = library
const wave = { frequency: 441.3, phase: 1 }
const cornered = { ...wave, bandLimited: true }
const OWN_OPTIONS = {
  sine: wave,
  cosine: wave,
  square: cornered,
  sawtooth: cornered,
  triangle: cornered,
  chirp: { from: 20, to: 3000, method: 'logarithmic', phase: 1 },
  tones: { frequencies: [100, 500], weights: [2, 1], phases: [0, 0] },
  impulse: { at: 0 },
  constant: {},
  silence: {},
  whiteNoise: { seed: 1 },
  pinkNoise: { seed: 1 },
  brownNoise: { seed: 1 },
}

describe.each(Object.entries(OWN_OPTIONS))('%s', (name, own) => {
  const make = (options) => library[name]({ ...own, sampleRate: 8000, ...options })

  test('gives one channel of f32 by default, and what is asked for otherwise, in both styles', () => {
    expect(make({ frames: 1 })).toMatchObject({ dtype: 'f32', channelCount: 1, frameCount: 1, saturated: 0 })
    const options = { ...own, sampleRate: 8000, duration: 0.01, channels: 6, layout: '5.1', dtype: 'i24' }
    expect(make(options)).toMatchObject({ dtype: 'i24', channelCount: 6, frameCount: 80, layout: { name: '5.1' } })
    expect(A[name](options).right.equals(make(options))).toBe(true)
  })

  test('reaches its amplitude and never passes it, in any dtype', () => {
    const anyAmplitude = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000)
    fc.assert(
      fc.property(anyAmplitude, fc.constantFrom(...DTYPES), (amplitude, dtype) => {
        const audio = make({ amplitude, dtype, frames: 2000 })
        const peak = Math.max(...levelsOf(audio)[0].map(Math.abs))
        expect(peak).toBeLessThanOrEqual(amplitude)
        expect(peak).toBeGreaterThanOrEqual(name === 'silence' ? 0 : 0.99 * amplitude - 1 / 128)
        expect(audio.saturated).toBe(0)
      }),
      { numRuns: 60 },
    )
  })

  test('refuses wrong values, unknown keys, and sizes past the limits', () => {
    const options = { ...own, sampleRate: 8000, frames: 4, amplitude: 1, dtype: 'f32', channels: 1, layout: 'mono' }
    for (const key of [...Object.keys(options), 'unknownKey']) {
      for (const wrong of [NaN, null, 'nonsense', 5n]) {
        const error = expectFailure(
          () => make({ ...options, [key]: wrong }),
          'ParameterError',
          new RegExp(`^${name}: .*${key}`),
        )
        expect(error.cause).toBeUndefined()
      }
    }
    expect(A[name]().left._tag).toBe('ParameterError')
    expectFailure(() => make({}), 'ParameterError', /duration.*frames/)
    expectFailure(() => make({ duration: 1e9 }), 'LimitError')
    expectFailure(() => make({ frames: 1, channels: 1025 }), 'LimitError')
  })
})

test('integers saturate above an amplitude of 1, and say so for every channel', () => {
  const loud = sine({ frequency: 1, frames: 4, sampleRate: 4, amplitude: 1.00001, dtype: 'i16', channels: 3 })
  expect([[...loud.channelData(2)], loud.saturated]).toEqual([[0, 32_767, 0, -32_768], 6])
})

test('an amplitude past the dtype fails, and a negative one is only for levels', () => {
  expectFailure(() => constant({ amplitude: 1e39, frames: 1, sampleRate: 1 }), 'InvariantError')
  expectFailure(() => sine({ amplitude: -1, frequency: 1, frames: 1, sampleRate: 4 }), 'ParameterError')
})

test('silence, and a wave of no amplitude, hold no negative zeros', () => {
  const options = { frames: 4, sampleRate: 4 }
  expect([...sine({ ...options, frequency: 1, amplitude: 0 }).channelData(0)]).toEqual([0, 0, 0, 0])
  expect([...silence(options).channelData(0)]).toEqual([0, 0, 0, 0])
})

test('an impulse lands on the nearest frame, in any block', () => {
  const samples = impulse({ at: 4.0964, duration: 9, sampleRate: 1000, amplitude: -0.5, dtype: 'u8' }).channelData(0)
  expect([...samples]).toEqual(Array.from({ length: 9000 }, (_, i) => (i === 4096 ? 64 : 128)))
  expectFailure(() => impulse({ at: 1, duration: 1, sampleRate: 4 }), 'ParameterError', /0.75 s/)
})
