import { AudioSamples } from 'audio-samples'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { anyAudio, audioOfLevels, EDGE_LENGTHS, expectFailure, randomAudio } from '../support/audio.js'
import { le } from '../support/chunks.js'

const { fromBytes } = AudioSamples
const mono = { channels: 1, sampleRate: 8000 }
const FORMATS = [
  's8',
  'u8',
  ...'s16 u16 s24 u24 s32 u32 f32 f64'.split(' ').flatMap((name) => [`${name}le`, `${name}be`]),
]
FORMATS.push(...FORMATS.filter((name) => name.includes('24')).flatMap((name) => [`${name}-low`, `${name}-high`]))

/** One raw sample of the format's dtype as bytes, the slow way. */
function store(raw, format) {
  const bits = parseInt(format.slice(1))
  const value = (bits === 8 ? raw - 128 : raw) + (format[0] === 'u' ? 2 ** (bits - 1) : 0)
  const bytes =
    format[0] === 'f'
      ? Buffer.from((bits === 32 ? Float32Array : Float64Array).of(raw).buffer)
      : le(format.includes('-') ? 4 : bits / 8, format.endsWith('high') ? value * 256 : value)
  return format.includes('be') ? bytes.reverse() : bytes
}

test.each(FORMATS)('%s matches a scalar oracle both ways, across block edges and at an odd offset', (format) => {
  const bits = parseInt(format.slice(1))
  const dtype = bits === 8 ? 'u8' : `${format[0] === 'f' ? 'f' : 'i'}${bits}`
  for (const [frames, channels] of [
    ...EDGE_LENGTHS.slice(0, 13).map((length, i) => [length, 1 + (i % 3)]),
    [4101, 2],
  ]) {
    const audio = randomAudio({ frames, channels, dtype })
    const order = frames % 4 === 3 ? 'planar' : 'interleaved'
    const bytes = Buffer.concat(
      Array.from(order === 'planar' ? audio.toPlanar() : audio.toInterleaved(), (raw) => store(raw, format)),
    )
    expect(Buffer.compare(audio.toBytes({ format, order }), bytes)).toBe(0)
    const back = fromBytes(Buffer.concat([Buffer.of(0), bytes]).subarray(1), {
      format,
      channels,
      sampleRate: 8000,
      order,
    })
    expect([back.equals(audio), back.layout.order]).toEqual([true, order])
  }
})

test("the default format is the dtype's own, and round trips exactly", () => {
  const formats = { u8: 'u8', i16: 's16le', i24: 's24le', i32: 's32le', f32: 'f32le', f64: 'f64le' }
  fc.assert(
    fc.property(anyAudio(), (audio) => {
      const { channelCount: channels, sampleRate, layout } = audio
      return fromBytes(audio.toBytes(), { format: formats[audio.dtype], channels, sampleRate, layout }).equals(audio)
    }),
  )
})

test('the spare byte of 24 bits in four is ignored', () => {
  const bytes = Uint8Array.of(0x12, 0x34, 0x56, 0x78)
  expect(fromBytes(bytes, { ...mono, format: 's24le-low' }).at(0)).toBe(0x563412)
  expect(fromBytes(bytes, { ...mono, format: 's24le-high' }).at(0)).toBe(0x785634)
})

describe.each([
  ['alaw', 32256],
  ['mulaw', 32124],
])('%s', (format, peak) => {
  test('every code comes back, but for the second zero of mu-law', () => {
    const codes = Uint8Array.from({ length: 256 }, (_, code) => code)
    const wanted = codes.map((code) => (format === 'mulaw' && code === 0x7f ? 0xff : code))
    expect(fromBytes(codes, { ...mono, format }).toBytes({ format })).toEqual(wanted)
  })

  test('every 16-bit sample lands within half a step', () => {
    const all = Int16Array.from({ length: 65_536 }, (_, i) => i - 32768)
    const back = fromBytes(AudioSamples.fromMono(all, { sampleRate: 8000 }).toBytes({ format }), {
      ...mono,
      format,
    }).channelData(0)
    const isNear = (sample, i) =>
      Math.abs(back[i] - Math.max(-peak, Math.min(peak, sample))) <= 8 + Math.abs(sample) / 32
    expect(all.every(isNear)).toBe(true)
    expect([back[0], back.at(-1)]).toEqual([-peak, peak])
  })
})

test('cutting a level is never silent', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const loud = audioOfLevels([[1, 2]])
  expect([...loud.toBytes({ format: 's8' })]).toEqual([127, 127])
  loud.toBytes({ format: 's8', onClip: 'ignore' })
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/clipped 1 sample /)]])
  expectFailure(() => loud.toBytes({ format: 's8', onClip: 'error' }), 'InvariantError', /clipped 1 sample /)
})

test.each([
  [new Uint8Array(3), { format: 's16le' }, 'FormatError', /3 bytes.*has 2/],
  [new Uint8Array(0), { format: 's16le' }, 'InvariantError', /no frames/],
  [new Uint8Array(2), { format: 's16' }, 'ParameterError', /'s16'.*le or be/],
  [new Int16Array(2), { format: 's16le' }, 'ParameterError', /fromInterleaved/],
  [
    Float32Array.of(0, NaN).buffer,
    { format: 'f32le', channels: 2, order: 'planar' },
    'InvariantError',
    /frame 0 of channel 1 is NaN/,
  ],
])('bad input %# is refused', (bytes, options, tag, message) => {
  expectFailure(() => fromBytes(bytes, { ...mono, ...options }), tag, message)
})
