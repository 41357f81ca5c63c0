import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import {
  anyAudio,
  audioOfLevels,
  BITS,
  DTYPES,
  EDGE_LENGTHS,
  expectFailure,
  largestDifference,
  levelOf,
  levelsOf,
  randomAudio,
  rawOf,
} from '../../support/audio.js'

const narrow = (dtype) => (['u8', 'i16', 'f32'].includes(dtype) ? Math.fround : (x) => x)
const mapped = (audio, change, dtype = audio.dtype) =>
  audioOfLevels(
    levelsOf(audio).map((x, channel) => x.map((level, i) => change(level, i, channel))),
    dtype,
  )
const distance = (a, b) => largestDifference(levelsOf(a).flat(), levelsOf(b).flat())
const stepOf = (dtype) => (dtype in BITS ? 2 ** (1 - BITS[dtype]) : dtype === 'f32' ? 2e-7 : 2e-15)
const pair = audioOfLevels([[0.5, 0.25], [-0.5, 0]]) // prettier-ignore

describe.each(DTYPES)('%s', (dtype) => {
  const audio = randomAudio({ frames: 4099, channels: 2, dtype })
  const formulas = {
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    divide: (a, b) => a / b,
  }

  test.each(Object.entries(formulas))('%s takes a number, an array or audio, and rounds once', (name, formula) => {
    const divisors = mapped(audio.reverse(), (level) => level || 0.5)
    for (const frames of EDGE_LENGTHS.filter((length) => length < 10 || length === 4097)) {
      const [a, b] = [audio.take(frames), divisors.take(frames)]
      const y = levelsOf(b)
      const wanted = (operandAt) => mapped(a, (level, i, c) => narrow(dtype)(formula(level, operandAt(i, c))))
      expect(a[name](0.375).equals(wanted(() => 0.375))).toBe(true)
      expect(a[name](b).equals(wanted((i, c) => y[c][i]))).toBe(true)
      const byFrame = wanted((i) => y[1][i])
      expect(a[name](y[1]).equals(byFrame) && a[name](Float64Array.from(y[1])).equals(byFrame)).toBe(true)
    }
  })

  test('sums beyond full scale are counted in integers and kept in floats', () => {
    const beyond = levelsOf(audio)
      .flat()
      .filter((level) => level > 0.5).length
    expect(audio.add(0.5).saturated).toBe(dtype in BITS ? beyond : 0)
  })

  test('a division by zero fails', () => {
    expectFailure(() => audio.divide(0), 'InvariantError', /division by zero/)
    expectFailure(() => audio.divide(audio.muteChannels([1])), 'InvariantError', /division by zero/)
  })

  test('negate, clip and removeDc follow their formulas', () => {
    expect(audio.negate().equals(mapped(audio, (level) => -level))).toBe(true)
    const held = audio.clip(-0.3, 0.6)
    expect(held.equals(mapped(audio, (level) => Math.min(0.6, Math.max(-0.3, level))))).toBe(true)
    expect(held.saturated).toBe(0)
    const offset = mapped(audio, (level, _, channel) => level / 4 + (channel ? 0.5 : -0.25))
    const means = levelsOf(offset).map((x) => x.reduce((a, b) => a + b) / x.length)
    const wanted = mapped(offset, (level, _, channel) => level - means[channel])
    expect(distance(offset.removeDc(), wanted)).toBeLessThanOrEqual(stepOf(dtype))
  })

  test.each([1, 87.6, 255])('the mu-law curves for %d follow their formulas and keep full scale', (mu) => {
    const compressed = mapped(audio, (x) => (Math.sign(x) * Math.log(1 + mu * Math.abs(x))) / Math.log(1 + mu))
    const expanded = mapped(audio, (x) => (Math.sign(x) * ((1 + mu) ** Math.abs(x) - 1)) / mu)
    expect(distance(audio.muCompress(mu), compressed)).toBeLessThanOrEqual(stepOf(dtype))
    expect(distance(audio.muExpand(mu), expanded)).toBeLessThanOrEqual(stepOf(dtype))
    const floor = audioOfLevels([[-1, 0]], dtype)
    for (const got of [floor.muCompress(mu), floor.muExpand(mu)])
      expect([got.equals(floor), got.saturated]).toEqual([true, 0])
  })

  test('a named window is symmetric unless asked otherwise', () => {
    const hann = (span) => mapped(audio, (level, i) => level * Math.sin((Math.PI * i) / span) ** 2)
    expect(distance(audio.applyWindow('hann'), hann(4098))).toBeLessThanOrEqual(stepOf(dtype))
    expect(distance(audio.applyWindow('hann', { periodic: true }), hann(4099))).toBeLessThanOrEqual(stepOf(dtype))
  })

  test('map, mapFrames and reduce see levels in full scale, with their places', () => {
    const change = (level, frame, channel) => level / 3 + frame / 9000 - channel / 4
    expect(audio.map(change).equals(mapped(audio, change))).toBe(true)
    expect(audio.map(change, { dtype: 'i24' }).equals(mapped(audio, change, 'i24'))).toBe(true)
    const byFrame = audio.mapFrames((levels, frame) => levels.map((level, channel) => change(level, frame, channel)))
    expect(byFrame.equals(mapped(audio, change))).toBe(true)
    const seen = audio.reduce((list, ...rest) => (list.push(rest.join()), list), [])
    expect(seen).toEqual(levelsOf(audio).flatMap((x, channel) => x.map((level, i) => [level, i, channel].join())))
  })
})

