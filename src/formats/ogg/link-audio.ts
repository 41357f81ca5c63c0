// The audio of one link of Vorbis or Opus: counted, placed by its timeline, and decoded from where it is wanted.
import { counted } from '../../base/describe.js'
import type { Pacer } from '../../checks/abort.js'
import { timeOf, type GapFiller } from '../codecs/damage.js'
import { checkDecoded } from '../codecs/lossy.js'
import type { Stretch } from '../codecs/stretches.js'
import type { OggCodec } from './codec.js'
import { LateDecoder, type Batch } from './late-decoder.js'
import type { PacketGroup } from './link.js'
import { Timeline, type CountedGroup } from './timeline.js'

/** A page can hold 1.5 GB of samples, so it is decoded in batches of this many, or of one packet if that is more. */
const MAX_BATCH_SAMPLES = 1 << 17

export interface AudioLink {
  readonly codec: OggCodec
  /** The byte at which the link begins. */
  readonly position: number
  /** The audio packets, to the end of the link. */
  next(): Promise<PacketGroup | undefined>
}

export interface LinkReading {
  /** How many frames the earlier links gave. */
  readonly at: number
  /** The first frame of the file that is wanted. Infinity decodes nothing. */
  readonly start: number
  readonly gaps: GapFiller
  readonly pace: Pacer
}

/** Gives the link's groups with the lengths of their packets. An invalid packet is left out, and counts as a loss. */
function countedGroups(link: AudioLink): () => Promise<CountedGroup | undefined> {
  const framesOf = link.codec.createCounter()
  return async () => {
    const group = await link.next()
    if (!group) return undefined
    const packets: Uint8Array[] = []
    const lengths: number[] = []
    let { loss } = group
    let frameCount = 0
    for (const packet of group.packets) {
      const isValid = link.codec.isValid(packet)
      if (!isValid) loss = 'damage'
      if (!isValid || packet.length === 0) continue
      const length = framesOf(packet)
      packets.push(packet)
      lengths.push(length)
      frameCount += length
    }
    return { packets, granule: group.granule, hasEndFlag: group.hasEndFlag, loss, lengths, frameCount }
  }
}

function batchesOf({ packets, lengths }: CountedGroup, channelCount: number): Batch[] {
  const batches: Batch[] = []
  let batch: { packets: Uint8Array[]; frameCount: number } | undefined
  for (let i = 0; i < packets.length; i++) {
    if (!batch || (batch.frameCount + lengths[i]) * channelCount > MAX_BATCH_SAMPLES) {
      batches.push((batch = { packets: [], frameCount: 0 }))
    }
    batch.packets.push(packets[i])
    batch.frameCount += lengths[i]
  }
  return batches
}

export async function* linkStretches(link: AudioLink, reading: LinkReading): AsyncGenerator<Stretch> {
  const { codec } = link
  const { start, gaps, pace } = reading
  let { at } = reading
  const timeline = new Timeline(codec, gaps)
  const nextGroup = countedGroups(link)
  const decoder = new LateDecoder(codec, pace, gaps.warn)
  try {
    for (let group = await nextGroup(); group;) {
      const following = timeline.mayTrim(group) ? ((await nextGroup()) ?? 'end') : undefined
      const placement = timeline.place(group, following, at)
      if (placement.silence > 0) yield { frameCount: placement.silence }
      at += placement.silence
      let offset = 0
      for (const batch of batchesOf(group, codec.signal.channelCount)) {
        const within = (frame: number): number => Math.min(batch.frameCount, Math.max(0, frame - offset))
        const from = within(placement.start)
        const frameCount = within(placement.end) - from
        if (start === Infinity || (start > 0 && at + frameCount <= start && decoder.pass(batch))) {
          yield { frameCount }
        } else {
          await pace()
          const { planes, lostFrames } = await decoder.decode(batch)
          if (lostFrames > 0) {
            const where = `between ${timeOf(at, codec.signal)} and ${timeOf(at + frameCount, codec.signal)}`
            gaps.warn(`Ogg packets ${where} are invalid; ${counted(lostFrames, 'frame')} of silence took their place`)
          }
          const kept = planes.map((plane) => plane.subarray(from, from + frameCount))
          if (frameCount > 0) yield { frameCount, planes: checkDecoded(kept) }
        }
        at += frameCount
        offset += batch.frameCount
      }
      group = following === 'end' ? undefined : (following ?? (await nextGroup()))
    }
  } finally {
    decoder.close()
  }
}
