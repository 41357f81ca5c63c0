// Finds the frames of one FLAC stream. A frame states no length: it ends where decoding it ends or, if it is only
// passed over, at the next header, provided that its CRC agrees.
import type { DType } from '../../base/dtype.js'
import type { Allocate } from '../../base/uncleared.js'
import { createPacer, type Pacer } from '../../checks/abort.js'
import { asciiAt } from '../bytes/binary.js'
import { readWindow, type ByteSource } from '../bytes/source.js'
import { createWasteLimit } from '../codecs/damage.js'
import type { Stretch } from '../codecs/stretches.js'
import type { DecodeContext } from '../format.js'
import { SampleChecksum } from './checksum.js'
import {
  isSameFormat,
  MAX_HEADER_BYTES,
  parseFrameHeader,
  type FlacFormat,
  type FlacFrameHeader,
} from './frame-header.js'
import { BATCH_FRAMES, FrameWindow } from './frame-window.js'

/** Consecutive FLAC frames of one format, with nothing lost between them. */
export interface FrameBatch extends Stretch {
  readonly format: FlacFormat
  /** The byte at which the batch begins. */
  readonly position: number
  /** How many bytes before the batch held no valid frame. */
  readonly skippedBytes: number
  /** Samples per channel missing before the batch, going by the frame numbers. Negative if the numbers go back. */
  readonly missing: number
}

/** What the streams of one file share, so that its limits hold for all of them together. */
export interface FrameSearch {
  readonly isLive: boolean | undefined
  readonly pace: Pacer
  readonly waste: (cost: number, position: number) => void
}

const MIN_WINDOW_BYTES = 1 << 17
/** Four times the largest frame that is stored without compression. */
const MAX_WINDOW_BYTES = 1 << 23
const MAX_PASSING_BYTES = 1 << 20
/** A live frame is tried this often as its bytes arrive, and after that only when the next header has come. */
const MAX_EAGER_TRIES = 16

export function dtypeOf(bits: number): DType {
  return bits <= 8 ? 'u8' : bits <= 16 ? 'i16' : bits <= 24 ? 'i24' : 'i32'
}

export function createFrameSearch({ live, abort }: DecodeContext): FrameSearch {
  return { isLive: live, pace: createPacer(abort), waste: createWasteLimit('FLAC') }
}

export class FrameReader {
  /** The MD5 of the samples so far, unless some were passed over or their format changed. */
  checksum: SampleChecksum | undefined
  /** The byte at which another FLAC file follows this one, once `next` has reached it. */
  nextStream: number | undefined
  /** The first few bytes after the last valid frame. */
  afterFrames = ''
  readonly #source: ByteSource
  readonly #stated: FlacFormat | undefined
  readonly #search: FrameSearch
  #position: number
  /** The byte after the last valid frame. */
  #validEnd: number
  #windowBytes = MIN_WINDOW_BYTES
  #passingBytes = 0
  #largestFrameBytes = 0
  #previous: FlacFrameHeader | undefined
  /** This many bytes from `#position` on were too few to go on with, in `#tries` tries. */
  #tooFewBytes = 0
  #tries = 0

  constructor(source: ByteSource, start: number, stated: FlacFormat | undefined, search: FrameSearch) {
    this.#source = source
    this.#validEnd = this.#position = start
    this.#stated = stated
    this.#search = search
  }

  /** How many bytes were skipped since the last valid frame. At the end of the stream, these are the trailing bytes. */
  get skippedBytes(): number {
    return this.#position - this.#validEnd
  }

  /** The next batch. The next `unwanted` samples per channel need not be decoded. */
  async next(unwanted: number, allocate?: Allocate): Promise<FrameBatch | undefined> {
    // A short way in is decoded all the same, which costs little and lets the MD5 be checked.
    const passable = this.checksum && unwanted < BATCH_FRAMES ? 0 : unwanted
    const search = (window: FrameWindow): { batch: FrameBatch | undefined; isEnd: boolean } => ({
      batch: this.#pass(window, passable) ?? this.#decode(window, allocate),
      isEnd: window.isEnd,
    })
    while (this.nextStream === undefined) {
      await this.#search.pace()
      const wanted = Math.max(this.#windowBytes, this.#passingBytes)
      let found = FrameWindow.useNow(this.#source, this.#position, wanted, search)
      if (!found) {
        const size = { needed: Math.min(wanted, this.#tooFewBytes + 1), wanted }
        const { bytes, isEnd } = await readWindow(this.#source, this.#position, size, this.#search.isLive)
        if (bytes.length === 0) break
        found = FrameWindow.use(bytes, isEnd, search)
      }
      if (found.batch || found.isEnd) return found.batch
    }
    return undefined
  }

  #missingBefore(header: FlacFrameHeader): number {
    const { number, frameCount } = this.#previous ?? { number: 0, frameCount: 0 }
    // Old encoders with variable block sizes numbered by sample without setting the flag that says so.
    if (header.isVariable || header.number === number + frameCount) return header.number - number - frameCount
    return this.#previous ? (header.number - number - 1) * frameCount : header.number * header.frameCount
  }

  #formatOf({ sampleRate, channelCount, bits }: FlacFrameHeader): FlacFormat | undefined {
    sampleRate ||= this.#stated?.sampleRate ?? 0
    bits ||= this.#stated?.bits ?? 0
    return sampleRate > 0 && bits > 0 ? { sampleRate, channelCount, bits } : undefined
  }

  #continues(batch: FrameBatch, header: FlacFrameHeader, format: FlacFormat): boolean {
    return isSameFormat(batch.format, format) && this.#missingBefore(header) === 0
  }

  /** The batch with the valid frame from offset `at` up to `end` added. */
  #extend(
    batch: FrameBatch | undefined,
    header: FlacFrameHeader,
    format: FlacFormat,
    at: number,
    end: number,
  ): FrameBatch {
    const position = batch?.position ?? this.#position + at
    const skippedBytes = batch?.skippedBytes ?? position - this.#validEnd
    const missing = batch?.missing ?? this.#missingBefore(header)
    this.#previous = header
    this.#validEnd = this.#position + end
    this.#largestFrameBytes = Math.max(this.#largestFrameBytes, end - at)
    return { format, position, skippedBytes, missing, frameCount: (batch?.frameCount ?? 0) + header.frameCount }
  }

  #advance(byteCount: number, tooFewBytes: number): void {
    this.#position += byteCount
    this.#tooFewBytes = tooFewBytes
    this.#tries = byteCount > 0 ? 0 : this.#tries + 1
  }

