// All Opus decoders share one heap of bounded size, so reads that start together take turns in it.
import { fail } from '../../base/errors.js'

/** The heap's 64 MiB hold about a thousand. */
const MAX_CHANNELS = 768
/** Open streams that nobody reads would never make room. */
const PATIENCE_MS = 10_000

export interface Room {
  /** Tells those who wait that room will come. */
  noteProgress(): void
  leave(): void
}

let channelsInUse = 0
let progress = 0
const waiting = new Set<() => void>()

function nextChance(): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, PATIENCE_MS)
    function wake(): void {
      clearTimeout(timer)
      waiting.delete(wake)
      resolve()
    }
    waiting.add(wake)
  })
}

export async function takeRoom(channelCount: number): Promise<Room> {
  while (channelsInUse + channelCount > MAX_CHANNELS) {
    const seen = progress
    await nextChance()
    if (progress !== seen) continue
    fail(
      'LimitError',
      `Opus streams of ${channelsInUse} channels in all are open, and the limit is ${MAX_CHANNELS}; finish some first`,
    )
  }
  channelsInUse += channelCount
  return {
    noteProgress: () => void progress++,
    leave() {
      channelsInUse -= channelCount
      progress++
      // Each needs at least one channel, so waking more would be in vain.
      let room = MAX_CHANNELS - channelsInUse
      for (const wake of waiting) {
        if (room-- <= 0) break
        wake()
      }
    },
  }
}
