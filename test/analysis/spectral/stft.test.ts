import { silence, sine } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { audioOfLevels, DTYPES, expectFailure, levelsOf, randomAudio, randomLevels } from '../../support/audio.js'
import { directStft, expectClose, hann, rowMajor } from '../oracles.js'

const noise = randomAudio({ frames: 300, dtype: 'f64' })
const SMALL = { fftSize: 32, hop: 8 }

describe('stft', () => {
  test('is the direct DFT of each window, for any size, hop, padding and length', () => {
    const sizes = fc.integer({ min: 1, max: 41 })
    const padMode = fc.constantFrom('constant', 'reflect', 'edge')
    fc.assert(
      fc.property(
        fc.record({ a: sizes, b: sizes, hop: sizes, center: fc.boolean(), padMode }),
        sizes,
        ({ a, b, ...rest }, frames) => {
          const options = { ...rest, fftSize: Math.max(a, b), windowSize: Math.min(a, b) }
          const levels = randomLevels(rest.center ? frames : frames + options.fftSize)
          const wanted = directStft(levels, options)
          const transform = audioOfLevels([levels]).stft(options)
          expect(transform.shape).toEqual([wanted[0].length, wanted.length])
          expectClose(transform, rowMajor(wanted))
        },
      ),
    )
  })

  test.each(DTYPES)('holds across tiles and pieces for %s, in the precision of the dtype', (dtype) => {
    const audio = randomAudio({ frames: 40_000, dtype })
    const options = { fftSize: 18, hop: 31, padMode: 'reflect' }
    const values = audio.stft(options).toArray()
    const isSingle = ['u8', 'i16', 'f32'].includes(dtype)
    expect(values).toBeInstanceOf(isSingle ? Float32Array : Float64Array)
    expectClose(values, rowMajor(directStft(levelsOf(audio)[0], options)), isSingle ? 1e-6 : 1e-12)
  })

  test('its parts are those of the complex values', () => {
    const [transform, wanted] = [noise.stft(SMALL), directStft(levelsOf(noise)[0], SMALL)]
    const part = (of) => rowMajor(wanted.map((bins) => bins.map(([re, im]) => of(re, im))))
    expectClose(
      transform.real(),
      part((re) => re),
    )
    expectClose(
      transform.imag(),
      part((_, im) => im),
    )
    expectClose(transform.magnitude(), part(Math.hypot))
    expectClose(
      transform.power(),
      part((re, im) => re * re + im * im),
    )
    expectClose(
      transform.phase().toArray().map(Math.sin),
      part((re, im) => im / Math.hypot(re, im)),
      1e-10,
    )
    expectClose(
      transform.phase().toArray().map(Math.cos),
      part((re, im) => re / Math.hypot(re, im)),
      1e-10,
    )
    expect(noise.spectrogram(SMALL).toArray()).toEqual(transform.power().toArray())
    expect(noise.spectrogram({ ...SMALL, power: 1 }).toArray()).toEqual(transform.magnitude().toArray())
  })

  test('hops a quarter of the window, where features hop 512 frames', () => {
    expect(noise.stft({ fftSize: 64, windowSize: 40 }).times[1]).toBe(10 / 8000)
    expect(randomAudio({ frames: 600 }).spectralCentroid({ fftSize: 64 }).times).toEqual([0, 512 / 8000])
  })

  test('an array of weights sets the size of the window', () => {
    expectClose(noise.stft({ fftSize: 32, window: hann(20) }), noise.stft({ fftSize: 32, windowSize: 20 }).toArray())
    expectFailure(() => noise.stft({ windowSize: 21, window: hann(20) }), 'MismatchError', /20 weights.*21 frames/)
  })
})

