import { silence } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { correlationBytes, overlappingLags } from '../../../src/dsp/convolution/correlation.js'
import { audioOfLevels, DTYPES, expectFailure, largestDifference, levelsOf, randomAudio } from '../../support/audio.js'

const sum = (values) => values.reduce((a, b) => a + b, 0)
const dot = (x, y) => sum(x.map((level, i) => level * y[i]))
const centered = (x, mean = sum(x) / x.length) => x.map((level) => level - mean)

function directCorrelation(a, b, lags) {
  const [xs, ys] = [a, b].map(levelsOf)
  return lags.map((lag) => {
    let total = 0
    ys.forEach((y, channel) => {
      const x = xs[channel]
      for (let n = Math.max(0, -lag); n < Math.min(y.length, x.length - lag); n++) total += x[n + lag] * y[n]
    })
    return total
  })
}

describe('similarity', () => {
  test.each(DTYPES)('correlation, mse and snrDb of %s follow their formulas', (dtype) => {
    const b = randomAudio({ frames: 4099, channels: 2, dtype, amplitude: 0.5 })
    const a = randomAudio({ frames: 4099, channels: 2, dtype, amplitude: 0.2, seed: 2 }).add(b).add(0.125)
    const [x, y] = [a, b].map((audio) => levelsOf(audio).flat())
    const error = x.map((level, i) => level - y[i])
    const [u, v] = [centered(x), centered(y)]
    expect(a.correlation(b)).toBeCloseTo(dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v)), 12)
    expect(a.mse(b)).toBeCloseTo(dot(error, error) / x.length, 14)
    expect(a.snrDb(b)).toBeCloseTo(10 * Math.log10(dot(y, y) / dot(error, error)), 11)
  })

  test.each([1e-200, 1e200])('ratios hold for levels near %d', (factor) => {
    const [a, b] = [1, 2].map((seed) => randomAudio({ frames: 100, dtype: 'f64', seed }))
    const [x, y] = [a.scale(factor), b.scale(factor)]
    expect(x.correlation(y)).toBeCloseTo(a.correlation(b), 12)
    expect(x.snrDb(y)).toBeCloseTo(a.snrDb(b), 9)
    expect(x.autocorrelation(0, { normalize: true }).values[0]).toBeCloseTo(1, 12)
    expect(x.skip(7).delayTo(x)).toBe(-7 / 8000)
  })

  test('silence, sameness and mismatches have stated results', () => {
    const [sound, nothing] = [audioOfLevels([[1, -1]]), audioOfLevels([[0, 0]])]
    expect([sound.snrDb(sound), nothing.snrDb(nothing), sound.snrDb(nothing)]).toEqual([Infinity, Infinity, -Infinity])
    expectFailure(() => sound.correlation(nothing), 'InvariantError', /the other audio is 0/)
    expectFailure(() => nothing.autocorrelation(1, { normalize: true }), 'InvariantError', /silence/)
    expectFailure(() => sound.delayTo(nothing), 'InvariantError', /the reference is constant/)
    expectFailure(() => sound.mse(sound.take(1)), 'MismatchError', /fitFrames\(2\)/)
    expectFailure(() => sound.snrDb(sound.convert('f32')), 'MismatchError', /convert/)
    expectFailure(() => sound.crossCorrelation(sound.toStereo(), 1), 'MismatchError', /toChannelCount/)
  })
})

