import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import { defaultLayout } from '../../value/layout.js'
import type { Signal } from '../../value/signal.js'
import type { ByteSource } from '../bytes/source.js'
import { checkDecoded } from '../codecs/lossy.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import { otherTagsIn } from './found-tags.js'
import type { MpegHeader } from './frame-header.js'
import { FrameWalker } from './frames.js'
import { findGapless, type Gapless } from './itunes.js'
import { mp3Metadata, type FoundTag } from './metadata.js'
import { PartDecoder } from './part-decoder.js'
import { partBatches, type PartBatch, type PartRules } from './parts.js'

interface Mp3Stream {
  readonly walker: FrameWalker
  /** The bytes before `context.start`. */
  readonly leading: Uint8Array
  readonly header: MpegHeader
  readonly statedLength: number | undefined
  readonly batches: AsyncIterable<PartBatch>
}

async function openStream(
  source: ByteSource,
  { start, warn, live = false }: DecodeContext,
  onStereo: PartRules['onStereo'],
  stated: Gapless | undefined,
): Promise<Mp3Stream> {
  const leading = stated ? new Uint8Array(0) : await source.peek(0, start)
  const walker = new FrameWalker(source, start, warn, live && !source.seekable)
  const rest = partBatches(walker, { gapless: stated ?? findGapless(leading), onStereo })
  const first = (await rest.next()).value as PartBatch
  async function* batches(): AsyncGenerator<PartBatch> {
    yield first
    yield* rest
  }
  const length = first.part.end - first.part.lead
  const statedLength = length > 0 && length < Infinity ? length : undefined
  return { walker, leading, header: first.frames[0].header, statedLength, batches: batches() }
}

function signalOf(sampleRate: number, channelCount: number): Signal {
  return { dtype: 'f32', sampleRate, channelCount, layout: defaultLayout(channelCount, 'interleaved') }
}

/** The audio from frame `start` on. Earlier MPEG frames are walked, not decoded. Returns the length of the file. */
async function* blocksOf(
  batches: AsyncIterable<PartBatch>,
  signal: Signal,
  start: number,
  { warn, strict }: DecodeContext,
): AsyncGenerator<readonly Plane[], number> {
  let decoder: PartDecoder | undefined
  let offset = 0
  try {
    for await (const { part, frames, isLast } of batches) {
      if (strict && part.outrunsHeader) warn('the MP3 data goes on past the length that its header states')
      if (offset + part.keptLength < start) part.skipCrc()
      decoder ??= new PartDecoder(part, { signal, offset, start, warn })
      for await (const planes of decoder.decode(frames, isLast)) yield checkDecoded(planes)
      if (!isLast) continue
      part.check(warn)
      offset += part.keptLength
      decoder.close()
      decoder = undefined
    }
  } finally {
    decoder?.close()
  }
  if (offset === 0) fail('FormatError', "the MP3 file ends within its encoder's delay, and so holds no audio")
  return offset
}

function describeChange(position: number): string {
  return `the MP3 stream changes from 1 channel to 2 at byte ${position}`
}

const CHANNELS_FIX = 'pass { channels: 2 } or { channels: 1 } to read it'

/** Counts the frames, since a header that accounts for every byte still says nothing of damage among them. */
async function info(source: ByteSource, context: DecodeContext, stated?: Gapless): Promise<Header> {
  const { warn } = context
  const onStereo = (position: number): void => warn(`${describeChange(position)}; ${CHANNELS_FIX}`)
  const { walker, leading, header, batches } = await openStream(source, context, onStereo, stated)
  let frameCount = 0
  for await (const { part, isLast } of batches) {
    part.skipCrc()
    if (!isLast) continue
    part.check(warn)
    frameCount += part.keptLength
  }
  const tags: FoundTag[] = [...otherTagsIn(leading), ...walker.tags]
  const metadata = mp3Metadata(leading, tags, warn)
  const signal = signalOf(header.sampleRate, header.channelCount)
  return { format: 'mp3', encoding: `mp${header.layer}`, signal, frameCount, metadata, readable: header.bitrate > 0 }
}

async function decode(source: ByteSource, context: DecodeContext, stated?: Gapless): Promise<Decoder> {
  const { channels } = context
  function onStereo(position: number): void {
    if (channels === 1 || channels === 2) return
    fail('UnsupportedError', `${describeChange(position)}, and audio has one layout; ${CHANNELS_FIX}`)
  }
  const { header, statedLength, batches } = await openStream(source, context, onStereo, stated)
  if (header.bitrate === 0) {
    const fix = "convert it with 'lame --decode'"
    fail('UnsupportedError', `the MP3 file is in the free format, which is not built in; ${fix}`)
  }
  const decoder = {
    // Stereo may follow a mono beginning, so two channels that are asked for are made here.
    signal: signalOf(header.sampleRate, channels === 2 ? 2 : header.channelCount),
    frameCount: statedLength,
    canSeek: true,
    async *blocks(start: number): AsyncGenerator<readonly Plane[]> {
      decoder.frameCount = yield* blocksOf(batches, decoder.signal, start, context)
    },
  }
  return decoder
}

export const mp3Reader: FormatReader = { info, decode }

/** For MP3 inside a container, which says how to trim it. The bytes before `context.start` are not looked at. */
export function createMp3Reader(stated: Gapless): FormatReader {
  return {
    info: (source, context) => info(source, context, stated),
    decode: (source, context) => decode(source, context, stated),
  }
}
