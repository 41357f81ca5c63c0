// The packets of an MP4 track: those in its sample table, and then those of each fragment.
import { counted } from '../../base/describe.js'
import { AudioError } from '../../base/errors.js'
import type { Pacer } from '../../checks/abort.js'
import { failOnChange } from '../codecs/damage.js'
import { MAX_PACKET_BYTES, type ByteReader } from '../media/byte-reader.js'
import type { Packet } from '../media/track.js'
import type { Box } from './boxes.js'
import { samplesOfFragment, type FragmentedTrack } from './fragments.js'
import { failOnIndex, samplesOfTable, type Sample } from './samples.js'
import { findLandmark, loadBox, readTopBox, type TopBox } from './top-boxes.js'

const TRUNCATED = 'the MP4 file is truncated'
const DAMAGED_INDEX = "the MP4 file's index of samples is damaged"

export interface Mp4Track extends FragmentedTrack {
  /** Where the file's first box is, and where its movie box ends. */
  readonly base: number
  readonly movieEnd: number
  readonly timescale: number
  readonly table: Box
  readonly isFragmented: boolean
  /** The numbers of the sample entries that describe other audio than the first. */
  readonly otherEntries: ReadonlySet<number>
  readonly frameBytes: number | undefined
  /** A duration, in ticks, that the muxer gives a sample whose own it does not know. */
  readonly guessedDuration: number | undefined
}

export class PacketReader {
  /** Where a file that was joined on begins, once the packets have ended. */
  nextFile: number | undefined
  #time = 0
  #loss: string | undefined
  #isTruncated = false
  /** The bytes of all the samples so far, and the end of the furthest. */
  #byteCount = 0
  #furthest = 0

  constructor(
    readonly bytes: ByteReader,
    readonly track: Mp4Track,
    readonly pace: Pacer,
  ) {}

  async *packets(): AsyncGenerator<Packet, string | undefined> {
    const { bytes, track } = this
    yield* this.#read(samplesOfTable(track.table, track.frameBytes))
    let position = track.movieEnd
    // A pipe cannot go back to the heads of the boxes that the samples were in.
    if (!bytes.source.seekable && this.#furthest > 0) position = await this.#findAfter(this.#furthest - 1)
    for (
      let box = await readTopBox(bytes, position);
      box !== 'end' && !this.#isTruncated;
      box = await readTopBox(bytes, position)
    ) {
      await this.pace()
      if (typeof box === 'string') {
        const next = await this.#findAfter(position)
        const skipped = Math.min(next, bytes.source.size ?? next) - position
        if (track.isFragmented)
          this.#loss ??= box === 'cut' ? TRUNCATED : `skipped ${counted(skipped, 'byte')} of damaged MP4 data`
        position = next
      } else if (box.type === 'ftyp') {
        this.nextFile = position
        break
      } else position = box.type === 'moof' ? yield* this.#readFragment(box) : box.end
    }
    // Though the audio of the last fragment is whole, later fragments may have gone with the rest of it.
    if (track.isFragmented && position < Infinity && !(await bytes.reaches(position))) return TRUNCATED
    return this.#isTruncated ? TRUNCATED : this.#loss
  }

  async #findAfter(position: number): Promise<number> {
    return (await findLandmark(this.bytes, position)) ?? Infinity
  }

  /** Returns where the next box is. */
  async *#readFragment(box: TopBox): AsyncGenerator<Packet, number> {
    const moof = await loadBox(this.bytes, box)
    this.#isTruncated = !moof
    if (!moof) return Infinity
    if (!moof.find('traf')) this.#loss ??= DAMAGED_INDEX
    const data = await readTopBox(this.bytes, box.end)
    yield* this.#read(samplesOfFragment(moof, box.position - this.track.base, this.track, this.#time))
    if (typeof data === 'object' && data.type === 'mdat' && data.end < Infinity && data.end >= this.#furthest)
      return data.end
    return this.#findAfter(Math.max(box.end, this.#furthest) - 1)
  }

  async *#read(samples: Iterable<Sample>): AsyncGenerator<Packet, void> {
    const { base, timescale, otherEntries, guessedDuration } = this.track
    try {
      for (const { position, size, time, duration, entry } of samples) {
        if (otherEntries.has(entry)) failOnChange('MP4', 'one description of its audio', 'another', base + position)
        this.#furthest = Math.max(this.#furthest, base + position + size)
        this.#byteCount += size
        // Samples that share their bytes would make a small file decode to any length.
        if (size > MAX_PACKET_BYTES || position < 0 || this.#byteCount > this.#furthest) failOnIndex()
        const bytes = await this.bytes.read(base + position, size)
        this.#isTruncated = bytes.length < size
        if (this.#isTruncated) return
        const seconds = duration === guessedDuration ? undefined : duration / timescale
        yield { bytes, time: time / timescale, duration: seconds, loss: this.#loss }
        this.#loss = undefined
        this.#time = time + duration
      }
    } catch (error) {
      if (!(error instanceof AudioError) || error._tag !== 'FormatError') throw error
      this.#loss ??= DAMAGED_INDEX
    }
  }
}
