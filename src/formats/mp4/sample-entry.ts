// The codec of an MP4 track, from its sample entry.
import type { Warn } from '../../checks/warnings.js'
import { MAX_CHANNELS } from '../../checks/limits.js'
import type { PcmFormat } from '../../dsp/pcm/format.js'
import { readChannelLayout } from '../aiff/channel-layout.js'
import { asciiBytes, joinBytes, littleEndian } from '../bytes/binary.js'
import { failEncrypted } from '../media/choosing.js'
import type { CodecDescription } from '../media/codecs/description.js'
import { Box } from './boxes.js'

const ENCRYPTED = ['enca', 'drms', 'aavd']
/** The codecs that an elementary stream descriptor names by number. */
const OBJECT_TYPES: Readonly<Record<number, string>> = {
  0x40: 'aac',
  0x66: 'aac',
  0x67: 'aac',
  0x68: 'aac',
  0x69: 'mp3',
  0x6b: 'mp3',
  0xa5: 'ac3',
  0xa9: 'dts',
  0xdd: 'vorbis',
  0xe1: 'qcelp',
}
const NAMES = new Map([
  ['.mp3', 'mp3'],
  ['.mp2', 'mp3'],
  ['ms\0U', 'mp3'],
  ['ac-3', 'ac3'],
  ['ec-3', 'eac3'],
  ['samr', 'amr_nb'],
  ['sawb', 'amr_wb'],
])
/** The bytes of an entry's own fields, in QuickTime's three versions. */
const FIELD_BYTES = [28, 44, 64]

/** The content of the descriptor at `at`, if it has this tag. */
function descriptorAt(bytes: Uint8Array | undefined, at: number, tag: number): Uint8Array | undefined {
  if (bytes?.[at] !== tag) return undefined
  let size = 0
  for (let count = 0, isMore = true; isMore && count < 4; count++) {
    size = 128 * size + (bytes[++at] & 0x7f)
    isMore = bytes[at] >= 0x80
  }
  return bytes.subarray(at + 1, at + 1 + size)
}

function readStreamDescriptor({ bytes }: Box): Pick<CodecDescription, 'encoding' | 'header'> {
  const stream = descriptorAt(bytes, 4, 3) ?? new Uint8Array(3)
  let at = stream[2] & 0x80 ? 5 : 3
  if (stream[2] & 0x40) at += 1 + stream[at]
  if (stream[2] & 0x20) at += 2
  const decoder = descriptorAt(stream, at, 4)
  return { encoding: OBJECT_TYPES[decoder?.[0] ?? 0] ?? 'mp4a', header: descriptorAt(decoder, 13, 5) }
}

/** The dOps box holds the fields of an OpusHead, with their bytes the other way round. */
function opusHeadOf(box: Box): Uint8Array {
  const fields = [littleEndian(box.uint(2, 2), 2), littleEndian(box.uint(4), 4), littleEndian(box.uint(8, 2), 2)]
  return joinBytes([asciiBytes('OpusHead'), [1, box.uint(1, 1)], ...fields, box.bytes.subarray(10)])
}

function pcmOf(entry: Box, version: number, find: (type: string) => Box | undefined): PcmFormat | undefined {
  const { type } = entry
  const width = (version === 2 ? entry.uint(48) : entry.uint(18, 2)) / 8
  const bigEndian = find('enda')?.uint(0, 2) !== 1
  if (type === 'twos' || type === 'sowt') return { kind: 'signed', width, bigEndian: type === 'twos' }
  if (type === 'raw ' || type === 'NONE') return { kind: width === 1 ? 'unsigned' : 'signed', width, bigEndian: true }
  if (type === 'alaw' || type === 'ulaw') return { kind: type === 'alaw' ? 'alaw' : 'mulaw', width: 1, bigEndian }
  if (/^(in24|in32|fl32|fl64)$/.test(type)) {
    return { kind: type[0] === 'f' ? 'float' : 'signed', width: Number(type.slice(2)) / 8, bigEndian }
  }
  const config = type === 'ipcm' || type === 'fpcm' ? find('pcmC') : undefined
  if (config)
    return {
      kind: type === 'fpcm' ? 'float' : 'signed',
      width: config.uint(5, 1) / 8,
      bigEndian: !(config.uint(4, 1) & 1),
    }
  const isPacked = type === 'lpcm' && version === 2 && entry.uint(56) === width * entry.uint(40)
  const flags = entry.uint(52)
  return isPacked
    ? { kind: flags & 1 ? 'float' : flags & 4 ? 'signed' : 'unsigned', width, bigEndian: (flags & 2) > 0 }
    : undefined
}

function isKnown({ kind, width }: PcmFormat): boolean {
  return (kind === 'float' ? [4, 8] : kind === 'signed' ? [1, 2, 3, 4] : [1]).includes(width)
}

function sampleRateOf(entry: Box, version: number, timescale: number): number {
  if (version === 2 && entry.bytes.length >= FIELD_BYTES[2]) {
    return Math.round(new DataView(entry.bytes.buffer, entry.bytes.byteOffset).getFloat64(32))
  }
  // The field holds only 16 bits, so a higher rate is cut, halved or left out. The track's clock then has it.
  const stated = entry.uint(24, 2)
  const isCut = timescale > 0xffff && (stated === timescale % 0x1_0000 || stated <= 1)
  return stated === 0 || isCut ? timescale : stated
}

/** `table` is the stsd box. */
export function describeCodec(table: Box, entry: Box, timescale: number, warn: Warn): CodecDescription {
  if (ENCRYPTED.includes(entry.type)) failEncrypted('MP4')
  // In a table of version 1, an entry of version 1 is ISO's and has no more fields.
  const version = table.version === 0 ? entry.uint(8, 2) : 0
  const children = entry.from(FIELD_BYTES[version] ?? FIELD_BYTES[0])
  const find = (type: string): Box | undefined => children.find(type) ?? children.find('wave', type)
  const sampleRate = find('srat')?.uint(4) ?? sampleRateOf(entry, version, timescale)
  const channelCount = version === 2 ? entry.uint(40) : entry.uint(16, 2)
  const stated = { sampleRate, channelCount }
  const pcm = pcmOf(entry, version, find)
  if (pcm && isKnown(pcm)) {
    const labels = channelCount > 0 && channelCount <= MAX_CHANNELS ? find('chan')?.bytes.subarray(4) : undefined
    return { ...stated, encoding: 'pcm', pcm, layout: labels && readChannelLayout(labels, channelCount, warn) }
  }
  const empty = new Box()
  switch (entry.type) {
    case 'mp4a':
      return { ...stated, ...readStreamDescriptor(find('esds') ?? empty) }
    case 'Opus':
      return { ...stated, encoding: 'opus', header: opusHeadOf(find('dOps') ?? empty) }
    case 'fLaC':
      return {
        ...stated,
        encoding: 'flac',
        header: joinBytes([asciiBytes('fLaC'), (find('dfLa') ?? empty).from(4).bytes]),
      }
    case 'alac':
      return { ...stated, encoding: 'alac', header: find('alac')?.from(4).bytes }
    default:
      return { ...stated, encoding: NAMES.get(entry.type) ?? entry.type.replace(/[^!-~]/g, '') }
  }
}
