// FLAC and Ogg seek by checking and counting the audio before the start, without decoding it. A jump by the positions
// that a file states would land elsewhere if it is chained, damaged or wrongly numbered, and counting is fast enough.
import type { Plane } from '../../base/dtype.js'
import type { Signal } from '../../value/signal.js'
import type { Decoder } from '../format.js'
import { silentBlocks } from './damage.js'

export interface Stretch {
  readonly frameCount: number
  /** Absent for silence, and for audio that was passed over. */
  readonly planes?: readonly Plane[] | undefined
}

/** Gives all of a file from its first frame on, and may pass over what lies before frame `start`. Called once. */
export type ReadStretches = (start: number) => AsyncIterable<Stretch>

export function decoderOfStretches(signal: Signal, statedCount: number | undefined, read: ReadStretches): Decoder {
  const decoder = {
    signal,
    frameCount: statedCount,
    canSeek: true,
    async *blocks(start: number): AsyncGenerator<readonly Plane[]> {
      let position = 0
      for await (const { frameCount, planes } of read(start)) {
        const unwanted = Math.max(0, start - position)
        position += frameCount
        if (unwanted >= frameCount) continue
        if (!planes) yield* silentBlocks(signal, frameCount - unwanted)
        else yield unwanted > 0 ? planes.map((plane) => plane.subarray(unwanted)) : planes
      }
      decoder.frameCount = position
    },
  }
  return decoder
}
