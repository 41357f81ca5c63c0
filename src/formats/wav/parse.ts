// RIFF, RIFX, RF64 (EBU Tech 3306), BW64 (ITU-R BS.2088) and Sony Wave64.
import { fail } from '../../base/errors.js'
import { uintAt } from '../bytes/binary.js'
import { countFrames, type Coding } from '../chunks/coding.js'
import type { Container } from '../chunks/container.js'
import { isPlaceholder } from '../chunks/data-extent.js'
import { openChunks } from '../chunks/open-chunks.js'
import { bytesAt, type ParseContext, type Parser } from '../chunks/parser.js'
import { ChunkWalker, type Located } from '../chunks/walker.js'
import { wavCoding } from './codings.js'
import { firstChunkOf, wavDialect, wavFlavour, type WavFlavour } from './dialects.js'
import { parseFormatChunk, type WavFormat } from './format-chunk.js'
import { readWavMetadata } from './read-metadata.js'

export const SEE_DS64 = 0xffff_ffff
const PROBE_BYTES = 1 << 17

export interface WavContainer extends Container {
  readonly wavFormat: WavFormat
  /** The length in a `fact` chunk before the samples, where a stream too has it in time. */
  readonly earlyFact: number | undefined
  /** In place of `measure`: gives the bytes that the data chunk really holds. */
  measureBytes(): Parser<number>
}

/** The sizes that the file claims, taken from the `ds64` chunk where it has one. */
function claimedSizes(
  flavour: WavFlavour,
  head: Uint8Array,
  data: Located,
  walker: ChunkWalker,
): { data: Located; fileEnd: number } {
  const { start, warn } = walker.context
  if (flavour === 'W64') return { data, fileEnd: start + uintAt(head, 16, 8) }
  const riffSize = uintAt(head, 4, 4, flavour === 'RIFX')
  const ds64 = walker.body('ds64')
  if (!ds64 && flavour.endsWith('64')) warn(`the ${flavour} file has no 'ds64' chunk; its 32-bit sizes were used`)
  if (!ds64) return { data, fileEnd: start + 8 + riffSize }
  const longSize = uintAt(ds64, 8, 8)
  const size = data.size === SEE_DS64 || data.size === 0 || longSize > SEE_DS64 ? longSize : data.size
  return { data: { ...data, size }, fileEnd: start + 8 + (riffSize === SEE_DS64 ? uintAt(ds64, 0, 8) : riffSize) }
}

function factOf(walker: ChunkWalker): number | undefined {
  const fact = walker.body('fact')
  const count = fact && uintAt(fact, 0, 4, walker.dialect.bigEndian)
  return count === 0 || count === SEE_DS64 ? undefined : count
}

/**
 * Drops the padding of the last ADPCM block, going by the `fact` chunk. Writers often get that wrong, so it is ignored
 * unless it falls within the last block.
 */
function trimToFact(frameCount: number, { blockFrames }: Coding, fact = Infinity): number {
  return fact <= frameCount && fact > frameCount - blockFrames ? fact : frameCount
}

export function* parseWav(context: ParseContext): Parser<WavContainer> {
  const head = yield* bytesAt(context.start, firstChunkOf('W64'))
  const flavour = wavFlavour(head) ?? fail('FormatError', 'the bytes are not a WAV file; read() knows other formats')
  const dialect = wavDialect(flavour)
  const first = context.start + firstChunkOf(flavour)
  const walker = new ChunkWalker(dialect, context, first, ['fact', 'ds64'])
  const chunks = yield* openChunks(walker, (found) => claimedSizes(flavour, head, found, walker))
  const { data } = chunks
  const format = parseFormatChunk(chunks.format, dialect.bigEndian)
  const coding = yield* wavCoding(
    format,
    () => bytesAt(data.start, Math.min(data.size || Infinity, PROBE_BYTES)),
    context,
  )
  const isStated = !('isForeign' in coding) && data.size > 0 && !isPlaceholder(data.size)
  function* measureBytes(): Parser<number> {
    const frameBytes = 'isForeign' in coding ? 1 : coding.blockBytes
    return (yield* chunks.findEnd({ start: data.start, frameBytes })) - data.start
  }
  return {
    wavFormat: format,
    earlyFact: factOf(walker),
    measureBytes,
    format: flavour === 'W64' ? 'w64' : 'wav',
    coding,
    sampleRate: format.sampleRate,
    layout: format.layout,
    dataStart: data.start,
    statedFrameCount: isStated ? trimToFact(coding.framesIn(data.size), coding, factOf(walker)) : undefined,
    *measure() {
      const byteCount = yield* measureBytes()
      if (!('isForeign' in coding)) return trimToFact(countFrames(coding, byteCount, context), coding, factOf(walker))
      return factOf(walker) ?? (format.byteRate > 0 ? Math.round((byteCount / format.byteRate) * format.sampleRate) : 0)
    },
    nextFile: () => walker.nextFile,
    metadata: (leading) => readWavMetadata(walker, leading),
  }
}
