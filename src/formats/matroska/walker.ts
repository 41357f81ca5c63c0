// Goes through a Matroska file from front to back. It steps into segments and clusters without needing their sizes,
// which a live stream does not have, and finds the next cluster after damage.
import { counted } from '../../base/describe.js'
import type { Pacer } from '../../checks/abort.js'
import type { Warn } from '../../checks/warnings.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { checkTrailingBytes } from '../codecs/damage.js'
import type { ByteReader } from '../media/byte-reader.js'
import { ID, readHead, type ElementHead } from './ebml.js'

const OF_SEGMENT: readonly number[] = [ID.seekHead, ID.info, ID.tracks, ID.cues, ID.attachments, ID.chapters, ID.tags]
const OF_CLUSTER: readonly number[] = [
  ID.timestamp,
  ID.simpleBlock,
  ID.blockGroup,
  ID.position,
  ID.previousSize,
  ID.silentTracks,
]
const ANYWHERE: readonly number[] = [ID.void, ID.crc]
const LANDMARKS: readonly number[] = [ID.cluster, ID.header, ID.tracks]

const isLandmark = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] >> 4 === 1 && LANDMARKS.includes(uintAt(bytes, at, 4, true))

export interface Element extends ElementHead {
  /** Where its head begins. */
  readonly position: number
}

export class ElementWalker {
  isTruncated = false
  #position: number
  #segmentEnd = Infinity
  /** `undefined` outside a cluster. */
  #clusterEnd: number | undefined
  #skippedBytes = 0

  constructor(
    readonly reader: ByteReader,
    start: number,
    readonly pace: Pacer,
    readonly warn: Warn,
  ) {
    this.#position = start
  }

  /** The next element. After a segment or a cluster comes its first child. */
  async next(): Promise<Element | undefined> {
    for (;;) {
      await this.pace()
      const position = this.#position
      if (position === Infinity) return undefined
      if (position >= (this.#clusterEnd ?? Infinity)) this.#clusterEnd = undefined
      const head = await readHead(this.reader, position)
      if (typeof head === 'object' && this.#belongs(head)) return this.#enter({ ...head, position })
      if (head === 'end' || head === 'cut') {
        const statedEnds = [position, this.#segmentEnd, this.#clusterEnd ?? 0].filter(Number.isFinite)
        this.isTruncated =
          head === 'cut' ? position < this.#segmentEnd : !(await this.reader.reaches(Math.max(...statedEnds)))
        this.#position = Infinity
      } else await this.skipDamage(position)
    }
  }

  /** Gives up on the element at `position`, and on the rest of its cluster. */
  async skipDamage(position: number): Promise<void> {
    const head = asciiAt(await this.reader.read(position, 8), 0, 8)
    const found = await this.reader.find(position + 1, 4, isLandmark)
    const count = (found ?? this.reader.source.size ?? position) - position
    const isTrailing = found === undefined && position >= this.#segmentEnd
    if (!isTrailing) this.#skippedBytes += count
    else checkTrailingBytes('Matroska', count, head, this.warn)
    this.#position = found ?? Infinity
    this.#clusterEnd = undefined
  }

  /** For an element that runs past the end: its size is false, or else the file is truncated. */
  async skipCut(position: number): Promise<void> {
    await this.skipDamage(position)
    this.isTruncated = this.#position === Infinity
  }

  /** The damage since the last call, as the start of a warning. */
  takeLoss(): string | undefined {
    const count = this.#skippedBytes
    this.#skippedBytes = 0
    return count > 0 ? `skipped ${counted(count, 'byte')} of damaged Matroska data` : undefined
  }

  #belongs({ id, end }: ElementHead): boolean {
    if (id === ID.segment || id === ID.cluster) return true
    if (end === Infinity) return false
    if (id === ID.header || OF_SEGMENT.includes(id)) return true
    if (ANYWHERE.includes(id)) return end <= (this.#clusterEnd ?? this.#segmentEnd)
    return this.#clusterEnd !== undefined && end <= this.#clusterEnd && OF_CLUSTER.includes(id)
  }

  #enter(element: Element): Element {
    const { id, start, end } = element
    // Some recorders leave a size of 0 until they finish.
    const statedEnd = end > start ? end : Infinity
    if (id === ID.segment) this.#segmentEnd = statedEnd
    if (id === ID.cluster) this.#clusterEnd = statedEnd
    else if (!OF_CLUSTER.includes(id) && !ANYWHERE.includes(id)) this.#clusterEnd = undefined
    this.#position = id === ID.segment || id === ID.cluster ? start : end
    return element
  }
}
