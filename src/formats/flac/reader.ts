import { counted } from '../../base/describe.js'
import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Signal } from '../../value/signal.js'
import { asciiAt } from '../bytes/binary.js'
import type { ByteSource } from '../bytes/source.js'
import { GapFiller, silentBlocks, timeOf } from '../codecs/damage.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import type { Warn } from '../warnings.js'
import type { FlacFormat } from './frame-header.js'
import { dtypeOf, FrameReader, type FrameBatch } from './frames.js'
import { readLayout } from './layouts.js'
import { flacMetadata, readMetadata, type FlacMetadata } from './metadata.js'

interface FlacStream extends FlacMetadata {
  readonly source: ByteSource
  readonly format: FlacFormat
  readonly signal: Signal
  readonly frames: FrameReader
  readonly firstBatch: FrameBatch | undefined
}

async function openStream(source: ByteSource, { start, warn }: DecodeContext): Promise<FlacStream> {
  const metadata = await readMetadata(source, start, warn)
  const { streamInfo } = metadata
  const frames = new FrameReader(metadata.end, streamInfo)
  const firstBatch = await frames.next(source)
  const format = frames.format ?? streamInfo
  if (!format?.sampleRate) fail('FormatError', 'the FLAC file has no valid STREAMINFO or frame; get another copy')
  const { sampleRate, channelCount, bits } = format
  if (streamInfo?.sampleRate !== sampleRate || streamInfo.channelCount !== channelCount || streamInfo.bits !== bits) {
    warn("the FLAC file's STREAMINFO is missing or wrong; the rate, channels and depth of its frames were used")
  }
  const signal = { dtype: dtypeOf(bits), sampleRate, channelCount, layout: readLayout(metadata.tags, channelCount) }
  return { ...metadata, source, format, signal, frames, firstBatch }
}

async function checkEnd(stream: FlacStream, frameCount: number, isWhole: boolean, warn: Warn): Promise<void> {
  const { frames, source, signal, streamInfo } = stream
  const { frameCount: stated, md5 } = streamInfo ?? {}
  if (stated !== undefined && stated !== frameCount) {
    return warn(`the FLAC header states ${counted(stated, 'frame')} and the file holds ${frameCount}; those were read`)
  }
  if (stated === undefined && frames.skippedBytes > 0) {
    const rest = frames.skippedBytes < 1 << 16 ? asciiAt(await source.read(frames.validEnd, 8), 0, 8) : ''
    if (!/^(TAG|ID3|APETAGEX)/.test(rest)) {
      return warn(`the FLAC data is truncated or damaged after ${timeOf(frameCount, signal)}; the rest was left out`)
    }
  }
  if (isWhole && md5 && frames.checksum?.finish().some((byte, i) => byte !== md5[i])) {
    warn("the samples do not match the FLAC file's MD5, though every frame passed its CRC; they were kept")
  }
}

async function* blocksOf(stream: FlacStream, warn: Warn): AsyncGenerator<readonly Plane[]> {
  const gaps = new GapFiller(stream.signal, warn)
  let frameCount = 0
  let isWhole = true
  for (let batch = stream.firstBatch; batch; batch = await stream.frames.next(stream.source)) {
    // A stream extracted from a longer one may start at any frame number, which is not damage.
    if (batch.skippedBytes > 0 || (batch.missing !== 0 && frameCount > 0)) {
      const cause =
        batch.skippedBytes > 0
          ? `skipped ${counted(batch.skippedBytes, 'byte')} of damaged FLAC data`
          : 'FLAC frames are missing or out of order'
      const filled = gaps.fill(cause, frameCount, batch.missing)
      yield* silentBlocks(stream.signal, filled)
      frameCount += filled
      isWhole &&= batch.missing === 0
    }
    frameCount += batch.planes[0].length
    yield batch.planes
  }
  await checkEnd(stream, frameCount, isWhole, warn)
}

async function info(source: ByteSource, context: DecodeContext): Promise<Header> {
  const leading = await source.peek(0, context.start)
  const stream = await openStream(source, context)
  let frameCount = stream.streamInfo?.frameCount
  if (frameCount === undefined) {
    frameCount = 0
    for await (const [plane] of blocksOf(stream, context.warn)) frameCount += plane.length
  }
  const metadata = flacMetadata(leading, stream, context.warn)
  const { format, signal, firstBatch } = stream
  if (!firstBatch) context.warn('the FLAC file holds no whole, valid frame of audio')
  const readable = firstBatch !== undefined
  return { format: 'flac', encoding: 'flac', bitDepth: format.bits, signal, frameCount, metadata, readable }
}

async function decode(source: ByteSource, context: DecodeContext): Promise<Decoder> {
  const stream = await openStream(source, context)
  if (!stream.firstBatch) fail('FormatError', 'the FLAC file holds no whole, valid frame of audio; get another copy')
  const { signal, streamInfo } = stream
  return { signal, frameCount: streamInfo?.frameCount, blocks: () => blocksOf(stream, context.warn) }
}

export const flacReader: FormatReader = { info, decode }
