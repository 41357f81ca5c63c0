import type { Plane } from '../../base/dtype.js'
import { LOOK_BACK_BYTES, type ByteSource } from '../bytes/source.js'
import type { Decoder, FormatReader } from '../format.js'
import type { Coding } from './coding.js'
import { readableCoding, signalOf, type Container, type ParseContainer } from './container.js'
import { answer, parseSource } from './parser.js'

/** Large enough to hide the trip to the thread pool, small enough to stay in the cache. */
const PIECE_BYTES = 1 << 19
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

/** Frames `start`, which begins a block, up to `end`. The next piece is fetched while this one is being decoded. */
async function* pieces(
  source: ByteSource,
  { dataStart }: Container,
  coding: Coding,
  [start, end]: readonly [number, number],
): AsyncGenerator<Piece> {
  const step = framesPerPiece(coding, PIECE_BYTES)
  const rooms: Uint8Array[] = []
  function fetch(frame: number): Promise<Uint8Array> {
    const [position, length] = [dataStart + bytesFor(coding, frame), bytesFor(coding, Math.min(step, end - frame))]
    const turn = ((frame - start) / step) % 2
    const fetching =
      source.readInto?.((rooms[turn] ??= new Uint8Array(length)).subarray(0, length), position) ??
      source.read(position, length)
    // Nobody awaits it if the reader stops early.
    fetching.catch(() => {})
    return fetching
  }
  let ahead: Promise<Uint8Array> | undefined
  for (let frame = start; frame < end; frame += step) {
    const bytes = await (ahead ?? fetch(frame))
    if (frame + step < end) ahead = fetch(frame + step)
    yield { bytes, frame, count: Math.min(step, end - frame) }
  }
}

function seekingDecoder(source: ByteSource, container: Container, coding: Coding, frameCount: number): Decoder {
  const { decodeInto } = coding
  return {
    signal: signalOf(container),
    frameCount,
    isLengthExact: true,
    canSeek: !coding.isStateful,
    async *blocks(start, end) {
      const range = [start - (start % coding.blockFrames), Math.min(end, frameCount)] as const
      for await (const { bytes, frame, count } of pieces(source, container, coding, range)) {
        const planes = coding.decode(bytes, count, frame)
        yield frame < start ? planes.map((plane) => plane.subarray(start - frame)) : planes
      }
    },
    fill:
      decodeInto &&
      (async (planes, dtype, start) => {
        let saturated = 0
        for await (const piece of pieces(source, container, coding, [start, start + planes[0].length])) {
          saturated += decodeInto(
            piece.bytes,
            { planes, dtype, start: piece.frame - start, count: piece.count },
            piece.frame,
          )
        }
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
  async function* blocks(start: number, end: number): AsyncGenerator<Plane[]> {
    let frame = 0
    const position = (): number => container.dataStart + bytesFor(coding, frame)
    function* decode(bytes: Uint8Array, available: number): Generator<Plane[]> {
      // Only what was asked for is decoded, so that a NaN elsewhere fails no more than it does when seeking.
      const wanted = Math.max(0, start - frame)
      const skipped = coding.isStateful ? 0 : wanted - (wanted % coding.blockFrames)
      const count = Math.min(available, end - frame) - skipped
      const planes = count > 0 ? coding.decode(bytes.subarray(bytesFor(coding, skipped)), count, frame + skipped) : []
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
  const decoder = { signal: signalOf(container), frameCount: container.statedFrameCount, canSeek: true, blocks }
  return decoder
}

export function containerReader(parse: ParseContainer): FormatReader {
  return {
    async info(source, context) {
      const container = await parseSource(parse({ ...context, input: source, wantsMetadata: true }), source)
      const frameCount = await parseSource(container.measure(), source)
      const { format, coding } = container
      return {
        format,
        encoding: coding.encoding,
        bitDepth: 'isForeign' in coding ? undefined : coding.bitDepth,
        signal: signalOf(container),
        frameCount,
        metadata: container.metadata(),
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
