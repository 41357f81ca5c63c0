import { chirp, cosine, sawtooth, sine, square, tones, triangle } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { steadyPhases } from '../../src/dsp/oscillators/phase.js'
import { withBlockIo } from '../../src/kernels/block-io.js'
import { EDGE_LENGTHS, expectFailure, largestDifference } from '../support/audio.js'
import { decibels, powerSpectrum } from './measure.js'

const TAU = 2 * Math.PI
const tabulate = (length, formula) => Array.from({ length }, (_, i) => formula(i))

/** frequency × frame / sampleRate less the nearest whole number, in exact arithmetic. */
function exactPhase(frequency, frame, sampleRate) {
  const cycle = BigInt(sampleRate) << 80n
  const rest = (BigInt(frequency * 2 ** 80) * BigInt(frame)) % cycle
  return Number(rest * 2n > cycle ? rest - cycle : rest) / Number(cycle)
}

describe('sine and cosine', () => {
  test('match the exact phase to the last bits of f64', () => {
    const anyFrequency = fc.integer({ min: 1, max: 2 ** 30 }).map((n) => (n / 2 ** 30) * 22_049.9)
    fc.assert(
      fc.property(anyFrequency, fc.constantFrom(...EDGE_LENGTHS), (frequency, frames) => {
        const options = { frequency, frames, sampleRate: 44_100, dtype: 'f64' }
        const angles = tabulate(frames, (i) => TAU * exactPhase(frequency, i, 44_100))
        expect(largestDifference(sine(options).channelData(0), angles.map(Math.sin))).toBeLessThan(3e-15)
        expect(largestDifference(cosine(options).channelData(0), angles.map(Math.cos))).toBeLessThan(3e-15)
      }),
      { numRuns: 40 },
    )
  })

  test('are exact at the quarter cycles', () => {
    const wave = sine({ frequency: 12_000, frames: 8200, sampleRate: 48_000, dtype: 'f64' }).channelData(0)
    expect([...wave]).toEqual(tabulate(8200, (i) => [0, 1, 0, -1][i % 4]))
  })

  test('start at the phase asked for', () => {
    const wave = sine({ frequency: 50, phase: -8, amplitude: 2, frames: 99, sampleRate: 999, dtype: 'f64' })
    const wanted = tabulate(99, (i) => 2 * Math.sin((TAU * 50 * i) / 999 - 8))
    expect(largestDifference(wave.channelData(0), wanted)).toBeLessThan(2e-14)
  })

  test('have not drifted after an hour', () => {
    const hour = sine({ frequency: 440.1, duration: 3600, sampleRate: 1000, dtype: 'f64' })
    const wanted = tabulate(1000, (i) => Math.sin(TAU * exactPhase(440.1, 3_599_000 + i, 1000)))
    expect(largestDifference(hour.trim(3599).channelData(0), wanted)).toBeLessThan(3e-15)
  })

  test('keep their phase up to the last frame that a value can have', () => {
    const [frequency, sampleRate, start] = [19_999.123456789, 48_000, 2 ** 31 - 4096]
    const phases = withBlockIo('f64', 0, (io) => {
      const block = io.allocate()
      steadyPhases({ frequency, sampleRate, offset: 0 })(io)(block, 4095, start, 0)
      return [...io.view(block, 4095)]
    })
    const wanted = tabulate(4095, (i) => exactPhase(frequency, start + i, sampleRate))
    expect(largestDifference(phases, wanted)).toBeLessThan(5e-16)
  })
})

