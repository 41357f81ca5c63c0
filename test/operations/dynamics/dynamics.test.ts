import { AudioSamples, compressionCurve, sine } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as processors from '../../../src/operations/dynamics/processors.js'
import { anySizes, runInBlocks } from '../../support/blocks.js'
import { DTYPES, expectFailure, largestDifference, levelsOf } from '../../support/audio.js'
import { directDynamics, staticOutputDb } from './oracle.js'
import { amplitude, bursts, decibels, KINDS, RATE, steps } from './signals.js'

const CURVES = {
  compress: { thresholdDb: -24, ratio: 3, kneeDb: 10 },
  limit: { thresholdDb: -12, ratio: Infinity, kneeDb: 6 },
  gate: { thresholdDb: -30, ratio: 100, kneeDb: 4, rangeDb: 50 },
  expand: { thresholdDb: -24, ratio: 2.5, kneeDb: 10, rangeDb: 40 },
}
const LEVELS_DB = [-70, -45, -31, -29, -28.5, -24, -20, -14, -12, -10, -3, 0, 12]

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000)
const orZero = (max) => fc.oneof(fc.constant(0), between(0, max))
const anyOptions = (kind) =>
  fc
    .record({
      thresholdDb: between(-50, 0),
      ratio: between(1, 20),
      kneeDb: orZero(20),
      makeupDb: between(-6, 12),
      attack: orZero(0.004),
      release: orZero(0.05),
      hold: orZero(0.004),
      lookahead: orZero(0.004),
      rmsWindow: fc.option(between(0.0002, 0.004), { nil: undefined, freq: 2 }),
      ...(kind === 'limit' && { ceilingDb: between(-30, 0) }),
      ...((kind === 'gate' || kind === 'expand') && { rangeDb: between(0, 90) }),
    })
    .map((options) => ({
      ...options,
      detector: options.rmsWindow ? 'rms' : 'peak',
      ...(kind === 'limit' && { attack: Math.min(options.attack, options.lookahead) }),
    }))

describe.each(KINDS)('%s', (kind) => {
  const options = { ...CURVES[kind], makeupDb: 2 }
  const wanted = LEVELS_DB.map((db) => staticOutputDb(kind, db, options) + 2)

  test('compressionCurve is the textbook curve', () => {
    expect(largestDifference(compressionCurve(LEVELS_DB, { kind, ...options }), wanted)).toBeLessThan(1e-11)
  })

  test('a steady level and the peak of a 100 Hz tone both settle on the static curve', () => {
    LEVELS_DB.forEach((db, i) => {
      const tone = sine({ frequency: 100, amplitude: amplitude(db), duration: 0.6, sampleRate: RATE, dtype: 'f64' })
      for (const audio of [steps([0.6, db]), tone])
        expect(audio[kind](options).trim(0.4).stats().peakDb).toBeCloseTo(wanted[i], 7)
    })
  })

  test('matches a direct implementation, with and without a side chain', () => {
    fc.assert(
      fc.property(anyOptions(kind), fc.nat(99), fc.boolean(), (given, seed, isKeyed) => {
        const audio = bursts({ frames: 900 + seed, seed, every: 60 })
        const key = bursts({ frames: audio.frameCount, seed: seed + 1, channels: 3, dtype: 'i16', every: 90 })
        const all = { ...given, sidechain: isKeyed ? key : undefined }
        const got = levelsOf(audio[kind](all)).flat()
        expect(largestDifference(got, directDynamics(kind, audio, all).flat())).toBeLessThan(1e-8)
      }),
      { numRuns: 25 },
    )
  })

  test('gives the same bits however the input is cut', () => {
    const lookaheads = fc.constantFrom(undefined, 0.6, 1)
    fc.assert(
      fc.property(anyOptions(kind), anySizes, fc.constantFrom(...DTYPES), fc.nat(9), lookaheads, (...values) => {
        const [given, sizes, dtype, seed, lookahead = given.lookahead] = values
        const audio = bursts({ frames: 1 + seed * 1100, dtype, seed })
        const sidechain = seed % 2 ? bursts({ frames: audio.frameCount, channels: 1, seed: 20 }) : undefined
        const all = { ...given, lookahead, sidechain }
        const [whole, pieces] = [audio[kind](all), runInBlocks((input) => processors[kind](input, all), audio, sizes)]
        expect(pieces.audio.equals(whole)).toBe(true)
        expect(pieces.saturated).toBe(whole.saturated)
      }),
      { numRuns: 20 },
    )
  })

  test('gainReduction is what the processor takes off, make-up aside', () => {
    const audio = bursts({ frames: 9000, channels: 1 })
    const reduction = audio.gainReduction({ kind, ...options })
    const rebuilt = reduction.toArray().map((db, i) => audio.at(i, 0) * amplitude(2 - db))
    expect(largestDifference(rebuilt, audio[kind](options).channelData(0))).toBeLessThan(1e-10)
    expect([reduction.unit, reduction.times[RATE], Math.min(...reduction.toArray()) >= 0]).toEqual(['dB', 1, true])
  })

  test('a ratio of 1 changes no bit, and silence stays silence', () => {
    for (const dtype of DTYPES) {
      const audio = bursts({ frames: 3000, dtype, most: 0.5 })
      expect(audio[kind]({ ratio: 1 }).equals(audio)).toBe(true)
      expect(audio.scale(0)[kind]({ detector: 'rms', ratio: Infinity }).peak()).toBe(0)
    }
  })
})

