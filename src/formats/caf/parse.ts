// Apple's Core Audio Format.
import { fail } from '../../base/errors.js'
import { openChannelLayout } from '../aiff/channel-layout.js'
import { uintAt } from '../bytes/binary.js'
import { countFrames } from '../chunks/coding.js'
import type { Container } from '../chunks/container.js'
import { printableIdAt, type Dialect } from '../chunks/dialect.js'
import { openChunks } from '../chunks/open-chunks.js'
import { bytesAt, type ParseContext, type Parser } from '../chunks/parser.js'
import { ChunkWalker } from '../chunks/walker.js'
import { cafCoding, parseDescription, type Description } from './description.js'
import { METADATA_IDS, readCafMetadata } from './metadata.js'

const FILE_HEADER_BYTES = 8
/** A count of edits comes before the samples. */
const EDIT_COUNT_BYTES = 4
/** A size of -1, as it is read here. It means that the samples run to the end of the file. */
const UNKNOWN_SIZE = 2 ** 64
const PROBE_BYTES = 1 << 17
const OTHER_IDS = ['chan', 'pakt', 'kuki', 'free', 'peak', 'ovvw', 'edct', 'midi', 'umid', 'uuid']

const DIALECT: Dialect = {
  headerBytes: 12,
  alignment: 1,
  mayPadToEven: true,
  bigEndian: true,
  formatId: 'desc',
  dataId: 'data',
  knownIds: new Set(['desc', 'data', ...METADATA_IDS, ...OTHER_IDS]),
  metadataIds: new Set(METADATA_IDS),
  // eslint-disable-next-line no-control-regex
  signature: { pattern: /^caff\0\x01\0\0desc/, length: 12, anchor: [0x63, 0] },
  idAt: printableIdAt,
  sizeAt: (bytes, at) => uintAt(bytes, at + 4, 8, true),
}

/** The length of a codec that is not built in: from its packet table, or else from the size of its packets. */
function foreignLength({ packetBytes, packetFrames }: Description, byteCount: number, table?: Uint8Array): number {
  const stated = table ? uintAt(table, 8, 8, true) : 0
  if (stated > 0 && Number.isSafeInteger(stated)) return stated
  return packetBytes > 0 ? Math.floor(byteCount / packetBytes) * packetFrames : 0
}

export function* parseCaf(context: ParseContext): Parser<Container> {
  const { start, warn } = context
  const walker = new ChunkWalker(DIALECT, context, start + FILE_HEADER_BYTES, ['chan', 'pakt'])
  const chunks = yield* openChunks(walker, (found) => ({ data: found, fileEnd: Infinity }))
  const version = uintAt(yield* bytesAt(start + 4, 2), 0, 2, true)
  if (version !== 1)
    fail('UnsupportedError', `the CAF file has version ${version}, and only 1 is known; convert it to WAV`)
  const { data } = chunks
  const description = parseDescription(chunks.format, context)
  const dataStart = data.start + EDIT_COUNT_BYTES
  const statedBytes = Math.max(0, data.size - EDIT_COUNT_BYTES)
  const probe = (): Parser<Uint8Array> => bytesAt(dataStart, Math.min(statedBytes || Infinity, PROBE_BYTES))
  const coding = yield* cafCoding(description, probe, context)
  const frameBytes = 'isForeign' in coding ? 1 : coding.blockBytes
  const isOpenEnded = data.size === UNKNOWN_SIZE
  const { layout, findEnd } = yield* openChannelLayout(walker, 'chan', description.channelCount, () =>
    chunks.findEnd({ start: dataStart, frameBytes, isOpenEnded }),
  )
  const isStated = !('isForeign' in coding) && statedBytes > 0 && Number.isSafeInteger(statedBytes)
  return {
    format: 'caf',
    coding,
    sampleRate: description.sampleRate,
    layout,
    dataStart,
    statedFrameCount: isStated ? coding.framesIn(statedBytes) : undefined,
    *measure() {
      const byteCount = Math.max(0, (yield* findEnd()) - dataStart)
      const table = walker.body('pakt')
      if ('isForeign' in coding) return foreignLength(description, byteCount, table)
      if (table?.subarray(16, 24).some(Boolean))
        warn("the 'pakt' chunk marks frames at the ends as padding, which PCM does not need; they were kept")
      return countFrames(coding, byteCount, context)
    },
    nextFile: () => walker.nextFile,
    metadata: (leading) => readCafMetadata(walker, leading),
  }
}
