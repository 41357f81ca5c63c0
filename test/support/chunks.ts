// Builds WAV, W64 and AIFF files byte by byte, with none of the library's code.
import { info, read } from 'audio-samples'
import { expect } from 'vitest'

export const bytesOf = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))))

/** Whole numbers of `width` bytes each. */
export const le = (width, ...values) =>
  Buffer.from(
    values.flatMap((value) =>
      Array.from({ length: width }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 0xffn)),
    ),
  )
export const be = (width, ...values) => bytesOf(...values.map((value) => le(width, value).reverse()))

export function chunk(id, body, { size = body.length, pad = body.length % 2 === 1, int = le } = {}) {
  return bytesOf(id, int(4, size), body, pad ? [0] : [])
}

export function riff(chunks, { magic = 'RIFF', form = 'WAVE', size, int = le } = {}) {
  const body = bytesOf(form, ...chunks)
  return bytesOf(magic, int(4, size ?? body.length), body)
}

export const GUID_END = Buffer.from('00001000800000aa00389b71', 'hex')

/** The body of a `fmt ` chunk. It is extensible if there is a `mask`. */
export function fmtBody({
  tag = 1,
  channels = 1,
  rate = 8000,
  bits = 16,
  align,
  mask,
  valid = bits,
  guid,
  extra = [],
  int = le,
} = {}) {
  const blockAlign = align ?? channels * Math.ceil(bits / 8)
  const extension =
    mask === undefined ? [] : bytesOf(int(2, 22, valid), int(4, mask), guid ?? bytesOf(int(4, tag), GUID_END))
  const start = int(2, mask === undefined ? tag : 0xfffe, channels)
  return bytesOf(start, int(4, rate, rate * blockAlign), int(2, blockAlign, bits), extension, extra)
}

export const fmt = (options = {}) => chunk('fmt ', fmtBody(options), { int: options.int })
export const wav = (options, data, ...rest) => riff([fmt(options), chunk('data', data), ...rest])
export const list = (type, ...entries) => chunk('LIST', bytesOf(type, ...entries))

const W64_END = Buffer.from('f3acd3118cd100c04f8edb8a', 'hex')

export const w64Chunk = (id, body, size = 24 + body.length) =>
  bytesOf(id, id.length === 4 ? W64_END : [], le(8, size), body, Buffer.alloc(-body.length & 7))

export function w64(...chunks) {
  const body = bytesOf('wave', W64_END, ...chunks)
  return bytesOf('riff', Buffer.from('2e91cf11a5d628db04c10000', 'hex'), le(8, 24 + body.length), body)
}

export const aiffChunk = (id, body, options) => chunk(id, body, { int: be, ...options })

/** `rate` is the 80-bit float in hexadecimal, 8,000 by default. */
export const comm = ({ channels = 1, frames, bits = 16, rate = '400bfa00000000000000', type }) =>
  aiffChunk(
    'COMM',
    bytesOf(be(2, channels), be(4, frames), be(2, bits), Buffer.from(rate, 'hex'), type ? `${type}\0\0` : ''),
  )

export const ssnd = (data, { offset = 0, blockSize = 0, ...options } = {}) =>
  aiffChunk('SSND', bytesOf(be(4, offset, blockSize), Buffer.alloc(offset, 0x55), data), options)

export const aiff = (chunks, options) => riff(chunks, { magic: 'FORM', form: 'AIFF', int: be, ...options })
export const aifc = (chunks) => aiff(chunks, { form: 'AIFC' })

/** An ID3v2.3 tag of `[id, body]` frames. */
export function id3(frames, { version = 3, flags = 0 } = {}) {
  const body = Array.isArray(frames)
    ? bytesOf(...frames.map(([id, text]) => bytesOf(id, be(4, text.length), [0, 0], text)))
    : frames
  return bytesOf(
    'ID3',
    [version, 0, flags],
    [21, 14, 7, 0].map((shift) => (body.length >> shift) & 0x7f),
    body,
  )
}

export async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
}

/** Reads the bytes whole and as a stream, checks that both agree with each other and with `info`, and gives the result. */
export async function readEveryWay(bytes, options = {}) {
  const [warnings, streamWarnings] = [[], []]
  const audio = await read(bytes, { ...options, onWarning: (message) => warnings.push(message) })
  const size = bytes.length > 10_000 ? 4099 : 3
  const streamed = await read(inPieces(bytes, size), {
    ...options,
    onWarning: (message) => streamWarnings.push(message),
  })
  expect(streamed.equals(audio), `a stream gives ${streamed}, and bytes give ${audio}`).toBe(true)
  expect(streamWarnings.sort()).toEqual(warnings.toSorted())
  const header = await info(bytes)
  expect(await info(inPieces(bytes, size))).toEqual(header)
  expect(header).toMatchObject({
    frameCount: audio.frameCount,
    dtype: audio.dtype,
    layout: audio.layout,
    readable: true,
  })
  return { audio, samples: [...audio.toInterleaved()], warnings, header }
}
