// Puts every method of AudioSamples through the rules that all operations share. Its table is in cases/, a file per
// family. A case is { args, channels?, sampleRate?, frames?, dtypes?, oneFrame?, changes?, accepts? }:
//   args(audio)  valid arguments for that audio, with every option that takes a number, string or boolean filled in
//   channels, sampleRate, frames  the input it needs (default 2, 8000, 64)
//   dtypes       the dtypes it takes (default all); the others must fail with a MismatchError
//   oneFrame     the error tag that a one-frame input gives, where it must fail
//   changes      which of dtype, sampleRate and layout it is the operation's purpose to change
//   accepts      argument paths, such as '1' or '0.value', where any value at all is valid
import { AudioSamples, AudioStream } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { describe, expect, test } from 'vitest'
import { BITS, DTYPES, expectFailure, randomAudio } from '../support/audio.js'
import { expectRefusal, isPlainObject, spoil } from '../support/spoil.js'

const cases = Object.assign({}, ...Object.values(import.meta.glob('./cases/*.ts', { eager: true, import: 'cases' })))

const isLazy = (value) => typeof value?.[Symbol.iterator] === 'function' && value.length === undefined
const settle = (result) => (isLazy(result) ? [...result] : result)

function inputFor({ channels = 2, sampleRate = 8000, frames = 64 }, dtype, length = frames) {
  return randomAudio({ frames: length, channels, sampleRate, dtype, amplitude: 0.5 })
}

/** The values within a result, wherever they are. */
function audioIn(result) {
  if (AudioSamples.is(result)) return [result]
  return Array.isArray(result) || isPlainObject(result) ? Object.values(result).flatMap(audioIn) : []
}

function expectValid(audio) {
  expect(Object.isFrozen(audio) && Object.isFrozen(audio.layout) && Object.isFrozen(audio.layout.speakers)).toBe(true)
  expect(audio.frameCount).toBeGreaterThan(0)
  expect(audio.layout.speakers).toHaveLength(audio.channelCount)
  expect(Number.isInteger(audio.saturated)).toBe(true)
  const limit = audio.dtype === 'i24' ? 2 ** (BITS.i24 - 1) : Infinity
  for (const channel of audio.toChannels()) {
    expect(channel).toHaveLength(audio.frameCount)
    expect(channel.every((raw) => Number.isFinite(raw) && raw >= -limit && raw < limit)).toBe(true)
  }
}

/** Everything that can be seen of a result. */
function contents(result) {
  if (AudioSamples.is(result)) return [String(result), result.toPlanar()]
  // pipeline/everywhere.test.ts runs streams, which takes an await.
  if (result instanceof AudioStream) return String(result)
  if (typeof result?.toArray === 'function') return result.toArray()
  if (Array.isArray(result)) return result.map(contents)
  return isPlainObject(result)
    ? Object.entries(result).map(([key, value]) => [key, contents(value)])
    : typeof result === 'function' || result
}

function unwrap(result) {
  return result?._tag === 'Right' ? result.right : result?._tag === 'Some' ? result.value : result
}

test('the table has every operation, and nothing else', () => {
  const methods = Object.getOwnPropertyNames(AudioSamples.prototype).filter((name) => name !== 'constructor')
  expect(Object.keys(cases).sort()).toEqual(methods.sort())
})

describe.each(Object.entries(cases))('%s', (name, item) => {
  const { args = () => [], dtypes = DTYPES, oneFrame, changes = [], accepts = [] } = item
  const call = (audio) => settle(audio[name](...args(audio)))

  test('gives valid results for each dtype, the same in both styles, and leaves its input alone', () => {
    for (const dtype of DTYPES) {
      const audio = inputFor(item, dtype)
      if (!dtypes.includes(dtype)) {
        expectFailure(() => call(audio), 'MismatchError', /convert/)
        continue
      }
      const before = audio.copy()
      const result = call(audio)
      expect(contents(settle(unwrap(A[name](...args(audio))(audio))))).toEqual(contents(result))
      for (const output of audioIn(result)) {
        expectValid(output)
        if (!changes.includes('dtype')) expect(output.dtype).toBe(dtype)
        if (!changes.includes('sampleRate')) expect(output.sampleRate).toBe(audio.sampleRate)
        if (!changes.includes('layout')) expect(output.layout).toEqual(audio.layout)
      }
      for (const array of [result].flat()) if (ArrayBuffer.isView(array)) array.fill(1)
      expect(audio.equals(before)).toBe(true)
    }
  })

  test(oneFrame ? `refuses one frame with a ${oneFrame}` : 'takes one frame', () => {
    const audio = inputFor(item, dtypes.at(-1), 1)
    if (oneFrame) return void expectFailure(() => call(audio), oneFrame)
    const result = call(audio)
    expect(result).toBeDefined()
    audioIn(result).forEach(expectValid)
  })

  test('refuses NaN, wrong types, unknown keys and things that are not audio, by name', () => {
    const audio = inputFor(item, dtypes.at(-1))
    expectFailure(
      () => AudioSamples.prototype[name].call({ ...audio }, ...args(audio)),
      'ParameterError',
      /AudioSamples/,
    )
    expectRefusal(() => settle(audio[name](...args(audio), { unknownKey: 1 })), name, 'stray options')
    for (const [label, spoiled] of spoil(args(audio), '', accepts)) {
      expectRefusal(() => settle(audio[name](...spoiled)), name, label)
      if (name !== 'equals') expect(A[name](...spoiled)(audio)._tag, label).toMatch(/^(Left|None)$/)
    }
  })
})
