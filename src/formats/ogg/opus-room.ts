// All Opus decoders share one heap of limited size, so concurrent reads wait until there is room in it.
import { fail } from '../../base/errors.js'

/** The 64 MiB heap holds the decoder state of about a thousand channels. */
const MAX_CHANNELS = 768
/** Waiting fails after this long without progress, since open streams that nobody reads never free their memory. */
const STALL_TIMEOUT_MS = 10_000

export interface Room {
  /** Records that decoding is advancing, so that waiting reads do not time out. */
  noteProgress(): void
  leave(): void
}

let channelsInUse = 0
let progress = 0
const waiting = new Set<() => void>()

function nextChance(): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, STALL_TIMEOUT_MS)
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
    const problem = `Opus streams of ${channelsInUse} channels in all are open, and the limit is ${MAX_CHANNELS}`
    fail('LimitError', `${problem}; finish some first`)
  }
  channelsInUse += channelCount
  return {
    noteProgress: () => void progress++,
    leave() {
      channelsInUse -= channelCount
      progress++
      // Each waiting read needs at least one channel, so wake no more reads than there are free channels.
      let room = MAX_CHANNELS - channelsInUse
      for (const wake of waiting) {
        if (room-- <= 0) break
        wake()
      }
    },
  }
}
