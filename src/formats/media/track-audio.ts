// The audio of one track, decoded from where it is wanted.
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { timeOf } from '../codecs/damage.js'
import type { Stretch } from '../codecs/stretches.js'
import type { DecodeContext } from '../format.js'
import { batchesOf, type PlacedBatch, type TrackReading } from './batches.js'
import type { Span } from './timeline.js'
import type { Blocks, Track } from './track.js'

function failOnLengths(): never {
  return fail('FormatError', 'the packets do not decode to the lengths that they state; get another copy of the file')
}

/** Cuts decoded blocks by the spans that wait for them, and uses those spans up. */
function* cut(blocks: Blocks, spans: Span[]): Generator<Stretch> {
  for (const planes of blocks) {
    for (let done = 0; done < planes[0].length;) {
      const span = spans.at(0) ?? failOnLengths()
      const frameCount = span.kind === 'silence' ? span.frameCount : Math.min(span.frameCount, planes[0].length - done)
      if (span.kind === 'silence') yield { frameCount }
      else {
        if (span.kind === 'keep')
          yield { frameCount, planes: planes.map((plane) => plane.subarray(done, done + frameCount)) }
        done += frameCount
      }
      span.frameCount -= frameCount
      if (span.frameCount === 0) spans.shift()
    }
  }
}

/** `start` is the first frame of the file that is wanted. */
export async function* trackStretches(
  track: Track,
  reading: TrackReading,
  context: DecodeContext,
  start: number,
): AsyncGenerator<Stretch> {
  const { signal } = track.codec
  const createDecoder = await track.codec.findDecoder()
  if (typeof createDecoder === 'string') fail('UnsupportedError', createDecoder)
  let current: Pick<PlacedBatch, 'start' | 'end'> = { start: reading.at, end: reading.at }
  function onInvalid(frameCount: number): void {
    const where = `between ${timeOf(current.start, signal)} and ${timeOf(current.end, signal)}`
    context.warn(
      `${reading.name} packets ${where} are invalid; ${counted(frameCount, 'frame')} of silence took their place`,
    )
  }
  const decoder = createDecoder({ ...context, onInvalid, position: () => current.start })
  const waiting: Span[] = []
  let isDecoding = false
  try {
    for await (const batch of batchesOf(track, reading)) {
      current = batch
      isDecoding ||= !(start > 0 && batch.end <= start && decoder.pass(batch))
      if (isDecoding) {
        waiting.push(...batch.spans)
        yield* cut(await decoder.decode(batch), waiting)
      } else yield { frameCount: batch.end - batch.start }
    }
    if (isDecoding) yield* cut((await decoder.flush?.()) ?? [], waiting)
    if (waiting.some(({ kind }) => kind === 'keep')) failOnLengths()
    for (const { kind, frameCount } of waiting) if (kind === 'silence') yield { frameCount }
  } finally {
    decoder.close?.()
  }
}
