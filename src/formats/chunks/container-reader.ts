import type { Plane } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { withWorkspace } from '../../kernels/workspace.js'
import { LOOK_BACK_BYTES, type ByteSource } from '../bytes/source.js'
import type { Decoder, FormatReader } from '../format.js'
import type { Coding } from './coding.js'
import { readableCoding, signalOfContainer, type Container, type ParseContainer } from './container.js'
import { answer, parseSource } from './parser.js'

/** Large enough to hide the cost of a system call, small enough to stay in the cache. */
const PIECE_BYTES = 1 << 18
const STREAMED_PIECE_BYTES = 1 << 16

/** The bytes of `count` frames, from frame `frame` of the file. */
interface Piece {
  readonly bytes: Uint8Array
  readonly frame: number
  readonly count: number
}

function framesPerPiece({ blockBytes, blockFrames }: Coding, pieceBytes: number): number {
  return Math.max(1, Math.floor(pieceBytes / blockBytes)) * blockFrames
}

function bytesFor({ blockBytes, blockFrames }: Coding, frameCount: number): number {
  return Math.ceil(frameCount / blockFrames) * blockBytes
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
    const [position, length] = [dataStart + bytesFor(coding, frame), bytesFor(coding, count)]
    // Reading straight into the kernels' memory saves a copy.
    const direct = withWorkspace(length, (workspace) => {
      const bytes = workspace.view('u8', workspace.allocate('u8', length), length)
      return source.readNow?.(bytes, position) ? decode({ bytes, frame, count }) : undefined
    })
    yield direct ?? decode({ bytes: await source.read(position, length), frame, count })
  }
}

function seekingDecoder(source: ByteSource, container: Container, coding: Coding, frameCount: number): Decoder {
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

/**
 * Decodes while the parser passes over the samples. It stays some way behind, because only the end of the file shows
 * whether the last bytes were samples or tags.
 */
function streamingDecoder(source: ByteSource, container: Container, coding: Coding): Decoder {
  const step = framesPerPiece(coding, STREAMED_PIECE_BYTES)
  const reach = bytesFor(coding, step + coding.blockFrames) + LOOK_BACK_BYTES
  async function* blocks(start: number, end: number, allocate: Allocate): AsyncGenerator<Plane[]> {
    let frame = 0
    const position = (): number => container.dataStart + bytesFor(coding, frame)
    function* decode(bytes: Uint8Array, available: number): Generator<Plane[]> {
      // Only what was asked for is decoded, so a NaN outside the range is not an error, just as when seeking.
      const wanted = Math.max(0, start - frame)
      const skipped = coding.isStateful ? 0 : wanted - (wanted % coding.blockFrames)
      const count = Math.min(available, end - frame) - skipped
      const planes =
        count > 0 ? coding.decode(bytes.subarray(bytesFor(coding, skipped)), count, frame + skipped, allocate) : []
      frame += available
      if (count > wanted - skipped) yield planes.map((plane) => plane.subarray(wanted - skipped))
    }
    const parser = container.measure()
    let progress = parser.next()
    while (!progress.done) {
      const request = progress.value
      while ('passTo' in request && position() + reach <= request.passTo) {
        const bytes = await source.read(position(), reach)
        if (bytes.length < reach) break
        yield* decode(bytes, step)
      }
      const peek = 'passTo' in request ? { position: position(), length: reach } : request
      progress = parser.next(await answer(peek, source))
    }
    const frameCount = (decoder.frameCount = progress.value)
    while (frame < frameCount) {
      const count = Math.min(step, frameCount - frame)
      yield* decode(await source.read(position(), bytesFor(coding, count)), count)
    }
  }
  const decoder = {
    signal: signalOfContainer(container),
    frameCount: container.statedFrameCount,
    canSeek: true,
    blocks,
  }
  return decoder
}

export function containerReader(parse: ParseContainer): FormatReader {
  return {
    async info(source, context) {
      const leading = await source.peek(0, context.start)
      const container = await parseSource(parse({ ...context, input: source, wantsMetadata: true }), source)
      const frameCount = await parseSource(container.measure(), source)
      const { format, coding } = container
      return {
        format,
        encoding: coding.encoding,
        bitDepth: 'isForeign' in coding ? undefined : coding.bitDepth,
        signal: signalOfContainer(container),
        frameCount,
        metadata: container.metadata(leading),
        readable: !('isForeign' in coding),
      }
    },
    async decode(source, context) {
      const container = await parseSource(parse({ ...context, input: source, wantsMetadata: false }), source)
      const coding = readableCoding(container)
      if (!source.seekable) return streamingDecoder(source, container, coding)
      return seekingDecoder(source, container, coding, await parseSource(container.measure(), source))
    },
  }
}