  /** Passes over sound frames. Anything out of the ordinary is left to decoding, so that both count alike. */
  #pass(window: FrameWindow, unwanted: number): FrameBatch | undefined {
    let batch: FrameBatch | undefined
    let at = 0
    while (this.#tries === 0) {
      const header = parseFrameHeader(window.bytes, at)
      const format = header && this.#formatOf(header)
      if (!header || !format || (batch?.frameCount ?? 0) + header.frameCount > unwanted) break
      if (batch ? !this.#continues(batch, header, format) : this.#missingBefore(header) !== 0) break
      const end = window.findHeader(at + header.byteLength)
      if (end === undefined || !window.passesCrc(at, end)) break
      batch = this.#extend(batch, header, format, at, end)
      at = end
    }
    this.#passingBytes = Math.min(MAX_PASSING_BYTES, 4 * at)
    if (!batch) return undefined
    this.checksum = undefined
    this.#advance(at, 0)
    return batch
  }

  #decode(window: FrameWindow, allocate: Allocate | undefined): FrameBatch | undefined {
    const { bytes, isEnd } = window
    const isFull = bytes.length >= this.#windowBytes
    const isEager = this.#tries < MAX_EAGER_TRIES
    const newsStart = Math.max(1, this.#tooFewBytes - MAX_HEADER_BYTES)
    if (!isEager && !isEnd && !isFull && window.findHeader(newsStart) === undefined) {
      return void this.#advance(0, bytes.length)
    }
    const isFirst = !this.#previous
    let batch: FrameBatch | undefined
    let at = 0
    let hasRunOut = false
    while (at < bytes.length) {
      const header = parseFrameHeader(bytes, at)
      const format = header && this.#formatOf(header)
      if (header && format) {
        const count = batch?.frameCount ?? 0
        const mayRunOut = !isEnd && bytes.length - at < this.#largestFrameBytes
        // The first batch is one frame, as it is decoded on opening, only to learn the format.
        if (batch && (isFirst || mayRunOut || count + header.frameCount > BATCH_FRAMES)) break
        if (batch && !this.#continues(batch, header, format)) break
        const end = window.decode(at, header, format.bits, count)
        if (end !== undefined && window.passesCrc(at, end)) {
          batch = this.#extend(batch, header, format, at, end)
          at = end
          continue
        }
        hasRunOut = end !== undefined && end > bytes.length && !isEnd && bytes.length - at < MAX_WINDOW_BYTES
        const cost = header.frameCount * format.channelCount + (end ?? at) - at
        if (!hasRunOut || isFull || !isEager) this.#search.waste(cost, this.#position + at)
      } else hasRunOut = !isEnd && bytes.length - at < MAX_HEADER_BYTES
      if (hasRunOut || batch) break
      if (this.#position + at === this.#validEnd) this.afterFrames = asciiAt(bytes, at, 8)
      if (window.beginsStream(at)) {
        this.nextStream = this.#position + at
        break
      }
      at = window.findSync(at + 1)
    }
    if (hasRunOut && at === 0 && isFull) this.#windowBytes *= 2
    this.#advance(at, hasRunOut ? bytes.length - at : 0)
    if (!batch) return undefined
    if (isFirst) this.checksum = new SampleChecksum(batch.format)
    if (this.checksum && !isSameFormat(this.checksum.format, batch.format)) this.checksum = undefined
    return {
      ...batch,
      planes: window.planes(batch.frameCount, batch.format, dtypeOf(batch.format.bits), this.checksum, allocate),
    }
  }
}
