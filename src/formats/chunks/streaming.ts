// Decodes a container's samples from a source that can only be read forward.
import type { Plane } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import type { FrameRange } from '../../checks/time.js'
import { LOOK_BACK_BYTES, readWindow, type ByteSource } from '../bytes/source.js'
import { bytesOfFrames, framesPerPiece } from './coding.js'
import { readableCoding, type Container } from './container.js'
import { answer } from './parser.js'

const PIECE_BYTES = 1 << 16

/**
 * Decodes while the parser passes over the samples, and returns the number of frames. It stays some way behind, because
 * only the end of the file shows whether the last bytes were samples or tags. Live input is decoded as it arrives.
 */
export async function* streamPart(
  source: ByteSource,
  container: Container,
  { start, end }: FrameRange,
  { allocate, isLive }: { readonly allocate: Allocate; readonly isLive: boolean },
): AsyncGenerator<Plane[], number> {
  const coding = readableCoding(container)
  const { blockBytes, blockFrames } = coding
  const step = framesPerPiece(coding, PIECE_BYTES)
  // The last block of ADPCM may be partly padding.
  const lag = (isLive ? 0 : LOOK_BACK_BYTES) + (blockFrames > 1 ? blockBytes : 0)
  const needed = lag + (isLive ? blockBytes : bytesOfFrames(coding, step))
  let frame = 0
  const position = (): number => container.dataStart + bytesOfFrames(coding, frame)

  function* decode(bytes: Uint8Array, available: number): Generator<Plane[]> {
    // Only what was asked for is decoded, so a NaN outside the range is not an error, just as when seeking.
    const wanted = Math.max(0, start - frame)
    const skipped = coding.isStateful ? 0 : wanted - (wanted % blockFrames)
    const count = Math.min(available, end - frame) - skipped
    const planes =
      count > 0 ? coding.decode(bytes.subarray(bytesOfFrames(coding, skipped)), count, frame + skipped, allocate) : []
    frame += available
    if (count > wanted - skipped) yield planes.map((plane) => plane.subarray(wanted - skipped))
  }

  async function* decodeUpTo(limit: number): AsyncGenerator<Plane[]> {
    while (position() + needed <= limit) {
      const wanted = Math.min(lag + bytesOfFrames(coding, step), limit - position())
      const { bytes } = await readWindow(source, position(), { needed, wanted }, isLive)
      if (bytes.length < needed) return
      yield* decode(bytes, Math.floor((bytes.length - lag) / blockBytes) * blockFrames)
    }
  }

  const parser = container.measure()
  let progress = parser.next()
  while (!progress.done) {
    const request = progress.value
    if ('passTo' in request) yield* decodeUpTo(request.passTo)
    progress = 'passTo' in request ? parser.next() : parser.next(await answer(request, source))
  }
  while (frame < progress.value) {
    const count = Math.min(step, progress.value - frame)
    yield* decode(await source.read(position(), bytesOfFrames(coding, count)), count)
  }
  return frame
}