describe.each([
  ['square', square, (k) => (k % 2) / k, (i) => (i < 50 ? 1 : -1)],
  ['sawtooth', sawtooth, (k) => (k % 2 ? 1 : -1) / k, (i) => (i < 50 ? i : i - 100) / 50],
  ['triangle', triangle, (k) => [0, 1, 0, -1][k % 4] / k ** 2, (i) => (Math.asin(Math.sin((TAU * i) / 100)) * 4) / TAU],
])('%s', (_, wave, harmonic, textbook) => {
  // An odd number of cycles in a power of two of frames puts every alias in a bin between the harmonics.
  test.each([1, 7, 15, 17, 33, 511, 601, 4097, 10_921, 10_923, 16_383, 16_385, 32_767])(
    'has aliases that add up to under -90 dB at %i cycles in 2^16 frames',
    (cycles) => {
      const frames = 2 ** 16
      const audio = wave({ frequency: (cycles * 48_000) / frames, phase: 1, frames, sampleRate: 48_000 })
      const spectrum = powerSpectrum(audio.channelData(0))
      const aliases = spectrum.reduce((sum, power, bin) => sum + (bin > 0 && bin % cycles === 0 ? 0 : power), 0)
      expect(decibels(aliases / spectrum[cycles])).toBeLessThan(-90)
    },
  )

  test.each([55, 440.5, 3000, 7999, 8000, 23_000])('is the Fourier series below Nyquist at %d Hz', (frequency) => {
    const terms = tabulate(Math.ceil(24_000 / frequency) - 1, (i) => i + 1)
    const series = tabulate(300, (i) =>
      terms.reduce((sum, k) => sum + harmonic(k) * Math.sin(k * ((TAU * frequency * i) / 48_000 + 2)), 0),
    )
    const got = wave({ frequency, phase: 2, frames: 300, sampleRate: 48_000, dtype: 'f64' }).channelData(0)
    const gain = series.reduce((sum, x, i) => sum + x * got[i], 0) / series.reduce((sum, x) => sum + x * x, 0)
    expect(gain).toBeGreaterThan(0.5)
    expect(
      largestDifference(
        got,
        series.map((x) => x * gain),
      ),
    ).toBeLessThan(2e-5)
  })

  test('keeps its harmonics to 90% of Nyquist on a very low note', () => {
    const spectrum = powerSpectrum(wave({ frequency: 3, duration: 1, sampleRate: 2 ** 16 }).channelData(0))
    for (const k of [3, 101, 2049, 9001]) {
      expect(Math.abs(decibels(spectrum[3 * k] / spectrum[3] / harmonic(k) ** 2))).toBeLessThan(k > 9000 ? 6 : 0.3)
    }
  })

  // The crest of the ripple lies between frames, so it takes many cycles for one to land on it.
  test.each([0.93, 1.07, 441.3, 1999.1])('touches its amplitude at %d Hz', (frequency) => {
    expect(wave({ frequency, duration: 40, sampleRate: 4096 }).peak()).toBeGreaterThan(0.995)
  })

  test.each([0, 5e-324, 1e-300, 1e-9, 4000])('is finite at %d Hz', (frequency) => {
    expect(wave({ frequency, phase: 1, frames: 5, sampleRate: 8000 }).peak()).toBeGreaterThan(0.2)
  })

  test('is the textbook shape when asked, with every edge on its frame', () => {
    const audio = wave({ frequency: 441, duration: 1, sampleRate: 44_100, bandLimited: false, dtype: 'f64' })
    expect(
      largestDifference(
        audio.channelData(0),
        tabulate(44_100, (i) => textbook(i % 100)),
      ),
    ).toBeLessThan(1e-14)
  })
})

describe('chirp', () => {
  const options = { duration: 3, sampleRate: 8000, dtype: 'f64', phase: 0.5 }

  test.each([
    [0, 4000],
    [3000, 20],
    [440, 440],
  ])('sweeps in a line from %i to %i Hz', (from, to) => {
    const wanted = tabulate(24_000, (i) => Math.sin(TAU * (from + ((to - from) * i) / 48_000) * (i / 8000) + 0.5))
    expect(largestDifference(chirp({ ...options, from, to }).channelData(0), wanted)).toBeLessThan(1e-10)
  })

  test.each([
    [20, 4000],
    [3000, 20],
  ])('sweeps by octaves from %i to %i Hz', (from, to) => {
    const cycles = (i) => ((3 * from) / Math.log(to / from)) * ((to / from) ** (i / 24_000) - 1)
    const wanted = tabulate(24_000, (i) => Math.sin(TAU * cycles(i) + 0.5))
    const got = chirp({ ...options, from, to, method: 'logarithmic' })
    expect(largestDifference(got.channelData(0), wanted)).toBeLessThan(1e-10)
  })

  test('is a sine when a logarithmic sweep goes nowhere', () => {
    const steady = chirp({ ...options, from: 440, to: 440, method: 'logarithmic' })
    expect(steady.closeTo(sine({ ...options, frequency: 440 }), 1e-10)).toBe(true)
  })

  test('refuses 0 Hz in a logarithmic sweep', () => {
    expectFailure(
      () => chirp({ ...options, from: 0, to: 9, method: 'logarithmic' }),
      'ParameterError',
      /from is 0.*linear/,
    )
  })
})

describe('tones', () => {
  test('share the amplitude by weight', () => {
    const options = { frames: 5000, sampleRate: 8000, amplitude: 0.8, dtype: 'f64' }
    const got = tones({ ...options, frequencies: [697, 1209], weights: [3, -1], phases: [0, 1] })
    const wanted = tabulate(
      5000,
      (i) => 0.6 * Math.sin((TAU * 697 * i) / 8000) - 0.2 * Math.sin((TAU * 1209 * i) / 8000 + 1),
    )
    expect(largestDifference(got.channelData(0), wanted)).toBeLessThan(1e-12)
  })

  test.each([
    [{ frequencies: [] }, /at least one/],
    [{ frequencies: [1, 4001] }, /frequencies\[1\] is 4001.*4000 Hz/],
    [{ frequencies: [1, 2], weights: [1] }, /2 numbers, one per frequency/],
    [{ frequencies: [1], weights: [0] }, /not all zero/],
  ])('refuse %j', (own, message) => {
    expectFailure(() => tones({ ...own, frames: 4, sampleRate: 8000 }), 'ParameterError', message)
  })
})
