import type { Plane } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { withWorkspace } from '../../kernels/workspace.js'
import type { ByteSource } from '../bytes/source.js'
import type { DecodeContext, Decoder, FormatReader } from '../format.js'
import { bytesOfFrames, framesPerPiece, type Coding } from './coding.js'
import { readableCoding, signalOfContainer, type Container, type ParseContainer } from './container.js'
import { parseSource, type ParseContext } from './parser.js'
import {
  joiningTo,
  measureParts,
  openFirstPart,
  openNextPart,
  partsWithin,
  totalFrames,
  type MeasuredPart,
  type Part,
} from './parts.js'
import { streamPart } from './streaming.js'

/** Large enough to hide the cost of a system call, small enough to stay in the cache. */
const PIECE_BYTES = 1 << 18

/** The bytes of `count` frames, from frame `frame` of the file. */
interface Piece {
  readonly bytes: Uint8Array
  readonly frame: number
  readonly count: number
}

/** Decodes frames `start`, which begins a block, up to `end`. A piece's bytes last only for the call of `decode`. */
async function* decodePieces<A>(
  source: ByteSource,
  { dataStart }: Container,
  coding: Coding,
  [start, end]: readonly [number, number],
  decode: (piece: Piece) => A,
): AsyncGenerator<A> {
  const step = framesPerPiece(coding, PIECE_BYTES)
  for (let frame = start; frame < end; frame += step) {
    const count = Math.min(step, end - frame)
    const [position, length] = [dataStart + bytesOfFrames(coding, frame), bytesOfFrames(coding, count)]
    // Reading straight into the kernels' memory saves a copy.
    const direct = withWorkspace(length, (workspace) => {
      const bytes = workspace.view('u8', workspace.allocate('u8', length), length)
      return source.readNow?.(bytes, position) ? decode({ bytes, frame, count }) : undefined
    })
    yield direct ?? decode({ bytes: await source.read(position, length), frame, count })
  }
}

function seekingDecoder(source: ByteSource, { container, frameCount }: MeasuredPart): Decoder {
  const coding = readableCoding(container)
  const { decodeInto } = coding
  return {
    signal: signalOfContainer(container),
    frameCount,
    isLengthExact: true,
    canSeek: !coding.isStateful,
    blocks: (start, end, allocate) =>
      decodePieces(
        source,
        container,
        coding,
        [start - (start % coding.blockFrames), Math.min(end, frameCount)],
        ({ bytes, frame, count }) =>
          coding.decode(bytes, count, frame, allocate).map((plane) => plane.subarray(Math.max(0, start - frame))),
      ),
    fill:
      decodeInto &&
      (async (planes, dtype, start) => {
        const decode = ({ bytes, frame, count }: Piece): number =>
          decodeInto(bytes, { planes, dtype, start: frame - start, count }, frame)
        let saturated = 0
        for await (const clipped of decodePieces(source, container, coding, [start, start + planes[0].length], decode))
          saturated += clipped
        return saturated
      }),
  }
}

function joinedDecoder(source: ByteSource, parts: readonly MeasuredPart[], context: DecodeContext): Decoder {
  const { signal, fit } = joiningTo(parts[0], context)
  parts.forEach(fit)
  return {
    signal,
    frameCount: totalFrames(parts),
    isLengthExact: true,
    canSeek: parts.every((part) => seekingDecoder(source, part).canSeek),
    async *blocks(start, end, allocate) {
      for (const [part, range] of partsWithin(parts, { start, end })) {
        const fitBlock = fit(part)
        for await (const planes of seekingDecoder(source, part).blocks(range.start, range.end, allocate))
          yield fitBlock(planes)
      }
    },
  }
}

function streamingDecoder(source: ByteSource, first: Part, parse: ParseContainer, context: ParseContext): Decoder {
  const { signal, fit } = joiningTo(first, context)
  async function* blocks(start: number, end: number, allocate: Allocate): AsyncGenerator<readonly Plane[]> {
    let before = 0
    for (
      let part: Part | undefined = first;
      part;
      part = await parseSource(openNextPart(parse, context, part), source)
    ) {
      const fitBlock = fit(part)
      const range = { start: start - before, end: end - before }
      const pieces = streamPart(source, part.container, range, { allocate, isLive: context.live === true })
      let next = await pieces.next()
      for (; !next.done; next = await pieces.next()) yield fitBlock(next.value)
      before += next.value
    }
    decoder.frameCount = before
  }
  const decoder = { signal, frameCount: first.container.statedFrameCount, canSeek: true, blocks }
  return decoder
}

/**
 * `delegate` may give another reader for a codec that has its own. That one starts again from the header. A call with
 * the `ffmpeg` option leaves such codecs to ffmpeg.
 */
export function containerReader<C extends Container>(
  parse: ParseContainer<C>,
  delegate?: (container: C) => Promise<FormatReader> | undefined,
): FormatReader {
  return {
    async info(source, given) {
      const leading = await source.peek(0, given.start)
      const context = { ...given, input: source, wantsMetadata: true }
      const first = await parseSource(openFirstPart(parse, context), source)
      const other = given.hasFfmpeg ? undefined : delegate?.(first.container)
      if (other) return (await other).info(source, given)
      const parts = await parseSource(measureParts(parse, context, first), source)
      parts.forEach(joiningTo(first, context).fit)
      const { container } = first
      const { format, coding } = container
      return {
        format,
        encoding: coding.encoding,
        bitDepth: 'isForeign' in coding ? undefined : coding.bitDepth,
        signal: signalOfContainer(container),
        frameCount: totalFrames(parts),
        metadata: container.metadata(leading),
        readable: !('isForeign' in coding),
      }
    },
    async decode(source, given) {
      const context = { ...given, live: given.live && !source.seekable, input: source, wantsMetadata: false }
      const first = await parseSource(openFirstPart(parse, context), source)
      const other = given.hasFfmpeg ? undefined : delegate?.(first.container)
      if (other) return (await other).decode(source, given)
      readableCoding(first.container)
      if (!source.seekable) return streamingDecoder(source, first, parse, context)
      const parts = await parseSource(measureParts(parse, context, first), source)
      return parts.length === 1 ? seekingDecoder(source, parts[0]) : joinedDecoder(source, parts, given)
    },
  }
}
