// A FLAC file is one stream, or several end to end.
import { AudioError, fail } from '../../base/errors.js'
import type { Allocate } from '../../base/uncleared.js'
import type { Signal } from '../../value/signal.js'
import type { ByteSource } from '../bytes/source.js'
import { GapFiller } from '../codecs/damage.js'
import { PartJoiner } from '../codecs/part-joiner.js'
import { decoderOfStretches, type Stretch } from '../codecs/stretches.js'
import type { DecodeContext, Decoder, FormatReader, Header } from '../format.js'
import type { FlacFormat } from './frame-header.js'
import { createFrameSearch } from './frames.js'
import { flacMetadata } from './metadata.js'
import { openPart, partStretches, signalOfPart, type FlacInput, type FlacPart } from './part.js'

/** Gives the next link of an Ogg file, once the one before it has been read to its end. */
export type NextLink = () => Promise<FlacInput | undefined>

interface FlacFile {
  /** The first part that holds audio, or else the last. */
  readonly first: FlacPart
  readonly format: FlacFormat
  readonly signal: Signal
  readonly joiner: PartJoiner
  readonly partAfter: (part: FlacPart, unwanted: number) => Promise<FlacPart | undefined>
}

const NO_AUDIO = 'the FLAC file holds no whole, valid frame of audio'

async function openFile(
  source: ByteSource,
  context: DecodeContext,
  nextLink: NextLink,
  unwanted: number,
  wantsExtras = false,
): Promise<FlacFile> {
  const { start, warn } = context
  const search = createFrameSearch(context)
  async function partAfter({ input, frames }: FlacPart, frameCount: number): Promise<FlacPart | undefined> {
    const next = frames.nextStream === undefined ? await nextLink() : { ...input, start: frames.nextStream }
    return next && openPart(next, search, frameCount, warn)
  }
  let first = await openPart({ source, start, wantsExtras }, search, unwanted, warn)
  while (!first.firstBatch) {
    const next = await partAfter(first, unwanted)
    if (!next) break
    if (first.metadata.streamInfo?.frameCount)
      warn('a FLAC header at the start has lost its audio; what follows was read')
    first = next
  }
  const format = first.firstBatch?.format ?? first.metadata.streamInfo
  if (!format?.sampleRate) fail('FormatError', 'the FLAC file has no valid STREAMINFO or frame; get another copy')
  const signal = signalOfPart(first, format)
  return { first, format, signal, joiner: new PartJoiner('FLAC', signal, context), partAfter }
}

async function* stretchesOf(
  file: FlacFile,
  { warn }: DecodeContext,
  start: number,
  allocate?: Allocate,
): AsyncGenerator<Stretch> {
  const gaps = new GapFiller(file.signal, warn)
  let at = 0
  for (let part: FlacPart | undefined = file.first; part; part = await file.partAfter(part, start - at)) {
    for await (const stretch of partStretches(part, { at, start, gaps, joiner: file.joiner, allocate })) {
      at += stretch.frameCount
      yield stretch
    }
  }
}

/** Counts as far as reading would get. The file's first part can still be described if a later one cannot be read. */
async function countFrames(file: FlacFile, context: DecodeContext): Promise<number> {
  let frameCount = 0
  try {
    for await (const stretch of stretchesOf(file, context, Infinity)) frameCount += stretch.frameCount
  } catch (error) {
    if (!(error instanceof AudioError) || !['UnsupportedError', 'FormatError'].includes(error._tag)) throw error
    context.warn(`the length is of the audio before this: ${error.message}`)
  }
  return frameCount
}

export function createFlacReader(nextLink: NextLink): FormatReader {
  async function info(source: ByteSource, context: DecodeContext): Promise<Header> {
    const leading = await source.peek(0, context.start)
    const file = await openFile(source, context, nextLink, Infinity, true)
    const { first, format, signal } = file
    const metadata = flacMetadata(leading, first.metadata, context.warn)
    const readable = first.firstBatch !== undefined
    if (!readable) context.warn(NO_AUDIO)
    const frameCount = readable ? await countFrames(file, context) : (first.metadata.streamInfo?.frameCount ?? 0)
    return { format: 'flac', encoding: 'flac', bitDepth: format.bits, signal, frameCount, metadata, readable }
  }

  async function decode(source: ByteSource, context: DecodeContext): Promise<Decoder> {
    const file = await openFile(source, context, nextLink, 0)
    if (!file.first.firstBatch) fail('FormatError', `${NO_AUDIO}; get another copy`)
    const stated = file.first.metadata.streamInfo?.frameCount
    let allocate: Allocate | undefined
    const decoder = decoderOfStretches(file.joiner.signal, stated, (start) =>
      stretchesOf(file, context, start, allocate),
    )
    return {
      ...decoder,
      get frameCount() {
        return decoder.frameCount
      },
      blocks: (start, end, given) => decoder.blocks(start, end, (allocate = given)),
    }
  }

  return { info, decode }
}

export const flacReader: FormatReader = /* @__PURE__ */ createFlacReader(() => Promise.resolve(undefined))
