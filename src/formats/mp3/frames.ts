// Separates MPEG frames from tags and damaged bytes, so that the decoder gets only frames.
import type { Warn } from '../../checks/warnings.js'
import { asciiAt } from '../bytes/binary.js'
import { ByteWindow } from '../bytes/byte-window.js'
import type { ByteSource } from '../bytes/source.js'
import { timeOf } from '../codecs/damage.js'
import { foundTagAt, MAX_KEPT_TAGS } from './found-tags.js'
import {
  followFrames,
  FRAMES_TO_TRUST,
  isSameFormat,
  isSameStream,
  measureFreeFormat,
  parseMpegHeader,
  type MpegHeader,
} from './frame-header.js'
import { Gap } from './gap.js'
import { parseInfoFrame, type InfoFrame } from './info-frame.js'
import { findGapless, type Gapless } from './itunes.js'
import { bytesToDecide, LOOK_AHEAD_BYTES } from './look-ahead.js'
import type { FoundTag } from './metadata.js'
import { apeItemBytesBefore, ID3V1_BYTES, isApeAt, tagLengthAt } from './trailing-tags.js'

export interface MpegFrame {
  readonly header: MpegHeader
  readonly bytes: Uint8Array
  readonly position: number
  /** Set if this is an info frame, which holds no audio. */
  readonly info: InfoFrame | undefined
  /** Whether a tag lies between this frame and the one before, as between joined files. */
  readonly isAfterTag: boolean
  /** The iTunSMPB comment of that tag. */
  readonly gapless: Gapless | undefined
  /** Whether damage lies between this frame and the one before. */
  readonly isAfterLoss: boolean
  /** Whether damage lies between it and the next, and so may have begun within it. */
  isBeforeLoss: boolean
}

const BATCH_FRAMES = 32

export class FrameWalker {
  /** The tags found so far. */
  readonly tags: FoundTag[] = []
  readonly #window: ByteWindow
  readonly #warn: Warn
  readonly #isLive: boolean
  #previous: MpegFrame | undefined
  #freeBytes = 0
  /** Where the last frame or tag ended. */
  #knownEnd: number
  #gap: Gap | undefined
  /** How many more frames the latest info frame promises. */
  #framesLeft = Infinity

  constructor(source: ByteSource, start: number, warn: Warn, isLive = false) {
    this.#window = new ByteWindow(source, start, LOOK_AHEAD_BYTES)
    this.#knownEnd = start
    this.#warn = warn
    this.#isLive = isLive
  }

  /** Yields batches of frames. A frame is held back until what follows it is known, which decides its `isBeforeLoss`. */
  async *batches(): AsyncGenerator<MpegFrame[], void> {
    const window = this.#window
    const batch: MpegFrame[] = []
    for (;;) {
      const wanted = this.#isLive && !window.isEnd ? bytesToDecide(window.bytes, window.at, this.#expected()) : 0
      if (this.#isLive ? wanted > Math.max(0, window.bytes.length - window.at) : window.isLow) {
        await window.refill(wanted || undefined)
        continue
      }
      if (window.at >= window.bytes.length) break
      const frame = this.#takeFrame()
      if (!frame) this.#skip()
      else if (batch.push(frame) > BATCH_FRAMES) yield batch.splice(0, BATCH_FRAMES)
      else if (this.#isLive) yield batch.splice(0, this.#continues() ? batch.length : batch.length - 1)
    }
    if (batch.length > 0) yield batch
    if (this.#previous) this.#gap?.reportAtEnd(this.#previous, this.#warn)
  }

  /** The header of the frame that ends at the window's place, if one does. */
  #expected(): MpegHeader | undefined {
    return this.#gap ? undefined : this.#previous?.header
  }

  /** Whether a header like the last follows it at once. */
  #continues(): boolean {
    const next = parseMpegHeader(this.#window.bytes, this.#window.at)
    return next !== undefined && isSameFormat(next, this.#expected())
  }

  /** Where the audio in the window ends, before any trailing tags. A truncated frame may be followed by a tag. */
  #limit(): number {
    const { bytes, isEnd } = this.#window
    const tagStart = bytes.length - ID3V1_BYTES
    let end = isEnd && tagStart >= 0 && asciiAt(bytes, tagStart, 3) === 'TAG' ? tagStart : bytes.length
    const itemBytes = isEnd ? apeItemBytesBefore(bytes, end - 32) : undefined
    if (itemBytes !== undefined) end -= itemBytes + (isApeAt(bytes, end - itemBytes - 64) ? 64 : 32)
    return end
  }

  /** Whether a header starts a real frame: it continues from the previous frame, or more frames follow it. */
  #trusts(header: MpegHeader): boolean {
    const { bytes, at, position, isEnd } = this.#window
    const previous = this.#previous?.header
    const isAdjacent = position === this.#knownEnd
    if (isAdjacent && isSameStream(header, previous)) {
      const next = (): MpegHeader => parseMpegHeader(bytes, at + header.byteLength) ?? header
      return header.channelCount === previous?.channelCount || header.channelCount === next().channelCount
    }
    const { count, end } = followFrames(bytes, at, FRAMES_TO_TRUST)
    const endsCleanly = (isEnd && end === bytes.length) || tagLengthAt(bytes, end) > 0
    return count > 0 && count + Number(isAdjacent) + Number(endsCleanly) >= FRAMES_TO_TRUST
  }