describe('times', () => {
  const at = (series, seconds) => series.toArray()[Math.round(seconds * RATE) - 1]

  test('the compressor covers 1 - 1/e of its change in dB in the attack time, and in hold plus release', () => {
    const options = { thresholdDb: -20, ratio: 4, kneeDb: 0, attack: 0.02, hold: 0.03, release: 0.2 }
    const reduction = steps([0.1, -40], [1, 0], [1, -40]).gainReduction(options)
    expect(at(reduction, 0.1)).toBe(0)
    expect(at(reduction, 0.12)).toBeCloseTo(15 * (1 - 1 / Math.E), 7)
    expect(at(reduction, 1.13)).toBeCloseTo(15, 7)
    expect(at(reduction, 1.33)).toBeCloseTo(15 / Math.E, 7)
  })

  test.each(['gate', 'expand'])('%s covers 1 - 1/e of its change in gain in those times', (kind) => {
    const options = { kind, thresholdDb: -30, rangeDb: 20, attack: 0.02, hold: 0.03, release: 0.2, lookahead: 0 }
    const reduction = steps([0.1, -60], [1, 0], [1, -60]).gainReduction(options)
    const gainAt = (seconds) => amplitude(-at(reduction, seconds))
    expect(gainAt(0.1)).toBeCloseTo(0.1, 8)
    expect(gainAt(0.12)).toBeCloseTo(1 - 0.9 / Math.E, 8)
    expect(gainAt(1.13)).toBe(1)
    expect(gainAt(1.33)).toBeCloseTo(0.1 + 0.9 / Math.E, 8)
  })

  test('the limiter ramps down over the attack, and is there when the peak comes', () => {
    const options = { kind: 'limit', ceilingDb: -10, attack: 0.01, hold: 0, release: 0.2 }
    const reduction = steps([0.1, -40], [0.1, 0], [1, -40]).gainReduction(options)
    const ramp = Array.from({ length: 83 }, (_, i) => 10 * Math.min(1, i / 81))
    expect(largestDifference(reduction.toArray().slice(719, 802), ramp)).toBeLessThan(1e-9)
    expect(at(reduction, 0.405)).toBeCloseTo(10 / Math.E, 3)
  })

  test('look-ahead moves the gain earlier and leaves the audio where it was', () => {
    const audio = steps([0.1, -40], [0.3, 0])
    const [plain, early] = [0, 0.02].map((lookahead) => audio.gainReduction({ lookahead }).toArray())
    expect(early.slice(0, -160)).toEqual(plain.slice(160))
    const output = audio.compress({ lookahead: 0.02 }).channelData(0)
    expect([output.length, output.findIndex((level) => level > 0.011)]).toEqual([audio.frameCount, 800])
  })

  test('by default a gate keeps the first frame of a sound and takes 80 dB off the noise', () => {
    const output = steps([0.5, -50], [0.5, -10]).gate()
    expect(decibels(output.at(2000, 0))).toBeCloseTo(-130, 6)
    expect(decibels(output.at(4000, 0))).toBeGreaterThan(-10.1)
  })
})

