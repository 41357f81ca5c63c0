// AIFF 1.3 and AIFF-C.
import { createIma4Decoder, IMA4_PACKET_BYTES, IMA4_PACKET_FRAMES } from '../../dsp/pcm/adpcm.js'
import type { PcmFormat } from '../../dsp/pcm/format.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { adpcmCoding, countFrames, pcmCoding, type Coding, type ForeignCoding } from '../chunks/coding.js'
import { failDamaged, type Container } from '../chunks/container.js'
import { isPlaceholder } from '../chunks/data-extent.js'
import { iffDialect } from '../chunks/dialect.js'
import { checkStatedChannels, checkStatedRate } from '../chunks/header-checks.js'
import { openChunks } from '../chunks/open-chunks.js'
import { bytesAt, type ParseContext, type Parser } from '../chunks/parser.js'
import { ChunkWalker } from '../chunks/walker.js'
import { openChannelLayout } from './channel-layout.js'
import { readExtendedFloat } from './extended-float.js'
import { readAiffMetadata, TEXT_NAMES } from './metadata.js'

const COMMON_BYTES = 18
/** The offset and the block size that come before the samples. */
const SOUND_HEADER_BYTES = 8
const MAX_PADDING_BYTES = 1 << 16

const DIALECT = iffDialect(
  true,
  { pattern: /^FORM[^]{4}AIF[FC]/, length: 12, anchor: [0x41, 8] },
  {
    format: 'COMM',
    data: 'SSND',
    metadata: [...Object.keys(TEXT_NAMES), 'MARK', 'COMT', 'INST', 'ID3 ', 'id3 '],
    other: ['FVER', 'CHAN', 'APPL', 'MIDI', 'AESD', 'PEAK', 'FLLR', 'LGWV', 'basc', 'trns', 'cate', 'hash'],
  },
)

/** PCM formats by lower-case compression type. Where `width` is absent, the header's sample size gives it. */
const PCM_TYPES: Readonly<Record<string, Omit<PcmFormat, 'width'> & { width?: number }>> = {
  none: { kind: 'signed', bigEndian: true },
  twos: { kind: 'signed', bigEndian: true },
  sowt: { kind: 'signed', bigEndian: false },
  'raw ': { kind: 'unsigned', bigEndian: true },
  in24: { kind: 'signed', bigEndian: true, width: 3 },
  in32: { kind: 'signed', bigEndian: true, width: 4 },
  '42ni': { kind: 'signed', bigEndian: false, width: 3 },
  '42n1': { kind: 'signed', bigEndian: false, width: 3 },
  '23ni': { kind: 'signed', bigEndian: false, width: 4 },
  fl32: { kind: 'float', bigEndian: true, width: 4 },
  fl64: { kind: 'float', bigEndian: true, width: 8 },
  alaw: { kind: 'alaw', bigEndian: true, width: 1 },
  ulaw: { kind: 'mulaw', bigEndian: true, width: 1 },
}

function codingOf(
  common: Uint8Array,
  isAifc: boolean,
  channelCount: number,
  context: ParseContext,
): Coding | ForeignCoding {
  const named = asciiAt(common, COMMON_BYTES, 4)
  const isNamed = named.length === 4 && named !== '\0\0\0\0' && (isAifc || named.toLowerCase() in PCM_TYPES)
  const type = isNamed ? named.toLowerCase() : 'none'
  if (type === 'ima4') {
    const shape = { blockBytes: IMA4_PACKET_BYTES * channelCount, blockFrames: IMA4_PACKET_FRAMES, isStateful: true }
    const decodeBlock = createIma4Decoder(channelCount)
    return adpcmCoding({ ...shape, encoding: 'ima4-adpcm', channelCount, framesInPart: () => 0, decodeBlock }, context)
  }
  if (!(type in PCM_TYPES)) return { encoding: named.replace(/[^ -~]/g, '?').trim() || 'unknown', isForeign: true }
  const { width, ...format } = PCM_TYPES[type]
  const bits = width === undefined ? uintAt(common, 6, 2, true) : 8 * width
  if (width === undefined && (bits < 1 || bits > 32))
    failDamaged(`the header gives ${bits} bits per sample, and AIFF has 1 to 32`)
  return pcmCoding({ ...format, width: Math.ceil(bits / 8) }, bits, channelCount, context)
}

export function* parseAiff(context: ParseContext): Parser<Container> {
  const { start, warn } = context
  const head = yield* bytesAt(start, 12)
  const walker = new ChunkWalker(DIALECT, context, start + 12, ['CHAN'])
  const fileEnd = start + 8 + uintAt(head, 4, 4, true)
  const chunks = yield* openChunks(walker, (found) => ({ data: found, fileEnd }))
  const { format: common, data } = chunks
  if (common.length < COMMON_BYTES) failDamaged(`the 'COMM' chunk has ${common.length} bytes and needs ${COMMON_BYTES}`)
  const channelCount = checkStatedChannels(uintAt(common, 0, 2, true))
  const sampleRate = checkStatedRate(readExtendedFloat(common, 8), warn)
  const coding = codingOf(common, asciiAt(head, 8, 4) === 'AIFC', channelCount, context)
  const soundHeader = yield* bytesAt(data.start, SOUND_HEADER_BYTES)
  const dataStart = data.start + SOUND_HEADER_BYTES + uintAt(soundHeader, 0, 4, true)
  const frameBytes = 'isForeign' in coding ? 1 : coding.blockBytes
  const statedBlocks = uintAt(common, 2, 4, true)
  const stated = statedBlocks * ('isForeign' in coding ? 1 : coding.blockFrames)
  const statedEnd = dataStart + statedBlocks * frameBytes
  const isConfirmed = statedEnd === data.start + data.size && !isPlaceholder(data.size)
  const { layout, findEnd } = yield* openChannelLayout(walker, 'CHAN', channelCount, () =>
    chunks.findEnd({ start: dataStart, frameBytes, isConfirmed }),
  )
  return {
    format: 'aiff',
    coding,
    sampleRate,
    layout,
    dataStart,
    statedFrameCount: stated === 0 || isPlaceholder(data.size) ? undefined : stated,
    *measure() {
      const end = yield* findEnd()
      if ('isForeign' in coding) return stated
      const byteCount = Math.max(0, end - dataStart)
      // The chunk's size may include its pad byte, or the padding of its last block.
      const spare = end - statedEnd
      const padding = Math.max((statedEnd - dataStart) % 2, uintAt(soundHeader, 4, 4, true) - 1)
      if (stated > 0 && spare >= 0 && spare <= Math.min(padding, MAX_PADDING_BYTES)) return stated
      const frameCount = countFrames(coding, byteCount, context)
      if (frameCount !== stated && frameCount > 0 && end === data.start + data.size && coding.blockFrames === 1) {
        warn(`the header gives ${stated} frames but the 'SSND' chunk holds ${frameCount}; those were read`)
      }
      return frameCount
    },
    nextFile: () => walker.nextFile,
    metadata: (leading) => readAiffMetadata(walker, leading),
  }
}