test('a window too long to keep has the same formula', () => {
  const frames = 2 ** 18 + 5
  const got = audioOfLevels([[1]])
    .repeat(frames)
    .toStereo()
    .applyWindow('hamming')
  const wanted = Array.from({ length: frames }, (_, i) => 0.54 - 0.46 * Math.cos((2 * Math.PI * i) / (frames - 1)))
  expect(largestDifference(got.channelData(1), wanted)).toBeLessThan(2e-15)
})

test('operands that do not fit are refused, never stretched', () => {
  expectFailure(() => pair.add([1]), 'MismatchError', /1 value.* 2 frames/)
  expectFailure(() => pair.add(pair.take(1)), 'MismatchError', /fitFrames\(2\)/)
  expectFailure(() => pair.add(pair.channel(0)), 'MismatchError', /toChannelCount\(2\)/)
  expectFailure(() => pair.divide(Float32Array.of(1, Infinity)), 'ParameterError', /operand\[1\] is Infinity/)
  expectFailure(() => pair.applyWindow([1]), 'MismatchError', /one weight per frame/)
  expectFailure(() => pair.clip(1, -1), 'ParameterError', /max is -1/)
  expect(levelsOf(pair.applyWindow(Float32Array.of(2, 4))).flat()).toEqual([1, 1, -1, 0])
})

test("a callback's bad result is named with its place", () => {
  const nanAtEnd = (level, frame, channel) => (frame + channel === 2 ? NaN : level)
  expectFailure(() => pair.convert('i16').map(nanAtEnd), 'InvariantError', /frame 1 of channel 1 is NaN/)
  expectFailure(() => pair.map(() => '1'), 'ParameterError', /frame 0 of channel 0 is '1'/)
  expectFailure(() => pair.mapFrames(() => [1]), 'MismatchError', /1 level for 2 channels/)
  expectFailure(() => pair.mapFrames(() => {}), 'ParameterError', /frame 0 is undefined/)
  expectFailure(() => pair.mapFrames(() => [0, Infinity]), 'InvariantError', /channel 1 is Infinity/)
  expectFailure(() => pair.reduce((sum, level) => sum + level), 'ParameterError', /initial/)
})

test('a callback may itself use the library, and keep what it is given', () => {
  const kept = []
  expect(pair.map((level) => level * pair.scale(4).peak()).equals(pair.scale(2))).toBe(true)
  pair.mapFrames((levels) => (kept.push(levels), levels))
  expect(kept.map(String)).toEqual(['0.5,-0.5', '0.25,0'])
})

test('mapFrames takes 1,024 channels', () => {
  const wide = randomAudio({ frames: 40, channels: 1024 })
  expect(wide.mapFrames((levels) => levels).equals(wide)).toBe(true)
})

test('mapChannels keeps the layout, and lets all channels change alike', () => {
  const got = pair.withLayout(['SL', 'SR']).mapChannels((mono, channel) => mono.add(channel).convert('f32').take(1))
  expect([got.dtype, got.layout.speakers, levelsOf(got)]).toEqual(['f32', ['SL', 'SR'], [[0.5], [0.5]]])
  expectFailure(() => pair.mapChannels(A.trimSilence()), 'MismatchError', /channel 1 has 1 frame/)
  expectFailure(() => pair.mapChannels(A.toStereo()), 'MismatchError', /toMono/)
})

test('mapWindows gives the audio back for a step that changes nothing, at any size and hop', () => {
  fc.assert(
    fc.property(anyAudio(), fc.integer({ min: 1, max: 60 }), fc.nat(), (audio, size, n) => {
      const got = audio.mapWindows(size, (n % size) + 1, (window) => window)
      expect(distance(got, audio)).toBeLessThanOrEqual(audio.dtype === 'f64' ? size * Number.EPSILON : 0)
      expect(got.saturated).toBe(0)
    }),
  )
})

test('mapWindows crossfades its results under a Hann window', () => {
  const [size, hop, frames] = [5000, 1500, 9000]
  const got = audioOfLevels([[0]], 'i24')
    .repeat(frames)
    .mapWindows(size, hop, (window, index) => window.add(index / 8))
  const wanted = Array.from({ length: frames }, (_, frame) => {
    let [sum, total] = [0, 0]
    for (let index = 0; index * hop <= frame; index++) {
      const weight = frame - index * hop < size ? Math.sin((Math.PI * (frame - index * hop + 0.5)) / size) ** 2 : 0
      sum += (weight * index) / 8
      total += weight
    }
    return levelOf(rawOf(sum / total, 'i24'), 'i24')
  })
  expect(largestDifference(levelsOf(got)[0], wanted)).toBeLessThanOrEqual(stepOf('i24'))
  expectFailure(() => pair.mapWindows(2, 3, A.reverse()), 'ParameterError', /hop is 3/)
  expectFailure(() => pair.mapWindows(2, 2, A.take(1)), 'MismatchError', /fitFrames\(2\)/)
})
