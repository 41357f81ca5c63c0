// Splits an MP3 stream into parts, one per concatenated file. Each begins with an info frame that says how to trim it.
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'
import { reflectedCrc16 } from '../codecs/crc.js'
import { describeStream, failOnChange } from '../codecs/damage.js'
import { isSameStream, type MpegHeader } from './frame-header.js'
import type { FrameWalker, MpegFrame } from './frames.js'
import { parseInfoFrame, type InfoFrame } from './info-frame.js'

const NO_INFO: InfoFrame = { count: undefined, byteCount: undefined, lead: 0, trail: 0 }

export class Part {
  /** The number of MPEG frames of audio so far. */
  count = 0
  #frameLength = 0
  #crc = 0
  #byteCount: number

  constructor(
    readonly info: InfoFrame,
    readonly infoFrame?: MpegFrame,
  ) {
    this.#byteCount = infoFrame?.bytes.length ?? 0
  }

  /** How many audio frames the MPEG frames so far decode to, before trimming. */
  get decodedLength(): number {
    return this.count * this.#frameLength
  }

  /** The decoded frame at which the padding begins. It moves later if there are more MPEG frames than stated. */
  get end(): number {
    const { count, trail } = this.info
    return count === undefined ? Infinity : Math.max(count, this.count) * this.#frameLength - trail
  }

  get keptLength(): number {
    return Math.max(0, Math.min(this.decodedLength, this.end) - this.info.lead)
  }

  add({ bytes, header }: MpegFrame): void {
    this.count++
    this.#frameLength = header.frameCount
    this.#byteCount += bytes.length
    if (this.info.crc !== undefined) this.#crc = reflectedCrc16(bytes, this.#crc)
  }

  check(warn: Warn): void {
    const { count, byteCount, crc } = this.info
    const hasEveryByte = byteCount === this.#byteCount
    // Some encoders count the info frame too.
    if (count !== undefined && count !== this.count && !(hasEveryByte && count === this.count + 1)) {
      warn(`the MP3 header states ${counted(count, 'MPEG frame')} and the file holds ${this.count}; those were read`)
    } else if (hasEveryByte && crc !== undefined && crc !== this.#crc) {
      warn("the MP3 data fails its encoder's CRC, so it was damaged or edited since; it was decoded as it is")
    }
  }
}

export interface PartBatch {
  readonly part: Part
  /** These have already been added to `part`. */
  readonly frames: readonly MpegFrame[]
  readonly isLast: boolean
}

function nameOf({ sampleRate, channelCount, layer, bitrate }: MpegHeader): string {
  return `${describeStream(sampleRate, channelCount)} in ${bitrate === 0 ? 'free-format ' : ''}layer ${layer}`
}

/** Groups the frames by part. Only the last batch of a part can be empty. */
export async function* partBatches(walker: FrameWalker): AsyncGenerator<PartBatch, void> {
  let part = new Part(NO_INFO)
  let first: MpegHeader | undefined
  for await (const batch of walker.batches()) {
    let frames: MpegFrame[] = []
    for (const frame of batch) {
      const { header } = frame
      const info = parseInfoFrame(frame.bytes, header)
      if (info) {
        if (part.count > 0) yield { part, frames, isLast: true }
        frames = []
        part = new Part(info, frame)
        continue
      }
      first ??= header
      // Mono frames in a stereo stream are allowed: copying them to both channels loses nothing.
      if (header.channelCount > first.channelCount || !isSameStream(first, header)) {
        failOnChange(
          'MP3',
          nameOf(first),
          nameOf(header),
          part.count === 0 ? (part.infoFrame ?? frame).position : frame.position,
        )
      }
      part.add(frame)
      frames.push(frame)
    }
    if (frames.length > 0) yield { part, frames, isLast: false }
  }
  if (!first) fail('FormatError', 'the file holds no whole MP3 frame of audio; get another copy')
  yield { part, frames: [], isLast: true }
}
