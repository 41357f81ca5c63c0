import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import { defaultLayout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'
import { asciiAt, joinBytes } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { checkDecoded } from '../codecs/lossy.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import type { MpegHeader } from './frame-header.js'
import { FrameWalker } from './frames.js'
import { mp3Metadata, type FoundTag } from './metadata.js'
import { PartDecoder } from './part-decoder.js'
import { partBatches, type Part, type PartBatch } from './parts.js'
import { ID3V1_BYTES } from './trailing-tags.js'

interface Mp3Stream {
  readonly walker: FrameWalker
  readonly header: MpegHeader
  readonly signal: Signal
  readonly firstPart: Part
  readonly statedLength: number | undefined
  readonly batches: AsyncIterable<PartBatch>
}

async function openStream(source: ByteSource, { start, warn }: DecodeContext): Promise<Mp3Stream> {
  const walker = new FrameWalker(source, start, warn)
  const rest = partBatches(walker)
  const first = (await rest.next()).value as PartBatch
  const { header } = first.frames[0]
  const { sampleRate, channelCount } = header
  const signal: Signal = { dtype: 'f32', sampleRate, channelCount, layout: defaultLayout(channelCount, 'interleaved') }
  async function* batches(): AsyncGenerator<PartBatch> {
    yield first
    yield* rest
  }
  const length = first.part.end - first.part.info.lead
  const statedLength = length > 0 && length < Infinity ? length : undefined
  return { walker, header, signal, firstPart: first.part, statedLength, batches: batches() }
}

async function* blocksOf({ batches, signal }: Mp3Stream, warn: Warn): AsyncGenerator<readonly Plane[]> {
  let decoder: PartDecoder | undefined
  let frameCount = 0
  try {
    for await (const { part, frames, isLast } of batches) {
      decoder ??= await PartDecoder.create(part, signal, frameCount, warn)
      for (const planes of decoder.decode(frames, isLast)) {
        frameCount += planes[0].length
        yield checkDecoded(planes)
      }
      if (!isLast) continue
      part.check(warn)
      decoder.mpg123.close()
      decoder = undefined
    }
  } finally {
    decoder?.mpg123.close()
  }
  if (frameCount === 0) fail('FormatError', "the MP3 file ends within its encoder's delay, and so holds no audio")
}

/** If the stated size covers the whole file except any ID3v1 tag, returns that tag, or none. Else `undefined`. */
async function tagsIfAsStated(source: ByteSource, { infoFrame, info }: Part): Promise<FoundTag[] | undefined> {
  if (!source.seekable || !infoFrame || info.byteCount === undefined) return undefined
  const end = infoFrame.position + info.byteCount
  if (source.size === end) return []
  const tag = source.size === end + ID3V1_BYTES ? await source.read(end, ID3V1_BYTES) : joinBytes([])
  return asciiAt(tag, 0, 3) === 'TAG' ? [{ kind: 'id3v1', bytes: tag }] : undefined
}

async function info(source: ByteSource, context: DecodeContext): Promise<Header> {
  const leading = await source.peek(0, context.start)
  const { walker, header, signal, firstPart, statedLength, batches } = await openStream(source, context)
  const trailing = await tagsIfAsStated(source, firstPart)
  let frameCount = statedLength
  if (frameCount === undefined || !trailing) {
    frameCount = 0
    for await (const { part, isLast } of batches) {
      if (!isLast) continue
      part.check(context.warn)
      frameCount += part.keptLength
    }
  }
  const metadata = mp3Metadata(leading, [...walker.tags, ...(trailing ?? [])], context.warn)
  return { format: 'mp3', encoding: `mp${header.layer}`, signal, frameCount, metadata, readable: header.bitrate > 0 }
}

async function decode(source: ByteSource, context: DecodeContext): Promise<Decoder> {
  const stream = await openStream(source, context)
  if (stream.header.bitrate === 0) {
    const fix = "convert it with 'lame --decode'"
    fail('UnsupportedError', `the MP3 file is in the free format, which is not built in; ${fix}`)
  }
  return { signal: stream.signal, frameCount: stream.statedLength, blocks: () => blocksOf(stream, context.warn) }
}

export const mp3Reader: FormatReader = { info, decode }
