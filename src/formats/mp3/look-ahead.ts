// How few bytes the frame walker can do with. A live source makes it wait for every byte that it asks for.
import { asciiAt } from '../bytes/binary.js'
import {
  followFrames,
  FRAMES_TO_TRUST,
  isSameFormat,
  MAX_FRAME_BYTES,
  parseMpegHeader,
  type MpegHeader,
} from './frame-header.js'
import { tagLengthAt } from './trailing-tags.js'

/** The most bytes that the walker looks at in one step. */
export const LOOK_AHEAD_BYTES = 1 << 16
const HEADER_BYTES = 4
/** Enough to recognize any tag, and less than the frames that must follow junk before they are trusted. */
const MARK_BYTES = 32
/** An extended ID3v1 tag, and the mark of the plain one after it. */
const EXTENDED_TAG_BYTES = 230
/** The rest of a frame, at the low bitrates where waiting costs much time. */
const RUN_SEARCH_BYTES = 512

function bytesForTag(bytes: Uint8Array, at: number): number {
  const held = bytes.length - at
  if (held < MARK_BYTES) return 2 * MARK_BYTES
  if (bytes[at] === 0x54 && asciiAt(bytes, at, 4) === 'TAG+') return EXTENDED_TAG_BYTES
  // An ID3v2 tag may say how to trim the next file.
  if (bytes[at] === 0x49) return Math.min(LOOK_AHEAD_BYTES, tagLengthAt(bytes, at))
  // Only its end mark gives the length of a Lyrics3 tag.
  const isOpen = bytes[at] === 0x4c && tagLengthAt(bytes, at) === held
  return isOpen ? Math.min(LOOK_AHEAD_BYTES, held + Math.max(MARK_BYTES, held >> 3)) : 0
}

/** Whether frames that can be trusted begin soon after `start`. */
function hasRunAfter(bytes: Uint8Array, start: number): boolean {
  const near = bytes.subarray(0, start + RUN_SEARCH_BYTES)
  for (let at = near.indexOf(0xff, start + 1); at > 0; at = near.indexOf(0xff, at + 1)) {
    if (parseMpegHeader(bytes, at)?.bitrate && followFrames(bytes, at, FRAMES_TO_TRUST).count === FRAMES_TO_TRUST)
      return true
  }
  return false
}

/**
 * The bytes from `at` that are needed to tell a frame from a tag or junk, as far as `bytes` shows. Ask again once they
 * are there. `previous` is the header of the frame that ends at `at`.
 */
export function bytesToDecide(bytes: Uint8Array, at: number, previous: MpegHeader | undefined): number {
  if (bytes.length - at < HEADER_BYTES) return HEADER_BYTES
  const header = parseMpegHeader(bytes, at)
  if (!header) return bytesForTag(bytes, at)
  const isFree = header.bitrate === 0
  if (!isFree && isSameFormat(header, previous)) return header.byteLength + HEADER_BYTES
  const held = bytes.length - at
  const end = isFree ? at + FRAMES_TO_TRUST * MAX_FRAME_BYTES : followFrames(bytes, at, FRAMES_TO_TRUST - 1).end
  const needed = end - at + HEADER_BYTES
  // A chance header in junk may claim a long frame, which the real frames after it disprove much sooner.
  return needed <= held || hasRunAfter(bytes, at) ? 0 : Math.min(needed, held + MARK_BYTES)
}