describe('detection', () => {
  const hard = { thresholdDb: -20, ratio: 4, kneeDb: 0 }

  test('the RMS detector reads a tone 3 dB under its peak', () => {
    const tone = sine({ frequency: 500, duration: 1, sampleRate: RATE, dtype: 'f64', channels: 2 })
    expect(tone.gainReduction({ ...hard, detector: 'rms' }).median()).toBeCloseTo(0.75 * (20 - 10 * Math.log10(2)), 7)
  })

  test('a loud channel turns a quiet one down by as much', () => {
    const audio = AudioSamples.fromFunction((_, c) => [0.01, 1][c], { duration: 1, sampleRate: RATE, channels: 2 })
    const output = audio.compress(hard)
    expect([0, 1].map((c) => decibels(output.at(RATE - 1, c)).toFixed(3))).toEqual(['-55.000', '-15.000'])
  })

  test('a side chain ducks the audio, and brings its count of saturated samples', () => {
    const voice = steps([0.5, -60], [0.5, 6]).convert('i16')
    const output = steps([1, -6]).compress({ ...hard, sidechain: voice })
    expect([3999, 7999].map((frame) => decibels(output.at(frame, 0)).toFixed(3))).toEqual(['-6.000', '-21.000'])
    expect(output.saturated).toBe(4000)
  })

  test('make-up that saturates integers is counted', () => {
    expect(steps([0.01, -30]).convert('i16').compress({ makeupDb: 40 }).saturated).toBe(80)
  })
})

describe('refusals', () => {
  const audio = steps([0.1, -10])

  test('a side chain of another rate or length is a mismatch, in a stream too', () => {
    expectFailure(() => audio.gate({ sidechain: audio.withSampleRate(16_000) }), 'MismatchError', /resample\(8000\)/)
    for (const sidechain of [steps([0.05, 0]), steps([0.2, 0])]) {
      expectFailure(() => audio.compress({ sidechain }), 'MismatchError', /fitFrames\(800\)/)
      expectFailure(() => audio.gainReduction({ sidechain }), 'MismatchError', /fitFrames\(800\)/)
      expectFailure(
        () => runInBlocks((input) => processors.limit(input, { sidechain }), audio, [97]),
        'MismatchError',
        /fitFrames/,
      )
    }
  })

  test.each([
    ['compress', { ratio: 0.25 }, /ratio is 0.25/],
    ['compress', { release: 250 }, /release is 250; it must be a number of seconds/],
    ['compress', { lookahead: 5 }, /lookahead is 5/],
    ['compress', { kneeDb: -1 }, /kneeDb is -1/],
    ['compress', { ceilingDb: -1 }, /unknown key 'ceilingDb'/],
    ['compress', { rmsWindow: 0.1 }, /detector: 'rms'/],
    ['limit', { attack: 0.01, lookahead: 0.005 }, /shorten attack/],
    ['gate', { rangeDb: -40 }, /rangeDb is -40/],
    ['gainReduction', { rangeDb: 40 }, /unknown key 'rangeDb'/],
  ])('%s refuses %o', (name, options, message) => {
    expectFailure(() => audio[name](options), 'ParameterError', message)
  })

  test('compressionCurve refuses levels that are not finite numbers, and takes none at all', () => {
    expectFailure(() => compressionCurve([0, NaN]), 'ParameterError', /^compressionCurve: inputDb\[1\]/)
    expectFailure(() => compressionCurve(-6), 'ParameterError', /an array/)
    expect(compressionCurve([])).toHaveLength(0)
  })
})
