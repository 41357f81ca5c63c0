import { AudioSamples, chirp } from 'audio-samples'
import { describe, expect, test } from 'vitest'
import { expectFailure, randomAudio } from '../../support/audio.js'
import { db, decayingNoise, mono, unitNoise } from './signals.js'

const sweep = chirp({ from: 20, to: 4000, method: 'logarithmic', duration: 2, sampleRate: 8000, dtype: 'f64' })
const withNoise = (audio, rms) => audio.add(mono(unitNoise(audio.frameCount, 7)).scale(rms))
const expectWithin = (got, wanted, share) => expect(Math.abs(got / wanted - 1)).toBeLessThan(share)

describe('deconvolve', () => {
  const response = mono(decayingNoise(0.1, 800)).pad({ start: 0.02, end: 0.1 }).bandpass(200, 2500, { order: 8 })
  const errorOf = (found) => found.subtract(response.fitFrames(found.frameCount)).peak() / response.peak()

  test.each([1, 1e-200, 1e200])('finds gain and delay at a level of %d', (level) => {
    const played = sweep.scale(level)
    const recording = played.convolve(response)
    expect(recording.deconvolve(played).frameCount).toBe(recording.frameCount)
    expect(errorOf(recording.deconvolve(played))).toBeLessThan(1e-4)
  })

  test('does not amplify noise outside the band', () => {
    const narrow = chirp({ from: 80, to: 3300, duration: 2, sampleRate: 8000, dtype: 'f64' }).fadeIn(0.02).fadeOut(0.1)
    expect(errorOf(withNoise(narrow.convolve(response), 0.01).deconvolve(narrow))).toBeLessThan(0.01)
  })

  test("leaves out a sweep's harmonics, which come before time 0", () => {
    const low = chirp({ from: 20, to: 1300, method: 'logarithmic', duration: 2, sampleRate: 8000, dtype: 'f64' })
    const played = low.fadeIn(0.1).fadeOut(0.1).pad({ end: 0.5 })
    const found = played.map((level) => level + 0.2 * level ** 3).deconvolve(played)
    expect(found.trim(0.2).peak() / found.peak()).toBeLessThan(0.003)
  })

  test('takes one excitation for all channels or one each, of any dtype', () => {
    const played = randomAudio({ frames: 4000, channels: 2, dtype: 'i16' })
    const [left, right] = played.convert('f32').toChannels()
    const both = (second) => AudioSamples.fromChannels([left, second.map((level) => -level / 2)], { sampleRate: 8000 })
    for (const found of [both(right).deconvolve(played), both(left).deconvolve(played.channel(0))]) {
      expect(found.toChannels().map(([first]) => first)).toEqual([expect.closeTo(1, 2), expect.closeTo(-0.5, 2)])
    }
  })

  test('refuses an excitation that cannot be the one played', () => {
    expectFailure(() => sweep.deconvolve(sweep.scale(0)), 'InvariantError', /silent/)
    expectFailure(() => sweep.take(10).deconvolve(sweep), 'MismatchError', /holds all/)
    expectFailure(() => sweep.deconvolve(mono([1], 16_000)), 'MismatchError', /resample/)
    expectFailure(() => sweep.deconvolve(randomAudio({ frames: 2, channels: 2 })), 'MismatchError', /channel\(\)/)
  })
})

describe('reverberation', () => {
  const room = mono(decayingNoise(0.5, 8000))
  const clean = room.reverberation()

  test.each([1, 1e-200])(
    'an exponential of height %d has the values of its formula, after a delay and padding',
    (height) => {
      const levels = Array.from({ length: 8000 }, (_, i) => height * 1000 ** (-i / 8000 / 0.8))
      const got = mono(levels).pad({ start: 0.1, end: 1 }).reverberation()
      const late = (seconds) => 1e6 ** (-seconds / 0.8)
      for (const time of [got.edt, got.t20, got.t30]) expect(time).toBeCloseTo(0.8, 4)
      expect(got.c50).toBeCloseTo(db(1 / late(0.05) - 1), 4)
      expect(got.c80).toBeCloseTo(db(1 / late(0.08) - 1), 4)
      expect(got.d50).toBeCloseTo(1 - late(0.05), 4)
      expect([got.decay.times[0], got.decay.toArray()[0]]).toEqual([0, 0])
      expect(got.decay.toArray()[3200]).toBeCloseTo(-30, 3)
    },
  )

  test.each([
    [-48, 3],
    [-42, 2],
    [-38, 2],
    [-32, 1],
    [-23, 1],
    [-17, 0],
    [0, 0],
  ])('a floor at %d dB leaves %d times', (floorDb, count) => {
    const got = withNoise(room, 10 ** (floorDb / 20)).reverberation()
    ;['edt', 't20', 't30'].forEach((key, i) =>
      i < count ? expectWithin(got[key], 0.5, 0.07) : expect(got[key]).toBeUndefined(),
    )
  })

  test.each([-30, -10])("noise of %d dB that dies away after a sweep's response is not taken for decay", (noiseDb) => {
    const recording = sweep.convolve(room)
    const got = withNoise(recording, recording.rms() * 10 ** (noiseDb / 20))
      .deconvolve(sweep)
      .reverberation()
    expectWithin(got.edt, clean.edt, 0.05)
    if (noiseDb === -30) expectWithin(got.t20, 0.5, 0.04)
    else expect(got.t30).toBeUndefined()
  })

  test('nor is noise that dies away slowly, as after a long sweep', () => {
    const noise = unitNoise(160_000, 7).map((level, i) => 0.03 * level * 10 ** (-i / 8000 / 20))
    const got = room.fitFrames(160_000).add(mono(noise)).reverberation()
    expectWithin(got.edt, clean.edt, 0.03)
    expect([got.t20, got.t30]).toEqual([undefined, undefined])
  })

  test('of two floors, the higher one ends the decay', () => {
    const noise = unitNoise(64_000, 7).map((level, i) => level * (i < 24_000 ? 3e-3 : 1e-4))
    expectWithin(room.fitFrames(64_000).add(mono(noise)).reverberation().t30, clean.t30, 0.02)
  })

  test('the uneven decay of a narrow band is not taken for noise', () => {
    const envelope = mono(Array.from({ length: 32_000 }, (_, i) => 1000 ** (-i / 8000 / 2)))
    for (let seed = 1; seed <= 20; seed++) {
      expectWithin(mono(unitNoise(32_000, seed)).multiply(envelope).bandpass(44, 88).reverberation().t30, 2, 0.2)
    }
  })

  test('a slow decay behind a strong direct sound is not taken for noise', () => {
    expectWithin(mono(decayingNoise(3, 32_000).with(0, 200)).reverberation().t30, 3, 0.02)
  })

  test('a gap before the reverberation does not end it', () => {
    const got = withNoise(mono([5, ...new Array(320).fill(0), ...decayingNoise(0.5, 8000)]), 1e-3).reverberation()
    expectWithin(got.t30, 0.5, 0.03)
  })

  test('a lone click has no times, and silence is refused', () => {
    expect(mono([0, 1, 0]).reverberation()).toMatchObject({ edt: undefined, t30: undefined, c50: Infinity, d50: 1 })
    expectFailure(() => mono([0, 0]).reverberation(), 'InvariantError', /silent/)
  })
})
