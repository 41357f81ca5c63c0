// Builds Matroska, MP4 and ADTS files by code, from their specifications.
import { read } from 'audio-samples'
import * as S from '../codecs/support.js'

const { join, be } = S

/** 16-bit samples that count up from 1, so that any trim, gap or repeat shows. Packets of 80 are 10 ms at 8 kHz. */
export const counting = (from, to) => Array.from({ length: to - from }, (_, i) => from + i + 1)
export const pcmPackets = (count, frames = 80) =>
  Array.from(
    { length: count },
    (_, i) => new Uint8Array(Int16Array.from(counting(frames * i, frames * (i + 1))).buffer),
  )
export const samplesOf = (audio) => [...audio.channelData(0)]
export const zeros = (length) => Array(length).fill(0)

/** The packets of an Ogg file, with its headers. */
export function oggPackets(bytes) {
  const packets = []
  for (let at = 0, parts = []; at < bytes.length;) {
    const lacing = bytes.subarray(at + 27, at + 27 + bytes[at + 26])
    at += 27 + lacing.length
    for (const length of lacing) {
      parts.push(bytes.subarray(at, (at += length)))
      if (length < 255) packets.push(join(...parts.splice(0)))
    }
  }
  return packets
}

export async function readNoting(source, options = {}) {
  const warnings = []
  return { audio: await read(source, { ...options, onWarning: (text) => warnings.push(text) }), warnings }
}

// Matroska

const idOf = (id) => Buffer.from(id.toString(16), 'hex')
export function element(id, ...parts) {
  const body = join(...parts)
  return join(idOf(id), body.length < 127 ? [0x80 | body.length] : be(0x1000_0000 + body.length, 4), body)
}
export const unsized = (id, ...parts) => join(idOf(id), [1, ...Array(7).fill(255)], ...parts)
export const uint = (id, value, width = 4) => element(id, be(value, width))
const float = (id, value) => element(id, new Uint8Array(Float64Array.of(value).buffer).reverse())
export const xiphSizes = (packets) =>
  packets.slice(0, -1).flatMap(({ length }) => [...Array(Math.floor(length / 255)).fill(255), length % 255])

export function trackEntry({ number = 1, codec = 'A_PCM/INT/LIT', type = 2, header, channels = 1, more = [] } = {}) {
  const audio = element(0xe1, float(0xb5, 8000), uint(0x9f, channels, 1), uint(0x6264, 16, 1))
  const fields = [uint(0xd7, number, 1), uint(0x73c5, number), uint(0x83, type, 1), element(0x86, codec)]
  return element(0xae, ...fields, audio, header ? element(0x63a2, header) : [], ...more)
}

/** `time` is in milliseconds from the cluster's, and `padding` in nanoseconds. */
export function block(bytes, time, { track = 1, flags = 0x80, padding } = {}) {
  const body = join([0x80 | track], be(time, 2), [flags], bytes)
  return padding === undefined ? element(0xa3, body) : element(0xa0, element(0xa1, body), uint(0x75a2, padding))
}

export const cluster = (time, blocks, wrap = element) => wrap(0x1f43b675, uint(0xe7, time), ...blocks)

/** Clusters of five packets, each `step` ms after the last. */
export function clustersOf(packets, { step = 10, wrap = element } = {}) {
  return Array.from({ length: Math.ceil(packets.length / 5) }, (_, i) => {
    const blocks = packets.slice(5 * i, 5 * i + 5).map((packet, j) => block(packet, step * j))
    return cluster(5 * i * step, blocks, wrap)
  })
}

export function matroska(content, { tracks = [trackEntry()], wrap = element, duration } = {}) {
  const info = element(0x1549a966, duration ? float(0x4489, duration) : [])
  const head = element(0x1a45dfa3, element(0x4282, 'webm'))
  return join(head, wrap(0x18538067, info, element(0x1654ae6b, ...tracks), ...content))
}

// MP4

export function box(type, ...parts) {
  const body = join(...parts)
  return join(be(8 + body.length, 4), type, body)
}
export const words = (...values) => values.flatMap((value) => be(value, 4))
const table = (type, rows) => box(type, words(0, rows.length, ...rows.flat()))

export const sampleEntry = (type = 'sowt', ...children) =>
  box(type, zeros(6), be(1, 2), zeros(8), be(1, 2), be(16, 2), zeros(4), be(8000, 2), zeros(2), ...children)

