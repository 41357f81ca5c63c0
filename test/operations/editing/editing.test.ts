import { AudioError, AudioSamples, silence } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { planesOf } from '../../../src/value/value.js'
import {
  anyAudio,
  audioOfLevels,
  BITS,
  DTYPES,
  expectFailure,
  largestDifference,
  levelsOf,
  randomAudio,
} from '../../support/audio.js'

const eachChannel = (audio, change) => levelsOf(audio).map(change)
const zeros = (length) => new Array(length).fill(0)
const stepOf = (dtype) => (dtype in BITS ? 2 ** (1 - BITS[dtype]) : dtype === 'f32' ? 2e-7 : 1e-15)
const count = audioOfLevels([[1, 2, 3, 4]], 'f64', 4)
const clipped = audioOfLevels([[0.75, 0.25, 0.75, 0.125]], 'i16', 4).scale(2)

describe('cuts and order', () => {
  test('reverse mirrors each channel, and twice is the identity', () => {
    fc.assert(
      fc.property(anyAudio(), (audio) => {
        expect(levelsOf(audio.reverse())).toEqual(eachChannel(audio, (x) => x.reverse()))
        expect(audio.reverse().reverse().equals(audio)).toBe(true)
      }),
    )
  })

  test('split then concat is the identity', () => {
    fc.assert(
      fc.property(anyAudio(), fc.integer({ min: 1, max: 50 }), (audio, frames) => {
        const pieces = audio.split(frames / audio.sampleRate)
        expect(Object.isFrozen(pieces)).toBe(true)
        expect(pieces).toHaveLength(Math.ceil(audio.frameCount / frames))
        expect(pieces.slice(0, -1).every((piece) => piece.frameCount === frames)).toBe(true)
        expect(AudioSamples.concat(pieces).equals(audio)).toBe(true)
      }),
    )
  })

  test('take, tail, skip, repeat and fitFrames are their array namesakes', () => {
    fc.assert(
      fc.property(anyAudio(), fc.integer({ min: 1, max: 50 }), (audio, n) => {
        expect(levelsOf(audio.take(n))).toEqual(eachChannel(audio, (x) => x.slice(0, n)))
        expect(levelsOf(audio.tail(n))).toEqual(eachChannel(audio, (x) => x.slice(-n)))
        expect(levelsOf(audio.repeat(n))).toEqual(eachChannel(audio, (x) => zeros(n).flatMap(() => x)))
        expect(levelsOf(audio.fitFrames(n))).toEqual(eachChannel(audio, (x) => [...x, ...zeros(n)].slice(0, n)))
        if (n < audio.frameCount) expect(levelsOf(audio.skip(n))).toEqual(eachChannel(audio, (x) => x.slice(n)))
        else expectFailure(() => audio.skip(n), 'ParameterError', /leaves none/)
      }),
    )
  })

  test('cuts share storage', () => {
    const cuts = [
      count.take(2),
      count.tail(2),
      count.skip(1),
      count.fitFrames(2),
      count.remove(0.5),
      count.trimSilence(),
    ]
    for (const cut of [...cuts, ...count.split(0.5), ...count.splitOnSilence(), ...count.chunks(3)]) {
      expect(planesOf(cut)[0].buffer).toBe(planesOf(count)[0].buffer)
    }
  })

  test('insert splices, and remove undoes it', () => {
    fc.assert(
      fc.property(anyAudio(), fc.nat(), (audio, n) => {
        const [frame, other] = [n % (audio.frameCount + 1), audio.reverse()]
        const at = frame / audio.sampleRate
        const longer = audio.insert(other, { at })
        expect(levelsOf(longer)).toEqual(eachChannel(audio, (x) => x.toSpliced(frame, 0, ...x.toReversed())))
        expect(longer.remove(at, at + other.duration).equals(audio)).toBe(true)
      }),
    )
  })

  test('what would leave nothing, or lies outside, is refused', () => {
    expectFailure(() => count.remove(0), 'ParameterError', /holds all 1 s/)
    expectFailure(() => count.remove(0.5, 2), 'ParameterError', /past the end/)
    expectFailure(() => count.take(0), 'ParameterError', /frames is 0/)
    expectFailure(() => count.repeat(0), 'ParameterError', /count is 0/)
    expectFailure(() => count.split(0.1), 'ParameterError', /one frame/)
    expectFailure(() => count.insert(count, { at: 2 }), 'ParameterError', /padTo/)
    expectFailure(() => count.insert(count), 'ParameterError', /at is undefined/)
    expectFailure(() => count.overlay(count, { at: 2 }), 'ParameterError', /padTo/)
  })

  test('sizes are checked before anything is allocated', () => {
    const long = silence({ frames: 2 ** 23, sampleRate: 1, dtype: 'u8' })
    const jobs = [
      () => count.repeat(2 ** 40),
      () => count.pad({ end: 1e300 }),
      () => count.padTo(1.7e308),
      () => count.fitFrames(2 ** 31),
      () => AudioSamples.concat(new Array(256).fill(long)),
      () => long.split(1),
    ]
    for (const job of jobs) expectFailure(job, 'LimitError', /past the limit/)
  })
})

