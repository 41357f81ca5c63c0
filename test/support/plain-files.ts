// Builds CAF, AU and SPHERE files byte by byte, with none of the library's code.
import { be, bytesOf, le } from './chunks.js'

export function float(width, value, isLittle = false) {
  const bytes = Buffer.alloc(width)
  if (width === 4) bytes.writeFloatBE(value)
  else bytes.writeDoubleBE(value)
  return isLittle ? bytes.reverse() : bytes
}

export const cafChunk = (id, body, size = body.length) => bytesOf(id, be(8, size), body)
export const cafData = (samples, size = 4 + samples.length) => cafChunk('data', bytesOf(be(4, 0), samples), size)
export const cafInfo = (...texts) =>
  cafChunk('info', bytesOf(be(4, texts.length / 2), Buffer.from(`${texts.join('\0')}\0`)))
export const cafMarker = (frame, id) => bytesOf(be(4, 0), float(8, frame), be(4, id, 0, 0, 0))

export function caf({ rate = 8000, id = 'lpcm', flags = 0, channels = 1, bits = 16, ...rest } = {}, ...chunks) {
  const { packetBytes = channels * Math.ceil(bits / 8), packetFrames = 1 } = rest
  const description = bytesOf(float(8, rate), id, be(4, flags, packetBytes, packetFrames, channels, bits))
  return bytesOf('caff', be(2, 1, 0), cafChunk('desc', description), ...chunks)
}

/** Markers, a named region, and a region that the instrument loops. */
export const cafPositions = [
  cafChunk('strg', bytesOf(be(4, 2, 7), be(8, 0), be(4, 8), be(8, 4), 'One\0Verse\0')),
  cafChunk('mark', bytesOf(be(4, 0, 2), cafMarker(1, 7), cafMarker(3, 0))),
  cafChunk(
    'regn',
    bytesOf(be(4, 0, 2, 8, 0, 2), cafMarker(0, 0), cafMarker(2, 0), be(4, 9, 7, 2), cafMarker(1, 0), cafMarker(4, 0)),
  ),
  cafChunk('inst', bytesOf(float(4, 60.25), [0, 127, 0, 127], float(4, 0), be(4, 0, 9, 0, 0))),
]

export function au(samples, { encoding = 3, rate = 8000, channels = 1, note = '', isLittle = false, ...rest } = {}) {
  const { size = samples.length, offset = 24 + note.length } = rest
  const fields = (isLittle ? le : be)(4, offset, size, encoding, rate, channels)
  return bytesOf(isLittle ? 'dns.' : '.snd', fields, note, samples)
}

/** A field that is `undefined` is left out. `lines` are added as they are. */
export function sphere(samples, fields = {}, { lines = [], size = 1024 } = {}) {
  const all = {
    channel_count: 1,
    sample_rate: 8000,
    sample_n_bytes: 2,
    sample_byte_format: '01',
    sample_count: samples.length / ((fields.sample_n_bytes ?? 2) * (fields.channel_count ?? 1)),
    ...fields,
  }
  const typeOf = (value) => (typeof value === 'string' ? `s${value.length}` : Number.isInteger(value) ? 'i' : 'r')
  const stated = Object.entries(all)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name} -${typeOf(value)} ${value}`)
  return bytesOf(
    ['NIST_1A', String(size).padStart(7), ...stated, ...lines, 'end_head\n'].join('\n').padEnd(size),
    samples,
  )
}
