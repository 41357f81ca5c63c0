import { AudioSamples, silence } from 'audio-samples'
import * as A from 'audio-samples/fp'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { anyAudio, expectFailure, randomAudio } from '../support/audio.js'

// Stored data looks like this for good. Never edit the file: a new version of the format gets a file of its own.
const VERSION_1 = JSON.parse(readFileSync(new URL('../fixtures/audio-json-version-1.json', import.meta.url), 'utf8'))
const factsOf = (audio) => [
  audio.dtype,
  audio.sampleRate,
  audio.layout,
  audio.saturated,
  audio.toChannels().map((c) => [...c]),
]
const layout = (name, speakers, order = 'planar') => ({ name, speakers, order })

test('version 1 opens', () => {
  expect(VERSION_1.map(AudioSamples.fromJSON).map(factsOf)).toEqual([
    ['u8', 8000, layout('mono', ['FC']), 0, [[0, 128, 255, 1]]],
    [
      'i16',
      44_100,
      layout('stereo', ['FL', 'FR'], 'interleaved'),
      3,
      [
        [-32_768, 32_767],
        [1, -1],
      ],
    ],
    ['i24', 96_000, layout('discrete', ['LFE', 'unknown']), 0, [[-(2 ** 23)], [2 ** 23 - 1]]],
    ['i32', 1, layout('discrete', ['unknown']), 0, [[-(2 ** 31), 0, 2 ** 31 - 1]]],
    ['f32', 48_000, layout('mono', ['FC']), 0, [[-0, 0.5, -3, 2 ** -149]]],
    ['f64', 16_000, layout('mono', ['FC'], 'interleaved'), 0, [[-0, 0.1, 5e-324, Number.MAX_VALUE]]],
  ])
})

test('version 1 is what is written', () => {
  expect(JSON.stringify(VERSION_1.map(AudioSamples.fromJSON))).toBe(JSON.stringify(VERSION_1))
})

test('any audio comes back exactly, from the object or its text', () => {
  fc.assert(
    fc.property(anyAudio(), (source) => {
      const audio = source.scale(-1.5).slice(source.frameCount >> 1)
      for (const json of [audio.toJSON(), JSON.stringify(audio), `\ufeff${JSON.stringify(audio, null, 2)}`]) {
        expect(factsOf(AudioSamples.fromJSON(json))).toEqual(factsOf(audio))
      }
      const bytes = audio.toChannels().map((channel) => Buffer.from(channel.buffer).toString('base64'))
      expect(audio.toJSON().channels).toEqual(bytes)
    }),
  )
})

test('any finite f64 comes back bit for bit', () => {
  fc.assert(
    fc.property(fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 }), (samples) => {
      const text = JSON.stringify(AudioSamples.fromMono(samples, { sampleRate: 1 }))
      expect([...AudioSamples.fromJSON(text).channelData(0)]).toEqual(samples)
    }),
  )
})

test('audio inside other data is written too, and fields of your own are ignored', () => {
  const audio = randomAudio({ frames: 5 })
  const { takes } = JSON.parse(JSON.stringify({ takes: [audio] }))
  expect(A.fromJSON({ ...takes[0], _id: 7 }).right.equals(audio)).toBe(true)
  expect([audio.toJSON(), audio.toJSON().channels, audio.toJSON().layout].every(Object.isFrozen)).toBe(true)
})

test('a later version is refused as such, whatever else it holds', () => {
  expectFailure(
    () => AudioSamples.fromJSON({ format: 'audio-samples', version: 2 }),
    'UnsupportedError',
    /version 2.*upgrade/,
  )
})

test.each([
  [{ format: undefined }, /format is undefined/],
  [{ version: '1' }, /version is '1'/],
  [{ dtype: 'f16' }, /dtype is 'f16'/],
  [{ sampleRate: 0.5 }, /sampleRate is 0.5/],
  [{ frameCount: 0 }, /frameCount is 0/],
  [{ frameCount: 2 ** 29 }, /channels\[0\].*to match frameCount/],
  [{ channelCount: 3 }, /speakers.*list of 3/],
  [{ saturated: -1 }, /saturated is -1/],
  [{ layout: 'stereo' }, /layout is 'stereo'/],
  [{ layout: { speakers: ['FL', 'FL'], order: 'planar' } }, /'FL' twice/],
  [{ channels: ['AID/fw=='] }, /channels is.*list of 2/],
  [{ channels: ['AID/fw==', 'AID_fw=='] }, /channels\[1\].*base64/],
  [{ channels: ['AID/fw==', 'AID/fé=='] }, /channels\[1\].*base64/],
  [{ channels: ['AID/fw==', 'AID/fwA='] }, /channels\[1\].*base64 of 4 bytes/],
])('%j is a FormatError', (change, message) => {
  expectFailure(() => AudioSamples.fromJSON({ ...VERSION_1[1], ...change }), 'FormatError', message)
})

test('samples that break the first rule are refused', () => {
  const holding = (dtype, array) => ({
    ...VERSION_1[4],
    dtype,
    channels: [Buffer.from(array.buffer).toString('base64')],
  })
  expectFailure(() => AudioSamples.fromJSON(holding('f32', Float32Array.of(0, 0, NaN, 0))), 'InvariantError', /frame 2/)
  expectFailure(
    () => AudioSamples.fromJSON(holding('i24', Int32Array.of(0, 2 ** 23, 0, 0))),
    'InvariantError',
    /frame 1/,
  )
})

test('what is not JSON of audio is refused', () => {
  for (const text of ['', '{"format":', 'null', '[1]']) expectFailure(() => AudioSamples.fromJSON(text), 'FormatError')
  for (const wrong of [undefined, null, 5, [], Buffer.from('{}')])
    expectFailure(() => AudioSamples.fromJSON(wrong), 'ParameterError')
})

test('audio too large for a string is refused before any is written', () => {
  const wide = silence({ frames: 2 ** 18, channels: 1024, sampleRate: 8000 })
  expectFailure(() => wide.toJSON(), 'LimitError', /toNpy/)
  expectFailure(() => wide.toCsv(), 'LimitError', /toNpy/)
})
