// The iTunSMPB comment, in which iTunes states an encoder's delay and padding instead of writing a LAME tag.
import { asciiAt } from '../bytes/binary.js'
import { DECODER_DELAY } from './info-frame.js'

/** In audio frames. */
export interface Gapless {
  /** Decoded frames to drop at the start. */
  readonly lead: number
  /** Decoded frames to keep after those. */
  readonly length: number
  /** All the decoded frames, with the lead and the padding. */
  readonly total: number
  /** The fewest decoded frames that agree with the statement. */
  readonly least: number
  /** What made the statement, for warnings. */
  readonly source: string
}

/** No encoder's delay or padding is longer, so a comment that says so is wrong. */
const MAX_TRIM = 1 << 14
/** The delays of iTunes and LAME with the decoder's added, which some taggers write. */
const DELAYS_WITH_DECODER = [528 + DECODER_DELAY, 576 + DECODER_DELAY]
const COMMENT = /^iTunSMPB *[\da-f]{8} +([\da-f]{8}) +([\da-f]{8}) +([\da-f]{8,16})/i
const COMMENT_BYTES = 128

/** Finds the comment in the bytes of ID3v2 tags, in any of their text encodings. */
export function findGapless(tags: Uint8Array): Gapless | undefined {
  for (let at = tags.indexOf(0x69); at >= 0; at = tags.indexOf(0x69, at + 1)) {
    if ((tags[at + 1] || tags[at + 2]) !== 0x54) continue
    // Without its zeros and byte order marks, UTF-16 reads as ASCII.
    const fields = COMMENT.exec(asciiAt(tags, at, COMMENT_BYTES).replace(/[^ -~]/g, ''))
    if (!fields) continue
    const [delay, padding, length] = fields.slice(1).map((hex) => parseInt(hex, 16))
    if (length === 0 || delay > MAX_TRIM || padding > MAX_TRIM) return undefined
    // As in a LAME tag, the decoder's own delay moves the audio into the padding, if that has room for it.
    const hasDecoderDelay = padding < DECODER_DELAY || DELAYS_WITH_DECODER.includes(delay)
    const lead = delay + (hasDecoderDelay ? 0 : DECODER_DELAY)
    return { lead, length, total: delay + length + padding, least: lead + length, source: 'the iTunSMPB comment' }
  }
  return undefined
}