describe('inverse', () => {
  test('gives the audio back, for any size, window and length', () => {
    const window = fc.constantFrom('hann', 'hamming', 'blackmanHarris', 'rectangular', { name: 'tukey', alpha: 0.3 })
    const [sizes, lengths] = [fc.integer({ min: 4, max: 130 }), fc.integer({ min: 1, max: 900 })]
    fc.assert(
      fc.property(sizes, window, lengths, (fftSize, window, frames) => {
        const audio = randomAudio({ frames, dtype: 'f64' })
        expect(audio.stft({ fftSize, window }).inverse().closeTo(audio, 1e-12)).toBe(true)
      }),
    )
  })

  test.each(['u8', 'i16', 'i24', 'i32'])('gives long %s audio back bit for bit', (dtype) => {
    const audio = randomAudio({ frames: 50_001, dtype })
    expect(audio.stft({ fftSize: 1009, hop: 300, windowSize: 700 }).inverse().equals(audio)).toBe(true)
  })

  test('leaves silent what no window reached', () => {
    const audio = randomAudio({ frames: 21, dtype: 'u8' })
    const back = audio.stft({ fftSize: 8, hop: 8, window: 'rectangular', center: false }).inverse()
    expect([...back.channelData(0)]).toEqual([...audio.channelData(0).fill(128, 16)])
  })

  test('refuses windows with gaps between them, and missing bins', () => {
    expectFailure(() => noise.stft({ fftSize: 32, hop: 32 }).inverse(), 'ParameterError', /hop of at most half/)
    expectFailure(() => noise.stft(SMALL).sliceFrequency(1000).inverse(), 'MismatchError', /sliceFrequency/)
  })

  test('of a slice in time is that stretch of the audio', () => {
    const transform = noise.stft(SMALL)
    expect(transform.sliceTime(0.01, 0.02).inverse().closeTo(noise.trim(0.01, 0.02), 1e-12)).toBe(true)
    expect(transform.sliceTime(0, 0.02).sliceTime(0.005).inverse().closeTo(noise.trim(0.005, 0.02), 1e-12)).toBe(true)
    expect(transform.sliceTime(0.03).inverse().closeTo(noise.trim(0.03), 1e-12)).toBe(true)
  })

  test('counts what saturates', () => {
    const audio = audioOfLevels([[0.75, 0.25, -0.75, 0]], 'i16')
    expect(
      audio
        .stft(SMALL)
        .mask(() => 2)
        .inverse().saturated,
    ).toBe(2)
  })
})

describe('mask', () => {
  const transform = noise.stft(SMALL)

  test('takes a matrix, a flat array or a function alike', () => {
    const gains = transform.magnitude()
    const wanted = transform.toArray().map((value, i) => value * gains.toArray()[i >> 1])
    for (const mask of [gains, gains.toArray(), [...gains.toArray()], (hz, time, magnitude) => magnitude]) {
      expectClose(transform.mask(mask), wanted)
    }
  })

  test('by frequency and time keeps the tone and the stretch asked for', () => {
    const tone = (frequency) => sine({ frequency, duration: 1, sampleRate: 8000, dtype: 'f64' })
    const both = tone(500).add(tone(3000)).stft({ fftSize: 256 })
    const kept = both.mask((hz, time) => Number(hz < 1000 && time < 0.5)).inverse()
    expect(kept.trim(0.1, 0.4).closeTo(tone(500).trim(0.1, 0.4), 1e-9)).toBe(true)
    expect(kept.trim(0.6).peak()).toBe(0)
  })

  test('refuses other shapes, decibels and gains that are not numbers', () => {
    expectFailure(() => transform.mask([1, 2]), 'MismatchError', /2 gains.*17 bins × 38 windows/)
    expectFailure(() => transform.mask(noise.spectrogram()), 'MismatchError', /shape \[1025, 1\]/)
    expectFailure(() => transform.mask(transform.power().toDb()), 'MismatchError', /dB/)
    expectFailure(() => transform.mask(() => NaN), 'ParameterError', /bin 0 in window 0 is NaN/)
    expectFailure(() => transform.mask('low'), 'ParameterError', /^mask: mask is 'low'/)
  })
})

test('silence has a phase of zero', () => {
  expect(new Set(silence({ frames: 100, sampleRate: 8000 }).stft(SMALL).phase().toArray())).toEqual(new Set([0]))
})
