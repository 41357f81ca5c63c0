import { AudioSamples, chirp, silence } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { expectFailure, largestDifference, levelsOf, randomAudio } from '../support/audio.js'

const sweep = chirp({ from: 300, to: 2500, duration: 0.5, sampleRate: 8000, amplitude: 0.4 })
const WINDOWS = { fftSize: 256, hop: 64, power: 1 }

/** Spectral convergence: 0 for the same magnitudes, and 1 for silence. */
function distance(got, wanted) {
  const values = got.toArray()
  const energy = (list) => list.reduce((sum, value) => sum + value * value, 0)
  return Math.sqrt(energy(wanted.toArray().map((value, i) => value - values[i])) / energy(wanted.toArray()))
}

test('fft is the discrete Fourier transform at any length, and its inverse the clip', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 70 }), (frames) => {
      const audio = randomAudio({ frames, dtype: 'f64', seed: frames })
      const [x] = levelsOf(audio)
      const part = (bin, wave) => x.reduce((sum, level, n) => sum + level * wave((-2 * Math.PI * bin * n) / frames), 0)
      const bins = Array.from({ length: Math.floor(frames / 2) + 1 }, (_, bin) => [
        part(bin, Math.cos),
        part(bin, Math.sin),
      ])
      expect(audio.fft().shape).toEqual([bins.length, 1])
      expect(largestDifference(audio.fft().toArray(), bins.flat())).toBeLessThan(1e-11)
      expect(audio.fft().inverse().closeTo(audio, 1e-13)).toBe(true)
    }),
    { seed: 1, numRuns: 40 },
  )
  const integers = randomAudio({ frames: 5001, dtype: 'i16' })
  expect(integers.fft().inverse().equals(integers)).toBe(true)
})

test('withValues takes what toArray gives, in either order', () => {
  const [first, second] = [1, 2].map((seed) => randomAudio({ frames: 100, seed }).stft({ fftSize: 16 }))
  for (const order of ['row', 'time']) expect(first.withValues(second.toArray({ order }), { order })).toEqual(second)
  expect([...second.toArray({ order: 'time' }).subarray(2, 4)]).toEqual(
    [second.real(), second.imag()].map((part) => part.row(1).toArray()[0]),
  )
  expect(first.shiftTime(5).withValues(second.toArray()).inverse()).toEqual(second.inverse())
  expectFailure(() => first.withValues(second.magnitude().toArray()), 'MismatchError', /real part and then/)
  expectFailure(() => first.withValues([...second.toArray()].fill(1e60)), 'InvariantError', /too large for f32/)
})

describe('toAudio', () => {
  test.each([
    [{}],
    [{ padMode: 'reflect' }],
    [{ center: false }],
    [{ fftSize: 255, windowSize: 200, hop: 50, window: 'hamming' }],
  ])('comes close to the magnitudes, without clicks, for %j', (changes) => {
    const options = { ...WINDOWS, ...changes }
    const wanted = sweep.spectrogram(options)
    const [rough, fine] = [0, 32].map((iterations) => wanted.toAudio({ seed: 1, iterations }))
    expect([fine.frameCount, fine.sampleRate, fine.dtype]).toEqual([4000, 8000, sweep.dtype])
    expect(distance(fine.spectrogram(options), wanted)).toBeLessThan(distance(rough.spectrogram(options), wanted) / 3)
    expect(fine.peak()).toBeLessThan(2 * sweep.peak())
  })

  test.each([[{ bands: 40 }], [{ bands: 128, scale: 'htk', emptyBands: 'zero', fMin: 100, fMax: 3000 }]])(
    'inverts the mel bands %j',
    (bands) => {
      const wanted = sweep.melSpectrogram({ ...WINDOWS, ...bands })
      for (const source of [wanted, sweep.spectrogram({ ...WINDOWS, power: 2 }).toMel(bands)]) {
        expect(distance(source.toAudio({ seed: 1 }).melSpectrogram({ ...WINDOWS, ...bands }), wanted)).toBeLessThan(0.2)
      }
    },
  )

  test('repeats with its seed, and follows edits', () => {
    const power = sweep.stft({ fftSize: 256 }).power()
    const audio = power.toAudio({ seed: 1 })
    expect([1, 2].map((seed) => power.toAudio({ seed }).equals(audio))).toEqual([true, false])
    const halved = power.toDb({ topDb: null }).map((db) => 10 ** (db / 20) / 2, { unit: 'magnitude' })
    expect(halved.toAudio({ seed: 1 }).rms()).toBeCloseTo(sweep.rms() / 2, 2)
  })

  test('gives the stretch of a slice in time', () => {
    const part = sweep.spectrogram(WINDOWS).sliceTime(0.16, 0.32).toAudio({ seed: 1 })
    expect(part.frameCount).toBe(1280)
    const options = { ...WINDOWS, center: false }
    expect(distance(part.spectrogram(options), sweep.trim(0.16, 0.32).spectrogram(options))).toBeLessThan(0.2)
  })

  test('keeps silence, one frame and an integer dtype', () => {
    const quiet = silence({ frames: 500, sampleRate: 8000, dtype: 'u8' })
    expect(quiet.melSpectrogram({ ...WINDOWS, bands: 8 }).toAudio({ seed: 1 })).toEqual(quiet)
    const frame = AudioSamples.fromMono([0.5], { sampleRate: 8000 })
    expect(frame.spectrogram(WINDOWS).toAudio({ seed: 1 }).peak()).toBeCloseTo(0.5, 9)
  })

  test('says why it cannot', () => {
    const power = sweep.spectrogram(WINDOWS)
    expectFailure(() => power.toAudio(), 'ParameterError', /seed is missing/)
    expectFailure(() => power.toDb().toAudio({ seed: 1 }), 'MismatchError', /before toDb/)
    expectFailure(
      () => power.toMel({ bands: 8 }).sliceFrequency(900).toAudio({ seed: 1 }),
      'MismatchError',
      /sliceFrequency/,
    )
    expectFailure(
      () => sweep.cqt({ fMin: 500, bins: 4 }).toAudio({ seed: 1 }),
      'MismatchError',
      /start from spectrogram/,
    )
    expectFailure(
      () => sweep.spectrogram({ fftSize: 64, hop: 100 }).toAudio({ seed: 1 }),
      'ParameterError',
      /hop of at most/,
    )
  })
})
