// One of the MP3 files that were concatenated: what its headers state, what it holds, and so how to trim it.
import { counted } from '../../base/describe.js'
import type { Warn } from '../../checks/warnings.js'
import { reflectedCrc16 } from '../codecs/crc.js'
import { timeOf } from '../codecs/damage.js'
import type { MpegHeader } from './frame-header.js'
import type { MpegFrame } from './frames.js'
import type { InfoFrame } from './info-frame.js'
import type { Gapless } from './itunes.js'

const NO_INFO: InfoFrame = { count: undefined, byteCount: undefined, lead: 0, trail: 0 }

/** A LAME tag comes first. A comment that disagrees with the info frame was copied from another file. */
function applies(gapless: Gapless, { count, lead }: InfoFrame, { frameCount }: MpegHeader): boolean {
  return lead === 0 && (count === undefined || Math.abs(count * frameCount - gapless.total) <= frameCount)
}

export class Part {
  /** The number of MPEG frames of audio so far. */
  count = 0
  /** Decoded frames to drop at the start. */
  readonly lead: number
  /** The byte at which the part begins. */
  readonly position: number
  readonly #info: InfoFrame
  readonly #gapless: Gapless | undefined
  readonly #header: MpegHeader
  #crc: number | undefined
  #byteCount: number

  /** `first` is the info frame, or else the first frame of audio, which must still be added. */
  constructor(first: MpegFrame, gapless: Gapless | undefined) {
    this.#info = first.info ?? NO_INFO
    this.#header = first.header
    this.#gapless = gapless && applies(gapless, this.#info, first.header) ? gapless : undefined
    this.#byteCount = first.info ? first.bytes.length : 0
    this.#crc = this.#info.crc === undefined ? undefined : 0
    this.lead = (this.#gapless ?? this.#info).lead
    this.position = first.position
  }

  /** How many audio frames the MPEG frames so far decode to, before trimming. */
  get decodedLength(): number {
    return this.count * this.#header.frameCount
  }

  /** The decoded frame at which the padding begins. It moves later if there are more MPEG frames than stated. */
  get end(): number {
    if (this.#gapless) return this.#outrunsComment ? Infinity : this.lead + this.#gapless.length
    const { count, trail } = this.#info
    return count === undefined ? Infinity : Math.max(count, this.count) * this.#header.frameCount - trail
  }

  get keptLength(): number {
    return Math.max(0, Math.min(this.decodedLength, this.end) - this.lead)
  }

  /** Whether it holds just what was stated, so that frames after a tag belong to another file. */
  get isComplete(): boolean {
    if (!this.#gapless) return this.count === this.#info.count
    return !this.#outrunsComment && this.decodedLength >= this.#gapless.least
  }

  get outrunsHeader(): boolean {
    return this.count > (this.#info.count ?? Infinity) || this.#outrunsComment
  }

  /** Taggers disagree by one MPEG frame, on whether an info frame counts. */
  get #outrunsComment(): boolean {
    return this.decodedLength > (this.#gapless?.total ?? Infinity) + this.#header.frameCount
  }

  /** The CRC costs more than all the rest of a walk through the frames. */
  skipCrc(): void {
    this.#crc = undefined
  }

  add({ bytes }: MpegFrame): void {
    this.count++
    this.#byteCount += bytes.length
    if (this.#crc !== undefined) this.#crc = reflectedCrc16(bytes, this.#crc)
  }

  /** Call at the end of the part. */
  check(warn: Warn): void {
    const { count, byteCount, crc } = this.#info
    const header = this.#header
    const hasEveryByte = byteCount === this.#byteCount
    // Some encoders count the info frame too.
    if (count !== undefined && count !== this.count && !(hasEveryByte && count === this.count + 1)) {
      const difference = timeOf(Math.abs(count - this.count) * header.frameCount, header)
      const held = `${this.count}, which is ${difference} ${count > this.count ? 'less' : 'more'}`
      warn(`the MP3 header states ${counted(count, 'MPEG frame')} and the file holds ${held}; those were read`)
    } else if (this.#gapless && !this.isComplete) {
      const stated = `${this.#gapless.source} states ${timeOf(this.#gapless.length, header)}`
      const repair = `only the ${counted(this.lead, 'frame')} of its delay were left out`
      warn(`${stated} and the MP3 file holds ${timeOf(this.keptLength, header)}; ${repair}`)
    } else if (hasEveryByte && this.#crc !== undefined && crc !== this.#crc) {
      warn("the MP3 data fails its encoder's CRC, so it was damaged or edited since; it was decoded as it is")
    }
  }
}
