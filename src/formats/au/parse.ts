// Sun and NeXT's AU, in either byte order, and under DEC's mark too.
import type { PcmFormat } from '../../dsp/pcm/format.js'
import { defaultLayout } from '../../value/layout.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { countFrames, pcmCoding, type Coding, type ForeignCoding } from '../chunks/coding.js'
import { failDamaged, type Container } from '../chunks/container.js'
import { isPlaceholder } from '../chunks/data-extent.js'
import type { FileSignature } from '../chunks/dialect.js'
import { checkStatedChannels, checkStatedRate } from '../chunks/header-checks.js'
import { bytesAt, reaches, type ParseContext, type Parser } from '../chunks/parser.js'
import { PlainData } from '../chunks/plain-data.js'
import { MAX_METADATA_BYTES } from '../metadata/limits.js'
import { readAuMetadata } from './metadata.js'

const HEADER_BYTES = 24
const UNKNOWN_SIZE = 0xffff_ffff

/* eslint-disable no-control-regex */
const BIG_ENDIAN: FileSignature = { pattern: /^\.snd\0\0[^]{6}\0\0\0[\x01-\x1b]/, length: 16, anchor: [0x73, 1] }
const LITTLE_ENDIAN: FileSignature = {
  pattern: /^dns\.[^]{2}\0\0[^]{4}[\x01-\x1b]\0\0\0/,
  length: 16,
  anchor: [0x64, 0],
}
/* eslint-enable no-control-regex */

const PCM_ENCODINGS: Readonly<Record<number, Omit<PcmFormat, 'bigEndian'> | undefined>> = {
  1: { kind: 'mulaw', width: 1 },
  2: { kind: 'signed', width: 1 },
  3: { kind: 'signed', width: 2 },
  4: { kind: 'signed', width: 3 },
  5: { kind: 'signed', width: 4 },
  6: { kind: 'float', width: 4 },
  7: { kind: 'float', width: 8 },
  27: { kind: 'alaw', width: 1 },
}

/** Each codec's name, and its bits per sample. */
const FOREIGN_ENCODINGS: Readonly<Record<number, readonly [string, number] | undefined>> = {
  23: ['g721', 4],
  24: ['g722', 4],
  25: ['g723', 3],
  26: ['g723', 5],
  0x3732_3632: ['g726', 2],
}

export function* parseAu(context: ParseContext): Parser<Container> {
  const { start, warn } = context
  const head = yield* bytesAt(start, HEADER_BYTES)
  if (head.length < HEADER_BYTES) failDamaged(`the AU header has ${head.length} bytes and needs ${HEADER_BYTES}`)
  const bigEndian = asciiAt(head, 0, 1) === '.'
  const [offset, size, encoding, rate, channels] = [4, 8, 12, 16, 20].map((at) => uintAt(head, at, 4, bigEndian))
  const channelCount = checkStatedChannels(channels)
  const sampleRate = checkStatedRate(rate, warn)
  if (offset < HEADER_BYTES || offset > MAX_METADATA_BYTES || !(yield* reaches(start + offset)))
    failDamaged(`the header says that the samples begin at byte ${offset}, which is impossible`)
  const annotation = yield* bytesAt(start + HEADER_BYTES, context.wantsMetadata ? offset - HEADER_BYTES : 0)
  const pcm = PCM_ENCODINGS[encoding]
  const [foreignName, foreignBits] = FOREIGN_ENCODINGS[encoding] ?? [`number ${encoding}`, 8]
  const coding: Coding | ForeignCoding = pcm
    ? pcmCoding({ ...pcm, bigEndian }, 8 * pcm.width, channelCount, context)
    : { encoding: foreignName, isForeign: true }
  const statedBytes = size === UNKNOWN_SIZE ? undefined : size
  const data = new PlainData(start + offset, statedBytes, bigEndian ? BIG_ENDIAN : LITTLE_ENDIAN, context)
  return {
    format: 'au',
    coding,
    sampleRate,
    layout: defaultLayout(channelCount, 'interleaved'),
    dataStart: data.start,
    statedFrameCount: 'isForeign' in coding || size === 0 || isPlaceholder(size) ? undefined : coding.framesIn(size),
    *measure() {
      const byteCount = yield* data.measure()
      if ('isForeign' in coding) return Math.floor((8 * byteCount) / (foreignBits * channelCount))
      return countFrames(coding, byteCount, context)
    },
    nextFile: () => data.nextFile,
    metadata: (leading) => readAuMetadata(annotation, leading, warn),
  }
}
