// Builds compressed files by code, with checksums worked out here bit by bit.
import { AudioSamples, read } from 'audio-samples'
import { expect } from 'vitest'
import { expectRejection, randomLevels } from '../../support/audio.js'

export const join = (...parts) =>
  new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part, typeof part === 'string' ? 'latin1' : undefined))))
export const le = (value, width) =>
  Array.from({ length: width }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 255n))
export const be = (value, width) => le(value, width).reverse()
export const flipped = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 0x10 : byte))
export const noiseBytes = (length, seed = 1) =>
  Uint8Array.from(randomLevels(length, seed), (level) => (level + 1) * 128)

export function slowCrc(bytes, width, polynomial, initial = 0) {
  let crc = initial << (32 - width)
  for (const byte of bytes) {
    crc ^= byte << 24
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << (32 - width) : 0)
  }
  return crc >>> (32 - width)
}

/** Each channel is a rising tone of its own, so that a shift in time or a swap of channels shows. */
export function sweeps({ frames, channels = 1, sampleRate = 44_100, layout = undefined }) {
  const plane = (_, channel) =>
    Float32Array.from({ length: frames }, (_, i) => 0.4 * Math.sin(0.03 * (channel + 1) * i * (1 + (0.2 * i) / frames)))
  return AudioSamples.fromChannels(Array.from({ length: channels }, plane), { sampleRate, layout })
}

/** The least signal-to-error ratio among the channels, in dB. */
export function closenessDb(got, wanted) {
  expect([got.frameCount, got.channelCount, got.sampleRate]).toEqual([
    wanted.frameCount,
    wanted.channelCount,
    wanted.sampleRate,
  ])
  const planes = got.convert('f64').toChannels()
  const ratios = wanted
    .convert('f64')
    .toChannels()
    .map((plane, channel) => {
      const error = plane.reduce((sum, x, i) => sum + (x - planes[channel][i]) ** 2, 0)
      return 10 * Math.log10(plane.reduce((sum, x) => sum + x * x, 0) / error)
    })
  return Math.min(...ratios)
}

export async function* inPieces(bytes, length) {
  for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length)
}

export const readStrictly = (source, options = {}) => read(source, { strict: true, ...options })

/** Reads a file that must give a matching warning, and a FormatError under `strict`. */
export async function readDamaged(source, pattern, options = {}) {
  await expectRejection(readStrictly(source, options), 'FormatError')
  const warnings = []
  const audio = await read(source, { ...options, onWarning: (message) => warnings.push(message) })
  expect(warnings.join('\n')).toMatch(pattern)
  return audio
}

export const id3v1 = (title) => join('TAG', title.padEnd(125, '\0'))

export function id3v2(title, padding = []) {
  const body = join('TIT2', be(title.length + 1, 4), [0, 0, 0], title, padding)
  return join(
    'ID3',
    [3, 0, 0],
    [21, 14, 7, 0].map((shift) => (body.length >> shift) & 0x7f),
    body,
  )
}

export function apeTag(items, hasHeader = true) {
  const item = ([name, value]) => join(le(value.length, 4), le(typeof value === 'string' ? 0 : 2, 4), name, [0], value)
  const body = join(...Object.entries(items).map(item))
  const end = (flags) =>
    join('APETAGEX', ...[2000, body.length + 32, Object.keys(items).length, flags, 0, 0].map((n) => le(n, 4)))
  return hasHeader ? join(end(0xa000_0000), body, end(0x8000_0000)) : join(body, end(0))
}

/** Takes `[value, width]` pairs, most significant bit first. */
function packBits(fields) {
  const text = fields
    .map(([value, width]) => BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, '0'))
    .join('')
  return text.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2))
}

export const verbatim = (samples, bits) => [[2, 8], ...samples.map((sample) => [sample, bits])]

/** A frame that takes its rate and depth from STREAMINFO. `subframes` are lists of bit fields. */
export function flacFrame({ number = 0, length, subframes, assignment = subframes.length - 1, isVariable = false }) {
  const coded = Buffer.from(String.fromCodePoint(number))
  const head = join([0xff, isVariable ? 0xf9 : 0xf8, 0x70, assignment << 4], coded, be(length - 1, 2))
  const frame = join(head, [slowCrc(head, 8, 7)], packBits(subframes.flat()))
  return join(frame, be(slowCrc(frame, 16, 0x8005), 2))
}

export function flacHead({ bits = 16, channels = 1, frames = 0, md5 = new Uint8Array(16) } = {}) {
  const fields = [
    [16, 16],
    [65_535, 16],
    [0, 48],
    [8000, 20],
    [channels - 1, 3],
    [bits - 1, 5],
    [frames, 36],
  ]
  return join('fLaC', [0x80, 0, 0, 34], packBits(fields), md5)
}

export function oggPage({ flags = 0, granule = 0, serial = 1, sequence, packets }) {
  const lacing = packets.flatMap(({ length }) => [...Array(Math.floor(length / 255)).fill(255), length % 255])
  return sealed(
    join(
      'OggS',
      [0, flags],
      le(granule, 8),
      le(serial, 4),
      le(sequence, 4),
      le(0, 4),
      [lacing.length],
      lacing,
      ...packets,
    ),
  )
}

/** The page with its CRC made right. */
export function sealed(page) {
  const copy = page.slice().fill(0, 22, 26)
  copy.set(le(slowCrc(copy, 32, 0x04c1_1db7), 4), 22)
  return copy
}

/** Cuts a file at each capture pattern. */
export function oggPages(bytes) {
  return Buffer.from(bytes)
    .toString('latin1')
    .split(/(?=OggS)/)
    .map((text) => join(text))
}

/** Pages of five 20 ms packets. Any bytes are a valid CELT frame, and decode to noise. */
export function opusPages({
  pages = 4,
  preSkip = 312,
  trim = 100,
  gain = 0,
  origin = 0,
  serial = 1,
  mapping = [0],
  channels = 1,
} = {}) {
  const head = join('OpusHead', [1, channels], le(preSkip, 2), le(16_000, 4), le(gain, 2), mapping)
  const tags = join('OpusTags', le(0, 4), le(1, 4), le(11, 4), 'TITLE=Noise')
  const audio = Array.from({ length: pages }, (_, i) => ({
    flags: i === pages - 1 ? 4 : 0,
    granule: origin + 4800 * (i + 1) - (i === pages - 1 ? trim : 0),
    packets: [0, 1, 2, 3, 4].map((j) => join([0xf8], noiseBytes(12, 5 * i + j + 1))),
  }))
  return [{ flags: 2, packets: [head] }, { packets: [tags] }, ...audio].map((page, sequence) =>
    oggPage({ ...page, serial, sequence }),
  )
}

/** The frames of a constant-bitrate file at 48 kHz, where all are of one length. */
export function mp3Frames(bytes, bitrate) {
  return Array.from({ length: bytes.length / (3 * bitrate) }, (_, i) =>
    bytes.slice(3 * bitrate * i, 3 * bitrate * (i + 1)),
  )
}
