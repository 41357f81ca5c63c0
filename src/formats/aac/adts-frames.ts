// Separates the frames of an ADTS file from tags and damaged bytes.
import { createPacer, type Pacer } from '../../checks/abort.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { LOOK_BACK_BYTES } from '../bytes/source.js'
import type { ByteReader } from '../media/byte-reader.js'
import type { DemuxContext } from '../media/track.js'
import { foundTagAt, MAX_KEPT_TAGS } from '../mp3/found-tags.js'
import type { FoundTag } from '../mp3/metadata.js'
import { apeItemBytesBefore, tagLengthAt } from '../mp3/trailing-tags.js'
import { AAC_RATES } from './config.js'

const HEADER_BYTES = 7
const CRC_BYTES = 2
/** Enough to measure any tag but Lyrics3. */
const TAG_HEAD_BYTES = 256
const MAX_KEPT_TAG_BYTES = 1 << 24

export interface Frame {
  readonly position: number
  readonly byteLength: number
  readonly headerBytes: number
  /** The profile, the rate and the channel configuration, which are the same all through one stream. */
  readonly shape: number
  readonly packetCount: number
}

function parseFrame(bytes: Uint8Array, at: number, position: number): Frame | undefined {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xf6) !== 0xf0 || at + HEADER_BYTES > bytes.length) return undefined
  const headerBytes = HEADER_BYTES + (bytes[at + 1] & 1 ? 0 : CRC_BYTES)
  const byteLength = (uintAt(bytes, at + 3, 3, true) >> 5) & 0x1fff
  if (byteLength <= headerBytes || ((bytes[at + 2] >> 2) & 15) >= AAC_RATES.length) return undefined
  const shape = uintAt(bytes, at + 2, 2, true) & 0xfdc0
  return { position, byteLength, headerBytes, shape, packetCount: (bytes[at + 6] & 3) + 1 }
}

const mayBeginTag = (bytes: Uint8Array, at: number): boolean =>
  /* eslint-disable-next-line no-control-regex */
  (bytes[at] === 0x49 || bytes[at] === 0x41) && /^(ID3[\x02-\x04]\0|APETAGE)/.test(asciiAt(bytes, at, HEADER_BYTES))

export class FrameWalker {
  readonly tags: FoundTag[] = []
  /** Bytes that were neither frames nor tags, since this was last set to 0. */
  skippedBytes = 0
  isTruncated = false
  readonly #pace: Pacer

  constructor(
    readonly bytes: ByteReader,
    public position: number,
    readonly context: DemuxContext,
  ) {
    this.#pace = createPacer(context.abort)
  }

  /** A frame that does not go on from one of the same `shape` counts only if another follows it. */
  async next(shape: number | undefined): Promise<Frame | undefined> {
    for (let isSearching = false; ;) {
      await this.#pace()
      const { position } = this
      const head = await this.bytes.read(position, HEADER_BYTES)
      const frame = parseFrame(head, 0, position)
      const isExpected = !isSearching && frame?.shape === shape
      if (frame && (isExpected || (await this.#isConfirmed(frame)))) {
        if (await this.bytes.reaches(position + frame.byteLength)) return frame
        this.isTruncated = true
        return undefined
      }
      if (!frame && (await this.#passTag())) continue
      isSearching = true
      const isCandidate = (bytes: Uint8Array, at: number): boolean =>
        !!parseFrame(bytes, at, 0) || mayBeginTag(bytes, at)
      const found = await this.bytes.find(position + 1, HEADER_BYTES, isCandidate)
      const end = found ?? this.bytes.source.size ?? position
      // Zeros at the end are padding.
      if (found !== undefined || head.some(Boolean)) this.skippedBytes += Math.max(0, end - position)
      if (found === undefined) return undefined
      this.position = found
    }
  }

  async #isConfirmed({ position, byteLength, shape }: Frame): Promise<boolean> {
    const bytes = await this.bytes.read(position, byteLength + HEADER_BYTES)
    if (parseFrame(bytes, byteLength, 0)?.shape === shape) return true
    return bytes.length === byteLength || /^(TAG|ID3|APE)/.test(asciiAt(bytes, byteLength, 3))
  }

  async #passTag(): Promise<boolean> {
    if (!/^(TAG|ID3|APE|LYR)/.test(asciiAt(await this.bytes.read(this.position, 3), 0, 3))) return false
    const head = await this.bytes.read(this.position, TAG_HEAD_BYTES)
    const length = tagLengthAt(head, 0)
    if (length === 0) return false
    // An APE tag with no header is recognized only at its footer.
    const itemBytes = Math.min(this.skippedBytes, apeItemBytesBefore(head, 0) ?? 0)
    const isKept = this.context.wantsMetadata && this.tags.length < MAX_KEPT_TAGS && length <= MAX_KEPT_TAG_BYTES
    if (isKept && (this.bytes.source.seekable || itemBytes < LOOK_BACK_BYTES / 2)) {
      const bytes = await this.bytes.read(this.position - itemBytes, itemBytes + length)
      this.tags.push(foundTagAt(bytes, itemBytes, length, itemBytes))
    }
    this.skippedBytes -= itemBytes
    this.position += length
    if (!(await this.bytes.reaches(this.position))) this.isTruncated = true
    return true
  }
}
