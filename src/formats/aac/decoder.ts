// AAC fills some bands with noise, from a generator that runs on through all the packets. So that a range gives the
// samples of a whole read, every read starts a new decoder at the same packets, with a run-up of the packet before.
import { joinPlanes } from '../../dsp/planes/compute.js'
import type { Signal } from '../../value/signal.js'
import { silentBlocks } from '../codecs/damage.js'
import { checkDecoded } from '../codecs/lossy.js'
import type { Decoded, OutsideDecoder } from '../media/codecs/outside-decoder.js'
import type { Batch, Blocks, TrackDecoder } from '../media/track.js'

/** About 11 s at 48 kHz. */
const PACKETS_PER_DECODER = 512

export interface AacDecoding {
  readonly signal: Signal
  readonly packetFrames: number
  /** Whether a packet affects only the one after it. SBR and prediction remember more, so they are decoded from the start. */
  readonly canRestart: boolean
  readonly onInvalid: (frameCount: number) => void
}

export class AacDecoder implements TrackDecoder {
  #decoder: OutsideDecoder | undefined
  /** How many packets have been taken. */
  #count = 0
  /** The packets that a new decoder needs, to go on from here. */
  #runUp: Uint8Array[] = []
  /** How many results of the run-up are still to be dropped. */
  #unwanted = 0

  constructor(
    readonly start: () => Promise<OutsideDecoder>,
    readonly decoding: AacDecoding,
  ) {}

  pass({ packets }: Batch): boolean {
    if (!this.decoding.canRestart) return false
    for (const packet of packets) {
      if (++this.#count % PACKETS_PER_DECODER === 0) this.#runUp = []
      // A view would keep all the bytes around it in memory.
      this.#runUp.push(new Uint8Array(packet))
    }
    return true
  }

  async decode({ packets }: Batch): Promise<Blocks> {
    const blocks: Blocks = []
    for (let done = 0; done < packets.length;) {
      const room = this.decoding.canRestart ? PACKETS_PER_DECODER - (this.#count % PACKETS_PER_DECODER) : Infinity
      const part = packets.slice(done, done + room)
      const runUp = this.#runUp.splice(0)
      this.#decoder ??= await this.start()
      this.#unwanted += runUp.length
      blocks.push(...this.#blocksOf(await this.#decoder.decode([...runUp, ...part])))
      this.#count += part.length
      done += part.length
      if (part.length < room) break
      blocks.push(...(await this.flush()))
      this.close()
      this.#runUp = part.slice(-1)
    }
    return blocks
  }

  async flush(): Promise<Blocks> {
    return this.#blocksOf((await this.#decoder?.flush()) ?? [])
  }

  close(): void {
    this.#decoder?.close()
    this.#decoder = undefined
  }

  #blocksOf(results: Decoded[]): Blocks {
    const { signal, packetFrames, onInvalid } = this.decoding
    this.#unwanted -= results.splice(0, this.#unwanted).length
    const isValid = (planes: Decoded): planes is NonNullable<Decoded> =>
      planes?.length === signal.channelCount && planes[0].length === packetFrames
    const invalidCount = results.filter((planes) => !isValid(planes)).length
    if (invalidCount > 0) onInvalid(invalidCount * packetFrames)
    const blocks = results.flatMap((planes): Blocks =>
      isValid(planes) ? [planes] : [...silentBlocks(signal, packetFrames)],
    )
    if (blocks.length === 0) return []
    return [
      checkDecoded(
        blocks[0].map((_, channel) =>
          joinPlanes(
            blocks.map((planes) => planes[channel]),
            'f32',
          ),
        ),
      ),
    ]
  }
}