describe('correlation over lags', () => {
  test('equals the direct sum for any lengths, lags, dtype and channel count', () => {
    const frames = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 7000 }))
    const maxLag = fc.oneof(fc.nat(50), fc.nat(8000))
    fc.assert(
      fc.property(
        frames,
        frames,
        maxLag,
        fc.constantFrom(...DTYPES),
        fc.constantFrom(1, 2),
        (m, n, most, dtype, channels) => {
          const [a, b] = [m, n].map((frames, seed) => randomAudio({ frames, channels, dtype, seed }))
          for (const [other, { lags, values }] of [
            [b, a.crossCorrelation(b, most)],
            [a, a.autocorrelation(most)],
          ]) {
            expect([lags.length, lags[0], lags[most], lags.at(-1)]).toEqual([2 * most + 1, 0 - most, 0, most])
            const probed = lags.filter(
              (lag) => most <= 50 || lag % 499 === 0 || [most, m - 1, n - 1, m, n].includes(Math.abs(lag)),
            )
            const got = probed.map((lag) => values[lag + most])
            expect(largestDifference(got, directCorrelation(a, other, probed))).toBeLessThan(1e-10)
          }
        },
      ),
    )
  })

  test('normalising divides by the energies, and the result is frozen', () => {
    const result = audioOfLevels([[3, 4]]).crossCorrelation(audioOfLevels([[0, 2]]), 1, { normalize: true })
    expect(largestDifference(result.values, [0.6, 0.8, 0])).toBeLessThan(1e-15)
    expect([result, result.lags, result.values].every(Object.isFrozen)).toBe(true)
  })

  test('a small lag on an hour of audio takes little memory, and a huge one is refused', () => {
    const hour = 3600 * 48_000
    expect(correlationBytes(hour, hour, overlappingLags(hour, hour, 1000))).toBeLessThan(1 << 20)
    expectFailure(() => audioOfLevels([[1]]).autocorrelation(2 ** 30), 'LimitError', /2\^23/)
    const long = silence({ frames: 1, sampleRate: 48_000, dtype: 'u8' }).repeat(16e6)
    expectFailure(() => long.delayTo(long), 'LimitError', /maxDelay of at most 312 s/)
  })
})

describe('delay', () => {
  test('the widest search that is allowed fits in working memory, however long the audio', () => {
    for (const frames of [15e6, 2e7, 2 ** 31 - 1]) {
      expect(correlationBytes(frames, frames, overlappingLags(frames, frames, 15e6 - 1))).toBeLessThan(
        2 ** 31 - 2 ** 21,
      )
    }
  })

  test('is found with either sign under noise as loud as the sound, whatever the offset and polarity', () => {
    const delays = fc.integer({ min: -1000, max: 1000 })
    fc.assert(
      fc.property(
        delays,
        fc.constantFrom(...DTYPES),
        fc.constantFrom(1, -1),
        fc.nat(999),
        (delay, dtype, sign, seed) => {
          const [sound, noise] = [5000, 2500].map((frames, i) =>
            randomAudio({ frames, channels: 2, dtype, amplitude: 0.2, seed: 2 * seed + i }),
          )
          const reference = sound.slice(1000, 4000).add(0.5)
          const heard = sound
            .skip(1000 - delay)
            .take(2500)
            .scale(sign)
            .add(noise)
            .add(0.5)
          expect(heard.delayTo(reference)).toBe(delay / 8000)
          expect(heard.delayTo(reference, { maxDelay: 0.125 })).toBe(delay / 8000)
        },
      ),
      { numRuns: 40 },
    )
  })

  test('a steady tone is not taken for its inverse half a period away', () => {
    const tone = audioOfLevels([Array.from({ length: 8100 }, (_, i) => Math.sin((2 * Math.PI * i) / 80))])
    expect(tone.take(8000).delayTo(tone.slice(50, 8050), { maxDelay: 0.01 }) * 8000).toBeOneOf([50, -30])
  })

  test('maxDelay keeps the search away from a louder echo', () => {
    const sound = randomAudio({ frames: 500 })
    const heard = sound.pad({ start: 0.01 }).overlay(sound, { at: 0.07, gainDb: 6 })
    expect([heard.delayTo(sound), heard.delayTo(sound, { maxDelay: 0.05 })]).toEqual([0.07, 0.01])
  })

  test.each(DTYPES)("alignTo moves %s either way, to the reference's length", (dtype) => {
    const sound = randomAudio({ frames: 500, dtype })
    expect(sound.pad({ start: 0.01, end: 0.02 }).alignTo(sound).equals(sound)).toBe(true)
    const middle = sound.slice(80, 420)
    expect(middle.alignTo(sound).equals(middle.pad({ start: 0.01, end: 0.01 }))).toBe(true)
  })
})
