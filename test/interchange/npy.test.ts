import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { anyAudio, expectFailure } from '../support/audio.js'
import { npyFile } from './npy-file.js'

const SIX = { shape: '2, 3', data: Int16Array.of(1, 2, 3, 4, 5, 6) }
const open = (file, options) => AudioSamples.fromNpy(npyFile(file), { sampleRate: 8000, ...options })
const samplesOf = (audio) => audio.toChannels().map((channel) => [...channel])

test('toNpy writes a version 1 header, padded to 64 bytes, then channels × frames', () => {
  const bytes = Buffer.from(open(SIX, { channelAxis: 0 }).slice(1).toNpy())
  const header = "{'descr': '<i2', 'fortran_order': False, 'shape': (2, 2), }".padEnd(117)
  expect(bytes.toString('latin1')).toBe(`\x93NUMPY\x01\x00\x76\x00${header}\n\x02\x00\x03\x00\x05\x00\x06\x00`)
})

test('any audio comes back, from any byte offset, and owes nothing to the bytes afterwards', () => {
  fc.assert(
    fc.property(anyAudio(), fc.nat(8), (audio, offset) => {
      const bytes = Uint8Array.from([...new Uint8Array(offset), ...audio.toNpy()]).subarray(offset)
      const back = AudioSamples.fromNpy(bytes, { sampleRate: audio.sampleRate, dtype: audio.dtype, channelAxis: 0 })
      bytes.fill(0xff)
      expect(back.equals(audio)).toBe(true)
    }),
  )
})

test.each([
  [
    'False',
    0,
    'planar',
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    'False',
    1,
    'interleaved',
    [
      [1, 4],
      [2, 5],
      [3, 6],
    ],
  ],
  [
    'True',
    0,
    'interleaved',
    [
      [1, 3, 5],
      [2, 4, 6],
    ],
  ],
  [
    'True',
    1,
    'planar',
    [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
  ],
])('fortran_order %s with channelAxis %i is %s', (fortran, channelAxis, order, channels) => {
  const swapped = { descr: "'>i2'", data: SIX.data.map((x) => x << 8) }
  const wide = { descr: "'<i8'", data: BigInt64Array.from(SIX.data, BigInt) }
  for (const form of [{}, { version: 2 }, { version: 3 }, { shape: '2L, 3L' }, swapped, wide]) {
    const audio = open({ ...SIX, fortran, ...form }, { channelAxis, dtype: 'i16' })
    expect([samplesOf(audio), audio.layout.order]).toEqual([channels, order])
  }
})

test('one axis is mono, and of two the channel axis is never guessed', () => {
  expect(samplesOf(open({ ...SIX, shape: '6,' }))).toEqual([[1, 2, 3, 4, 5, 6]])
  expectFailure(() => open({ ...SIX, shape: '1, 6' }), 'ParameterError', /channelAxis is missing.*\[1, 6\]/)
  expectFailure(
    () => open({ shape: '2000, 1', data: new Int16Array(2000) }, { channelAxis: 0 }),
    'LimitError',
    /swapped/,
  )
})

test('float16 widens exactly', () => {
  const half = { descr: "'<f2'", shape: '5,', data: Uint16Array.of(0x3c00, 0x8000, 1, 0xfbff, 0x7c00) }
  expect(open(half, { nonFinite: 'zero' }).channelData(0)).toEqual(Float32Array.of(1, -0, 2 ** -24, -65_504, 0))
  expectFailure(() => open(half), 'InvariantError', /frame 4 of channel 0 is Infinity/)
})

test.each([
  [{ shape: '2, 4' }, {}, 'FormatError', /16 bytes and there are 12.*truncated/],
  [{ shape: '2, 2' }, {}, 'FormatError', /more than one array/],
  [{ shape: '99999999999, 99999999999' }, {}, 'FormatError', /truncated/],
  [{ shape: '-2, -3' }, {}, 'FormatError', /not a tuple of whole numbers/],
  [{ fortran: '0' }, {}, 'FormatError', /fortran_order/],
  [{ shape: '0, 3', data: new Int16Array(0) }, {}, 'InvariantError', /no channels/],
  [{ shape: '1, 2, 3' }, {}, 'UnsupportedError', /one or two axes/],
  [{ version: 4 }, {}, 'UnsupportedError', /version 4/],
  [{ descr: "'<c8'" }, {}, 'UnsupportedError', /<c8.*astype/],
  [{ descr: "'|O'" }, {}, 'UnsupportedError', /astype/],
  [{ descr: "[('a', '<i2')]" }, {}, 'UnsupportedError', /records/],
  [{ descr: "'<u2'" }, {}, 'ParameterError', /uint16.*name the dtype/],
  [{ descr: "'>u2'", data: Int16Array.of(0, 0, 0, 0, 0, -1) }, { dtype: 'i16' }, 'InvariantError', /65535/],
  [{}, { dtype: 'f32' }, 'MismatchError', /int16.*convert/],
  [{}, { channelAxis: 2 }, 'ParameterError', /channelAxis is 2/],
  [{}, { sampleRate: undefined }, 'ParameterError', /sampleRate/],
])('%j with %j is a %s', (change, options, tag, message) => {
  expectFailure(() => open({ ...SIX, ...change }, { channelAxis: 0, ...options }), tag, message)
})

test('other files and other things are told apart', () => {
  const read = (bytes) => () => AudioSamples.fromNpy(bytes, { sampleRate: 1, channelAxis: 0 })
  expectFailure(read(Buffer.from('PK\x03\x04')), 'UnsupportedError', /npz/)
  expectFailure(read('take.npy'), 'ParameterError', /bytes is 'take.npy'/)
  const file = npyFile(SIX)
  for (let length = 0; length < file.length; length++) expectFailure(read(file.subarray(0, length)), 'FormatError')
})
