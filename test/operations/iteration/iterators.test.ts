import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { planesOf } from '../../../src/value/value.js'
import { anyAudio, audioOfLevels, expectFailure, levelsOf } from '../../support/audio.js'

const count = audioOfLevels([[1, 2, 3, 4, 5]])

test('samples, frames and channels walk the levels', () => {
  fc.assert(
    fc.property(anyAudio(), (audio) => {
      const levels = levelsOf(audio)
      const frames = levels[0].map((_, i) => levels.map((channel) => channel[i]))
      expect([...audio.frames()]).toEqual(frames)
      expect([...audio.samples()]).toEqual(frames.flat())
      expect([...A.channels()(audio)].flatMap(levelsOf)).toEqual(levels)
    }),
  )
})

test('windows and chunks are slices, with the tail padded, short or dropped', () => {
  const length = fc.integer({ min: 1, max: 50 })
  fc.assert(
    fc.property(anyAudio(), length, length, (audio, size, hop) => {
      const short = []
      for (let start = 0; start < audio.frameCount; start += hop) {
        short.push(levelsOf(audio).map((levels) => levels.slice(start, start + size)))
      }
      const padded = short.map((window) => window.map((x) => Array.from({ length: size }, (_, i) => x[i] ?? 0)))
      const got = (options) => Array.from(audio.windows(size, hop, options), levelsOf)
      expect(got()).toEqual(padded)
      expect(got({ tail: 'short' })).toEqual(short)
      expect(got({ tail: 'drop' })).toEqual(short.filter(([levels]) => levels.length === size))
      expect([...audio.chunks(size)].reduce((a, b) => a.concat(b)).equals(audio)).toBe(true)
    }),
  )
})

test('each can be walked again, and two walks do not disturb each other', () => {
  for (const list of [count.samples(), count.frames(), count.channels(), count.chunks(2), count.windows(3, 2)]) {
    const [first] = list
    const all = Array.from(list, String)
    expect(all[0]).toBe(String(first))
    expect(Array.from(list, () => Array.from(list, String))).toEqual(all.map(() => all))
  }
})

test('arguments are checked at the call, before any walk', () => {
  expectFailure(() => count.chunks(0), 'ParameterError', /frames is 0/)
  expectFailure(() => count.windows(2, 0), 'ParameterError', /hop is 0/)
  expectFailure(() => count.windows(2 ** 31, 1), 'LimitError')
  expect(A.windows(2, 1, { tail: 'wrap' })(count).left._tag).toBe('ParameterError')
})

test('all windows together take two buffers: the audio and one padded tail', () => {
  const buffers = new Set(Array.from(count.windows(4, 1), (window) => planesOf(window)[0].buffer))
  expect(buffers.size).toBe(2)
  expect(buffers).toContain(planesOf(count)[0].buffer)
})
