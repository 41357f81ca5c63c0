// Where a tag in front of the audio really ends. Taggers get its size wrong, in both directions.
import { counted } from '../../base/describe.js'
import { asciiAt, uintAt } from '../bytes/binary.js'
import { bytesAt, type Parser } from '../chunks/parser.js'
import { isApeAt, tagLengthAt } from '../mp3/trailing-tags.js'
import { isId3, search, type Find, type SearchRules } from './search.js'

export interface TagEnd {
  readonly end: number
  readonly warning?: string | undefined
}

const HEADER_BYTES = 10
const APE_FOOTER_BYTES = 32
const MAX_ID3_BYTES = 1 << 28
const MAX_ID3_FRAMES = 4096

function syncSafeAt(bytes: Uint8Array, at: number): number {
  return bytes.subarray(at, at + 4).reduce((size, byte) => size * 128 + (byte & 0x7f), 0)
}

/** Where the frames of an ID3v2 tag end, going by their own sizes. */
function* endOfFrames({ position, head }: Find): Parser<number> {
  const version = head[3]
  const idBytes = version === 2 ? 3 : 4
  let at = position + HEADER_BYTES
  if (head[5] & 0x40) at += version === 4 ? syncSafeAt(head, 10) : 4 + Math.min(uintAt(head, 10, 4, true), 10)
  for (let left = MAX_ID3_FRAMES; left > 0; left--) {
    const header = yield* bytesAt(at, HEADER_BYTES)
    const size = version === 4 ? syncSafeAt(header, 4) : uintAt(header, idBytes, idBytes, true)
    // "RIFF", "FORM" and "ID3" pass for the names of frames.
    const isFrame = /^(?!RIF[FX]|RF64|BW64|FORM|ID3|APET)[A-Z][A-Z\d]{2}[A-Z\d \0]?$/.test(asciiAt(header, 0, idBytes))
    if (!isFrame || size > MAX_ID3_BYTES >> 4) break
    at += (version === 2 ? 6 : HEADER_BYTES) + size
  }
  return at
}

/** A bare MPEG, ADTS or AC-3 frame may as well be in the middle of the audio. */
function isBeginning({ kind, head }: Find): boolean {
  if (kind === 'mpeg') return /Xing|Info|VBRI/.test(asciiAt(head, 0, 44))
  return head[0] !== 0xff && head[0] !== 0x0b
}

export function* findTagEnd(tag: Find, rules: SearchRules): Parser<TagEnd> {
  const { position, head } = tag
  const afterPadding = { ...rules, maxJunkBytes: 0 }
  const length = tagLengthAt(head, 0)
  const plainSize = uintAt(head, 6, 4, true)
  const statedEnd = position + (length || HEADER_BYTES + (plainSize < MAX_ID3_BYTES ? plainSize : 0))
  const endingAt = (end: number): TagEnd => {
    if (length > 0 && end === statedEnd) return { end }
    const problem = end === statedEnd ? 'a size that is not sync-safe' : 'a wrong size'
    const repair = `${counted(end - position, 'byte')} were skipped as the tag, and its fields may be missing`
    return { end, warning: `the tag at byte ${position} states ${problem}; ${repair}` }
  }

  const next = yield* search(statedEnd, afterPadding)
  if (next && (isBeginning(next) || !isId3(head))) return endingAt(statedEnd)
  const contentEnd = isId3(head)
    ? yield* endOfFrames(tag)
    : position + (isApeAt(head, 0) ? APE_FOOTER_BYTES : 'TAG'.length)
  if (contentEnd === statedEnd) return endingAt(statedEnd)
  if (contentEnd > statedEnd) {
    return endingAt(!next && (yield* search(contentEnd, afterPadding)) ? contentEnd : statedEnd)
  }
  const inside = yield* search(contentEnd, next ? afterPadding : rules)
  const isOwnFooter = inside?.kind === 'tag' && inside.position + APE_FOOTER_BYTES === statedEnd
  return endingAt(inside && inside.position < statedEnd && !isOwnFooter ? inside.position : statedEnd)
}
