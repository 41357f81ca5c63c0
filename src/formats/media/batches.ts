// Counts a track's packets, places them on its timeline and gathers them into batches.
import { counted } from '../../base/describe.js'
import type { Pacer } from '../../checks/abort.js'
import { timeOf, type GapFiller } from '../codecs/damage.js'
import { Timeline, type Span } from './timeline.js'
import type { Batch, Packet, Track } from './track.js'

const MAX_BATCH_SAMPLES = 1 << 17
/** A packet keeps the window that it was read from in memory. */
const MAX_BATCH_PACKETS = 64
/** A stated length is often this many seconds off. */
const DURATION_SLACK = 0.01

export interface TrackReading {
  /** The container, as messages name it. */
  readonly name: string
  /** How many frames the earlier tracks gave. */
  readonly at: number
  /** Whether each packet is a batch of its own. */
  readonly isLive: boolean
  readonly gaps: GapFiller
  readonly pace: Pacer
}

export interface PlacedBatch extends Batch {
  readonly spans: readonly Span[]
  /** The frames of the file that the spans begin and end at. */
  readonly start: number
  readonly end: number
}

function describeRest({ duration, codec: { signal } }: Track, frameCount: number): string {
  if (duration === undefined) return 'and the file does not show how much is missing'
  const missing = duration - frameCount / signal.sampleRate
  if (missing < DURATION_SLACK) return 'which is all that the file states'
  return `and ${missing.toFixed(3)} s of the ${duration.toFixed(3)} s that the file states are missing`
}

export async function* batchesOf(track: Track, reading: TrackReading): AsyncGenerator<PlacedBatch, void> {
  const { name, gaps, pace, isLive } = reading
  const { signal, createCounter } = track.codec
  const framesOf = createCounter?.()
  const timeline = new Timeline(name, track, gaps, reading.at)
  let batch = { packets: [] as Uint8Array[], lengths: [] as number[], frameCount: 0, start: reading.at }
  function take(): PlacedBatch {
    const taken = { ...batch, spans: timeline.takeSpans(), end: timeline.at }
    batch = { packets: [], lengths: [], frameCount: 0, start: timeline.at }
    return taken
  }

  let invalidCount = 0
  let loss: string | undefined
  const describeInvalid = (): string => `skipped ${counted(invalidCount, 'invalid packet')} in the ${name} file`
  let next = await track.packets.next()
  while (!next.done) {
    await pace()
    const packet: Packet = next.value
    // An empty packet is legal, and holds no audio.
    const length = packet.bytes.length > 0 ? framesOf?.(packet.bytes) : undefined
    loss ??= packet.loss
    if (length === undefined) {
      if (framesOf && packet.bytes.length > 0) invalidCount++
      next = await track.packets.next()
      continue
    }
    if (invalidCount > 0) loss ??= describeInvalid()
    const following = timeline.mayTrim(packet, length) ? await track.packets.next() : undefined
    timeline.place(loss === undefined ? packet : { ...packet, loss }, length, following?.done === true)
    loss = undefined
    invalidCount = 0
    batch.packets.push(packet.bytes)
    batch.lengths.push(length)
    batch.frameCount += length
    const isFull =
      batch.packets.length === MAX_BATCH_PACKETS || batch.frameCount * signal.channelCount >= MAX_BATCH_SAMPLES
    if (isLive || isFull) yield take()
    next = following ?? (await track.packets.next())
  }
  if (batch.packets.length > 0) yield take()
  const cause = next.value ?? loss ?? (invalidCount > 0 ? describeInvalid() : undefined)
  if (cause === undefined || !framesOf) return
  const rest = describeRest(track, timeline.at - reading.at)
  gaps.warn(`${cause}; the audio up to ${timeOf(timeline.at, signal)} was read, ${rest}`)
}