describe('padding', () => {
  test.each(DTYPES)('%s is padded with silence, or with a level in full scale', (dtype) => {
    const audio = audioOfLevels([[0.5], [-0.5]], dtype, 2)
    expect(levelsOf(audio.pad({ start: 1, end: 0.5 })).flat()).toEqual([0, 0, 0.5, 0, 0, 0, -0.5, 0])
    expect(levelsOf(audio.pad({ start: 0.5, end: 0.5, value: -1 })).flat()).toEqual([-1, 0.5, -1, -1, -0.5, -1])
  })

  test('padTo takes a side, and never cuts', () => {
    expect(levelsOf(count.padTo(1.25))).toEqual([[1, 2, 3, 4, 0]])
    expect(levelsOf(count.padTo(1.25, { side: 'start', value: 9 }))).toEqual([[9, 1, 2, 3, 4]])
    expect(levelsOf(count.padTo(1.75, { side: 'both' }))).toEqual([[0, 1, 2, 3, 4, 0, 0]])
    expect(count.padTo(0.5).equals(count)).toBe(true)
  })

  test('padding beyond full scale counts as saturated', () => {
    expect(clipped.toStereo().pad({ end: 1, value: 2 }).saturated).toBe(2 + 8)
    expect(clipped.pad({ end: 1, value: 1 }).saturated).toBe(2)
  })
})

describe('concat', () => {
  test.each(DTYPES)('a crossfade of %s follows its curve, across blocks', (dtype) => {
    const [a, b] = [1, 2].map((seed) => randomAudio({ frames: 6000, channels: 2, dtype, seed, amplitude: 0.5 }))
    const curves = { linear: (p) => p, equalPower: (p) => Math.sin((p * Math.PI) / 2) }
    for (const [curve, gain] of Object.entries(curves)) {
      const got = levelsOf(a.concat(b, { crossfade: 5000 / 8000, curve }))
      levelsOf(b).forEach((y, channel) => {
        const x = levelsOf(a)[channel]
        const overlap = zeros(5000).map((_, i) => x[1000 + i] * gain(1 - i / 5000) + y[i] * gain(i / 5000))
        const wanted = [...x.slice(0, 1000), ...overlap, ...y.slice(5000)]
        expect(largestDifference(got[channel], wanted)).toBeLessThanOrEqual(0.51 * stepOf(dtype))
      })
    }
  })

  test.each(Object.keys(BITS))('a linear crossfade of full-scale %s neither dips nor saturates', (dtype) => {
    const floor = audioOfLevels([new Array(999).fill(-1)], dtype)
    const joined = floor.concat(floor, { crossfade: floor.duration })
    expect([joined.min(), joined.max(), joined.saturated]).toEqual([-1, -1, 0])
  })

  test('the list form equals joining one by one', () => {
    fc.assert(
      fc.property(anyAudio(), fc.nat(), (audio, n) => {
        const clips = [audio, audio.reverse(), audio.repeat(2), audio]
        const options = { crossfade: (n % (audio.frameCount + 1)) / audio.sampleRate, curve: (p) => p * p }
        expect(AudioSamples.concat(clips, options).equals(clips.reduce((a, b) => a.concat(b, options)))).toBe(true)
      }),
    )
  })

  test('200,000 clips join without overflowing the stack', () => {
    expect(AudioSamples.concat(new Array(200_000).fill(count)).frameCount).toBe(800_000)
  })

  test('mismatches name their fix, and the first layout wins', () => {
    expectFailure(() => count.concat(count.convert('f32')), 'MismatchError', /convert\('f64'\)/)
    expectFailure(() => AudioSamples.concat([count, count.toStereo()]), 'MismatchError', /clips\[1\].*toChannelCount/)
    expectFailure(() => count.concat(audioOfLevels([[1]])), 'MismatchError', /resample\(4\)/)
    expectFailure(() => count.concat(count.take(1), { crossfade: 0.5 }), 'ParameterError', /clip 1 lasts 0.25 s/)
    expect(A.concatAll([]).left._tag).toBe('ParameterError')
    expect(count.withLayout(['LFE']).concat(count).layout.speakers).toEqual(['LFE'])
  })
})

