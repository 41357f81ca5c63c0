// Separates MPEG frames from tags and damaged bytes, so that the decoder gets only frames.
import { counted } from '../../base/describe.js'
import type { Warn } from '../../checks/warnings.js'
import { asciiAt } from '../bytes/binary.js'
import { ByteWindow } from '../bytes/byte-window.js'
import type { ByteSource } from '../bytes/source.js'
import { followFrames, isSameStream, measureFreeFormat, parseMpegHeader, type MpegHeader } from './frame-header.js'
import type { FoundTag } from './metadata.js'
import { apeItemBytesBefore, ID3V1_BYTES, isApeAt, tagLengthAt } from './trailing-tags.js'

export interface MpegFrame {
  readonly header: MpegHeader
  readonly bytes: Uint8Array
  readonly position: number
  /** Whether damage lies between this frame and the one before. */
  readonly isAfterLoss: boolean
  /** Whether damage lies between it and the next, and so may have begun within it. */
  isBeforeLoss: boolean
}

/** Random bytes look like a header about once in 8 KiB, so it takes this many frames in a row to trust a position. */
const FRAMES_TO_TRUST = 3
const BATCH_FRAMES = 32
const LOOK_AHEAD_BYTES = 1 << 16
const MAX_KEPT_TAGS = 8

export class FrameWalker {
  /** The tags found so far. */
  readonly tags: FoundTag[] = []
  readonly #window: ByteWindow
  readonly #warn: Warn
  #previous: MpegFrame | undefined
  #freeBytes = 0
  /** Where the last frame or tag ended. */
  #knownEnd: number
  /** Bytes since the last frame that were neither frame nor tag, and whether all were zero. */
  #junkBytes = 0
  #isPadding = true
  #tagCount = 0

  constructor(source: ByteSource, start: number, warn: Warn) {
    this.#window = new ByteWindow(source, start, LOOK_AHEAD_BYTES)
    this.#knownEnd = start
    this.#warn = warn
  }

  /** Yields batches of frames. A frame is held back until the next is found, which decides its `isBeforeLoss`. */
  async *batches(): AsyncGenerator<MpegFrame[], void> {
    const window = this.#window
    const batch: MpegFrame[] = []
    for (;;) {
      if (window.isLow) await window.refill()
      if (window.at >= window.bytes.length) break
      const frame = this.#takeFrame()
      if (!frame) this.#skip()
      else if (batch.push(frame) > BATCH_FRAMES) yield batch.splice(0, BATCH_FRAMES)
    }
    if (batch.length > 0) yield batch
    if (this.#previous && this.#junkBytes > 0 && !this.#isPadding) {
      this.#warn(`the MP3 data ends in ${counted(this.#junkBytes, 'byte')} of no whole frame; they were left out`)
    }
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
    if (isTruncated) this.#warn('the last MP3 frame is truncated by a tag; silence took its place')

    const previous = this.#previous
    const isAfterLoss = this.#junkBytes > 0 && previous !== undefined
    if (isAfterLoss) {
      previous.isBeforeLoss = true
      this.#warn(
        `skipped ${counted(this.#junkBytes, 'byte')} of damaged MP3 data before byte ${position}; the audio on both sides was joined, with the frames at the joint silenced`,
      )
    } else if (this.#junkBytes > 0 && !this.#isPadding) {
      this.#warn(`skipped ${counted(this.#junkBytes, 'byte')} before the first MP3 frame`)
    }
    this.#junkBytes = 0
    this.#isPadding = true
    this.#advance((isTruncated ? limit : end) - at)
    return (this.#previous = {
      header,
      bytes: bytes.subarray(at, end),
      position,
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
    // Inside junk, "TAG" could occur by chance, so ID3v1 is accepted there only at the end of the file.
    const mayBeTag =
      position === this.#knownEnd || byte === 0x41 || byte === 0x49 || (isEnd && at === bytes.length - ID3V1_BYTES)
    const length = mayBeTag ? tagLengthAt(bytes, at) : 0
    if (length === 0) {
      this.#junkBytes++
      this.#isPadding &&= byte === 0
      this.#window.at++
      return
    }
    // An APE tag with no header is recognized only at its footer, so its items were counted as junk.
    const itemBytes = Math.min(apeItemBytesBefore(bytes, at) ?? 0, this.#junkBytes)
    this.#junkBytes -= itemBytes
    if (this.#tagCount++ < MAX_KEPT_TAGS) {
      const tag = bytes.subarray(Math.max(0, at - itemBytes), at + length)
      const isId3v1 = byte === 0x54 && length === ID3V1_BYTES
      this.tags.push({ kind: byte === 0x41 ? 'ape' : isId3v1 ? 'id3v1' : 'id3v2', bytes: tag })
    }
    if (isEnd && at + length > bytes.length)
      this.#warn(`the tag at byte ${position} runs past the end of the file; it was left out`)
    this.#advance(length)
  }
}
