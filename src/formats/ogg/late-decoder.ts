// A decoder that starts only when audio is wanted, with a run-up through the packets that were passed over.
import type { Plane } from '../../base/dtype.js'
import { fail } from '../../base/errors.js'
import type { Pacer } from '../../checks/abort.js'
import type { Warn } from '../../checks/warnings.js'
import type { DecodedPackets, PacketDecoder, XiphCodec } from './codec.js'

/** Packets that are decoded in one step. */
export interface Batch {
  readonly packets: readonly Uint8Array[]
  readonly frameCount: number
}

/** Where packets linger, run-ups of this length, twice that and so on are tried, until several end alike. */
const FIRST_TRIAL_SECONDS = 2
const AGREEING_TRIALS = 3
const COMPARED_SECONDS = 0.1
const MAX_DIFFERENCE = 1e-6
/** About an hour of speech. */
const MAX_HISTORY_BYTES = 1 << 25
const BYTES_PER_PACKET_OBJECT = 100

const memoryOf = ({ packets }: Batch): number =>
  packets.reduce((sum, { length }) => sum + length + BYTES_PER_PACKET_OBJECT, 0)

function areAlike(a: readonly Plane[], b: readonly Plane[]): boolean {
  return a.every((plane, i) => plane.every((sample, j) => Math.abs(sample - b[i][j]) <= MAX_DIFFERENCE))
}

export class LateDecoder {
  #decoder: PacketDecoder | undefined
  /** The latest batches that were passed over. */
  #history: Batch[] = []
  #historyBytes = 0
  /** Whether the history reaches back as far as anything that the decoder remembers. */
  #isComplete = true
  /** How many frames at the end of the history come from packets that do not linger. */
  #briefFrames = 0

  constructor(
    readonly codec: XiphCodec,
    readonly pace: Pacer,
    readonly warn: Warn,
  ) {}

  /** Passes over the batch if what follows can be decoded without it, and returns whether it did. */
  pass(batch: Batch): boolean {
    const { codec } = this
    const reaches = batch.packets.map((packet) => codec.reachOf(packet))
    if (this.#decoder || reaches.includes('endless')) return false
    const lingers = reaches.includes('lingering')
    this.#briefFrames = lingers ? 0 : this.#briefFrames + batch.frameCount
    // A view would keep all the bytes around it in memory.
    this.#history.push(lingers ? { ...batch, packets: batch.packets.map((packet) => new Uint8Array(packet)) } : batch)
    this.#historyBytes += memoryOf(batch)
    if (this.#briefFrames >= codec.runUpFrames) this.#forget(this.#startOfLatest(codec.runUpFrames), true)
    else if (this.#historyBytes > MAX_HISTORY_BYTES) this.#forget(this.#history.length >> 1, false)
    return true
  }

  async decode(batch: Batch): Promise<DecodedPackets> {
    if (!this.#decoder) await this.#begin()
    const decoded = this.#decoder?.decode(batch.packets)
    if (decoded?.planes[0].length === batch.frameCount) return decoded
    return fail('FormatError', 'the packets do not decode to the lengths that they state; get another copy')
  }

  close(): void {
    this.#decoder?.close()
    this.#decoder = undefined
  }

  #forget(batchCount: number, isComplete: boolean): void {
    for (const batch of this.#history.splice(0, batchCount)) this.#historyBytes -= memoryOf(batch)
    this.#isComplete = isComplete
  }

  /** The index from which the history holds at least `frameCount` frames, or else 0. */
  #startOfLatest(frameCount: number): number {
    let index = this.#history.length
    while (index > 0 && frameCount > 0) frameCount -= this.#history[--index].frameCount
    return index
  }

  async #begin(): Promise<void> {
    if (!(await this.#settles())) {
      if (!this.#isComplete)
        this.warn('the Opus decoder does not settle before the start; the samples may be slightly off')
      await this.#runUp(0)
    }
    this.#history = []
  }

  /** Tries longer and longer run-ups, while that is much cheaper than decoding all of the history. */
  async #settles(): Promise<boolean> {
    const historyFrames = this.#history.reduce((sum, { frameCount }) => sum + frameCount, 0)
    let previous: readonly Plane[] | undefined
    let agreeing = 0
    for (let frames = FIRST_TRIAL_SECONDS * this.codec.signal.sampleRate; 4 * frames < historyFrames; frames *= 2) {
      const ending = await this.#runUp(this.#startOfLatest(frames))
      agreeing = previous && areAlike(previous, ending) ? agreeing + 1 : 1
      if (agreeing === AGREEING_TRIALS) return true
      previous = ending
    }
    return false
  }

  /** Takes a new decoder through the history from `first` on. Gives the last of its samples. */
  async #runUp(first: number): Promise<Plane[]> {
    this.close()
    const decoder = (this.#decoder = await this.codec.createDecoder())
    const comparedFrames = Math.ceil(COMPARED_SECONDS * this.codec.signal.sampleRate)
    const firstCompared = this.#startOfLatest(comparedFrames)
    const ending: Plane[] = []
    for (let i = first; i < this.#history.length; i++) {
      const { planes } = decoder.decode(this.#history[i].packets)
      if (i >= firstCompared) ending.push(...planes.map((plane) => plane.subarray(-comparedFrames)))
      await this.pace()
    }
    return ending
  }
}