describe('overlay', () => {
  test.each(DTYPES)('adds %s at a time with a gain, and keeps or drops the overhang', (dtype) => {
    const [a, b] = [1, 2].map((seed) => randomAudio({ frames: 5000, dtype, seed, amplitude: 0.5 }))
    const [[x], [y]] = [a, b].map(levelsOf)
    const wanted = zeros(5080).map((_, i) => (x[i] ?? 0) + 0.1 * (y[i - 80] ?? 0))
    const kept = a.overlay(b, { at: 0.01, gainDb: -20 })
    expect(largestDifference(levelsOf(kept)[0], wanted)).toBeLessThanOrEqual(0.51 * stepOf(dtype))
    expect(a.overlay(b, { at: 0.01, gainDb: -20, overhang: 'drop' }).equals(kept.take(5000))).toBe(true)
  })
})

describe('onRange', () => {
  test('takes a step in either style, which may change the length', () => {
    expect(levelsOf(count.onRange(0.25, 0.75, A.scale(10)))).toEqual([[1, 20, 30, 4]])
    expect(levelsOf(count.onRange(0.75, undefined, (part) => part.repeat(2)))).toEqual([[1, 2, 3, 4, 4]])
  })

  test("passes on the step's failure, and refuses a result that does not fit", () => {
    const failure = new AudioError('IoError', 'no', { operation: 'mine' })
    expect(A.onRange(0, 1, () => ({ _tag: 'Left', left: failure }))(count).left).toBe(failure)
    expectFailure(() => count.onRange(0, 1, A.toStereo()), 'MismatchError', /step's result has 2 channels/)
    expectFailure(() => count.onRange(0, 1, () => {}), 'ParameterError', /step's result is undefined/)
  })
})

describe('saturated', () => {
  test('a part that is cut out and put back is not counted twice', () => {
    expect(clipped.saturated).toBe(2)
    const same = [
      clipped.onRange(0, 0.5, (part) => part),
      clipped.remove(0.25, 0.5),
      AudioSamples.concat(clipped.split(0.25)),
      AudioSamples.concat([...clipped.chunks(1)]),
      clipped.take(1).concat(clipped.skip(1).tail(2)),
      AudioSamples.stack(clipped.toStereo().splitChannels()),
      clipped.toStereo().onChannels([0], A.reverse()),
      clipped.toStereo().mapChannels(A.reverse()),
      clipped.mapWindows(2, 1, (window) => window),
    ]
    expect(same.map((audio) => audio.saturated)).toEqual(same.map(() => 2))
  })

  test('new cuts and those of other inputs are added', () => {
    const other = clipped.scale(1.5)
    expect(other.saturated).toBe(4)
    expect(clipped.onRange(0, 0.5, A.scale(1.5)).saturated).toBe(3)
    expect(clipped.toStereo().onChannels([1], A.scale(1.5)).saturated).toBe(4)
    expect(clipped.toStereo().mapChannels(A.scale(1.5)).saturated).toBe(6)
    expect(clipped.mapWindows(2, 2, A.scale(1.5)).saturated).toBe(4)
    // `other` was made from `clipped`, whose two are not counted again.
    expect(clipped.concat(other).saturated).toBe(4)
    expect(clipped.insert(other, { at: 0 }).saturated).toBe(4)
    expect(AudioSamples.stack([clipped, other]).saturated).toBe(4)
    expect(clipped.overlay(other).saturated).toBe(4 + 3)
    expect(clipped.add(other).saturated).toBe(4 + 3)
  })
})