  #takeFrame(): MpegFrame | undefined {
    const { bytes, at, position } = this.#window
    const header = parseMpegHeader(bytes, at)
    if (!header || !this.#trusts(header)) return undefined
    if (header.bitrate === 0) this.#freeBytes ||= measureFreeFormat(bytes, at, header)
    const end = at + (header.byteLength || this.#freeBytes + header.paddingBytes)
    if (end > bytes.length) return undefined
    const limit = isSameStream(header, parseMpegHeader(bytes, end)) ? end : this.#limit()
    // Other decoders decode the tag as the rest of a truncated frame. Silence gives the same length without the noise.
    const isTruncated = at < limit && limit < end
    if (isTruncated) {
      this.#warn(
        `the last MP3 frame is truncated by a tag; ${timeOf(header.frameCount, header)} of silence took its place`,
      )
    }

    const frameBytes = bytes.subarray(at, end)
    const info = parseInfoFrame(frameBytes, header)
    const gap = this.#gap
    const isAfterLoss = gap?.close(this.#previous, { position, info }, this.#framesLeft === 0, this.#warn) ?? false
    if (isAfterLoss && this.#previous) this.#previous.isBeforeLoss = true
    this.#gap = undefined
    this.#framesLeft = info ? (info.count ?? Infinity) : this.#framesLeft - 1
    this.#advance((isTruncated ? limit : end) - at)
    return (this.#previous = {
      header,
      bytes: frameBytes,
      position,
      info,
      isAfterTag: gap?.hasTag ?? false,
      gapless: gap?.gapless,
      isAfterLoss,
      isBeforeLoss: isTruncated,
    })
  }

  #advance(length: number): void {
    this.#window.at += length
    this.#knownEnd = this.#window.position
  }

  /** Moves past a tag, or one byte of junk. */
  #skip(): void {
    const { bytes, at, position, isEnd } = this.#window
    const byte = bytes[at]
    const gap = (this.#gap ??= new Gap())
    // Inside junk, "TAG" could occur by chance, so ID3v1 is accepted there only at the end of the file.
    const mayBeTag =
      position === this.#knownEnd || byte === 0x41 || byte === 0x49 || (isEnd && at === bytes.length - ID3V1_BYTES)
    const length = mayBeTag ? tagLengthAt(bytes, at) : 0
    if (length === 0) {
      gap.junkBytes++
      gap.isPadding &&= byte === 0
      this.#window.at++
      return
    }
    // An APE tag with no header is recognized only at its footer, so its items were counted as junk.
    const itemBytes = Math.min(apeItemBytesBefore(bytes, at) ?? 0, gap.junkBytes)
    gap.junkBytes -= itemBytes
    gap.hasTag = true
    if (byte === 0x49) gap.gapless ??= findGapless(bytes.subarray(at, at + Math.min(length, LOOK_AHEAD_BYTES)))
    if (this.tags.length < MAX_KEPT_TAGS) this.tags.push(foundTagAt(bytes, at, length, itemBytes))
    if (isEnd && at + length > bytes.length)
      this.#warn(
        `the tag at byte ${position} runs past the end of the file; the last ${bytes.length - at} bytes were left out`,
      )
    this.#advance(length)
  }
}