export function aacEntry(header) {
  const decoder = join([0x40, 0x15], zeros(11), [5, header.length], header)
  return sampleEntry('mp4a', box('esds', words(0), [3, decoder.length + 5, 0, 1, 0, 4, decoder.length], decoder))
}

export const item = (type, kind, value, ...more) => box(type, ...more, box('data', words(kind, 0), value))
export const freeItem = (name, text) => item('----', 1, text, box('name', words(0), name))
export const itemList = (...items) => box('meta', words(0), box('ilst', ...items))

/** Chunks of three samples. `edits` are `[milliseconds, start in ticks]`, and `durations` are in ticks. */
export function mp4(packets, options = {}) {
  const { entry = sampleEntry(), timescale = 8000, edits, userData = [], handler = 'soun' } = options
  const { durations = packets.map(() => 80), isIndexFirst = false, isFragmented = false } = options
  const ftyp = box('ftyp', 'M4A ', words(0))
  function moov(dataStart) {
    const chunkCount = Math.ceil(packets.length / 3)
    const offsets = Array.from({ length: chunkCount }, (_, i) => [dataStart + join(...packets.slice(0, 3 * i)).length])
    const samples = box(
      'stbl',
      box('stsd', words(0, 1), entry),
      table(
        'stts',
        durations.map((duration) => [1, duration]),
      ),
      options.shifts
        ? table(
            'ctts',
            options.shifts.map((shift) => [1, shift]),
          )
        : [],
      table('stsc', [[1, 3, 1]]),
      box('stsz', words(0, 0, packets.length, ...packets.map(({ length }) => length))),
      table('stco', offsets),
    )
    const media = box(
      'mdia',
      box('mdhd', words(0, 0, 0, timescale, 0)),
      box('hdlr', words(0, 0), handler),
      box('minf', samples),
    )
    const list = edits
      ? box(
          'edts',
          table(
            'elst',
            edits.map((edit) => [...edit, 0x1_0000]),
          ),
        )
      : []
    const trak = box('trak', box('tkhd', words(1, 0, 0, 1)), list, media)
    const extension = isFragmented ? box('mvex', box('trex', words(0, 1, 1, 80, 0, 0))) : []
    return box('moov', box('mvhd', words(0, 0, 0, 1000, 0)), trak, extension, box('udta', ...userData))
  }
  const mdat = box('mdat', ...packets)
  if (isFragmented) return join(ftyp, moov(0))
  return isIndexFirst
    ? join(ftyp, moov(ftyp.length + moov(0).length + 8), mdat)
    : join(ftyp, mdat, moov(ftyp.length + 8))
}

export function fragment(packets, time) {
  const sizes = packets.map(({ length }) => length)
  const moof = (offset) =>
    box(
      'moof',
      box('mfhd', words(0, 1)),
      box(
        'traf',
        box('tfhd', words(0x2_0000, 1)),
        box('tfdt', words(0, time)),
        box('trun', words(0x201, sizes.length, offset, ...sizes)),
      ),
    )
  return join(moof(moof(0).length + 8), box('mdat', ...packets))
}

/** The first segment, and fragments of five packets. */
export function fragmented(packets, options = {}) {
  const fragments = Array.from({ length: packets.length / 5 }, (_, i) =>
    fragment(packets.slice(5 * i, 5 * i + 5), 400 * i),
  )
  return [mp4([], { ...options, isFragmented: true }), ...fragments]
}

// AAC

/** Low complexity. The rate index 11 is 8 kHz. */
export function adts(packet, { rateIndex = 11, channels = 1 } = {}) {
  const length = packet.length + 7
  return join(
    [0xff, 0xf1, 0x40 | (rateIndex << 2), (channels << 6) | (length >> 11), length >> 3, (length << 5) | 31, 0xfc],
    packet,
  )
}

/** `bytes` is a Buffer. */
export function adtsPackets(bytes) {
  const packets = []
  for (let i = 0; i < bytes.length;)
    packets.push(bytes.subarray(i + 7, (i += (bytes.readUIntBE(i + 3, 3) >> 5) & 0x1fff)))
  return packets
}

/** The packet with a fill element of SBR data, which has no header and so no effect, in front of its end mark. */
export function withSbr(packet) {
  const bits = [...packet].map((byte) => byte.toString(2).padStart(8, '0')).join('')
  const extended = bits.replace(/1110*$/, `110${'0011'}1101${'0'.repeat(20)}111`)
  return Uint8Array.from(extended.match(/.{1,8}/g), (byte) => parseInt(byte.padEnd(8, '0'), 2))
}
