// NIST SPHERE, the format of TIMIT and many other speech corpora.
import { describe } from '../../base/describe.js'
import { defaultLayout } from '../../value/layout.js'
import { asciiAt } from '../bytes/binary.js'
import { countFrames, pcmCoding, type Coding, type ForeignCoding } from '../chunks/coding.js'
import { failDamaged, type Container } from '../chunks/container.js'
import type { FileSignature } from '../chunks/dialect.js'
import { checkStatedChannels, checkStatedRate } from '../chunks/header-checks.js'
import { bytesAt, type ParseContext, type Parser } from '../chunks/parser.js'
import { PlainData } from '../chunks/plain-data.js'
import { fieldOf, readSphereHeader, readSphereMetadata, type SphereHeader } from './header.js'

const SIGNATURE: FileSignature = { pattern: /^NIST_1A\n[ \d]{7}\n/, length: 16, anchor: [0x4e, 0] }
const SHORTEN_MARK = 'ajkg'
const MAX_WIDTH = 8

function foreign(encoding: string): ForeignCoding {
  return { encoding: encoding.replace(/[^ -~]/g, '?'), isForeign: true }
}

function numberOf(header: SphereHeader, name: string): number | undefined {
  const text = fieldOf(header, name)
  if (text === undefined) return undefined
  if (!/^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(text) || Number.isNaN(Number(text)))
    failDamaged(`the header's ${name} is ${describe(text)}, and must be a number`)
  return Number(text)
}

function lacks(name: string): never {
  return failDamaged(`the SPHERE header has no ${name}`)
}

function codingOf(header: SphereHeader, channelCount: number, context: ParseContext): Coding | ForeignCoding {
  const order = fieldOf(header, 'sample_byte_format')?.toLowerCase()
  // The oldest files name mu-law as a byte format, and no coding.
  const name = fieldOf(header, 'sample_coding')?.toLowerCase() ?? (order === 'mu-law' ? order : 'pcm')
  const compression = /shorten|wavpack|shortpack/.exec(`${name} ${order}`)
  if (compression) return foreign(compression[0])
  if (channelCount > 1 && /^false$/i.test(fieldOf(header, 'channels_interleaved') ?? ''))
    return foreign(`planar ${name}`)
  const law = /^(a|m?u)-?law$/.exec(name)
  const width = numberOf(header, 'sample_n_bytes') ?? (law ? 1 : lacks('sample_n_bytes'))
  if (!Number.isInteger(width) || width < 1 || width > MAX_WIDTH)
    failDamaged(`the header gives ${width} bytes per sample`)
  if (law) {
    if (width !== 1) context.warn(`the header gives ${width} bytes per sample, but ${name} has 1; that was used`)
    return pcmCoding({ kind: law[1] === 'a' ? 'alaw' : 'mulaw', width: 1, bigEndian: false }, 8, channelCount, context)
  }
  const isFloat = /^(float|double|real)$/.test(name) && (width === 4 || width === 8)
  if (name !== 'pcm' && !isFloat) return foreign(name)
  if (width > 1 && order === undefined) context.warn('the header gives no byte order; little-endian was assumed')
  // SoX and libsndfile write '01' and '10' for any width.
  const bigEndian = order !== undefined && order.length > 1 && '76543210'.endsWith(order)
  const isKnown = width === 1 || order === undefined || bigEndian || (order.length > 1 && '01234567'.startsWith(order))
  if (!isKnown) return foreign(`pcm with the byte order ${order}`)
  return pcmCoding({ kind: isFloat ? 'float' : 'signed', width, bigEndian }, 8 * width, channelCount, context)
}

export function* parseSphere(context: ParseContext): Parser<Container> {
  const { warn } = context
  const header = yield* readSphereHeader(context)
  const dataStart = context.start + header.byteLength
  const sampleRate = checkStatedRate(numberOf(header, 'sample_rate') ?? lacks('sample_rate'), warn)
  const channels = numberOf(header, 'channel_count')
  if (channels === undefined) warn('the header gives no channel_count; one channel was assumed')
  const channelCount = checkStatedChannels(channels ?? 1)
  const stated = numberOf(header, 'sample_count')
  if (stated !== undefined && !(Number.isSafeInteger(stated) && stated >= 0))
    failDamaged(`the header gives ${stated} frames`)
  // A file may be compressed though its header does not say so.
  const isShortened = asciiAt(yield* bytesAt(dataStart, SHORTEN_MARK.length), 0, SHORTEN_MARK.length) === SHORTEN_MARK
  const coding = isShortened ? foreign('shorten') : codingOf(header, channelCount, context)
  const statedBytes = 'isForeign' in coding || stated === undefined ? undefined : stated * coding.blockBytes
  const data = new PlainData(dataStart, statedBytes, SIGNATURE, context)
  return {
    format: 'sphere',
    coding,
    sampleRate,
    layout: defaultLayout(channelCount, 'interleaved'),
    dataStart,
    statedFrameCount: stated || undefined,
    *measure() {
      return 'isForeign' in coding ? (stated ?? 0) : countFrames(coding, yield* data.measure(), context)
    },
    nextFile: () => data.nextFile,
    metadata: (leading) =>
      readSphereMetadata(header, 'isForeign' in coding ? undefined : coding.bitDepth, leading, warn),
  }
}
