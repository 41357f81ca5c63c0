// Finds where the audio begins, behind any tags, padding and junk.
import { counted } from '../../base/describe.js'
import { bytesAt, type Parser } from '../chunks/parser.js'
import { parseMpegHeader } from '../mp3/frame-header.js'
import { apeItemBytesBefore, isApeAt } from '../mp3/trailing-tags.js'
import { HEAD_BYTES } from '../sniff.js'
import { isId3, MAX_PADDING_BYTES, search, type Find } from './search.js'
import { isOtherFile } from './signatures.js'
import { findTagEnd } from './tag-end.js'

export interface Head {
  /** Where the reader begins. The MP3 reader passes over the junk in front of its first frame itself. */
  readonly start: number
  /** The first bytes of the audio, or else those at `start`. */
  readonly head: Uint8Array
  /** `'guess'` is what follows a tag and may be MP3, though too short or damaged to prove it. */
  readonly kind: 'mpeg' | 'audio' | 'guess' | 'unknown'
  /** What was skipped, to be reported if the file is audio. */
  readonly warnings: readonly string[]
}

/** A tag says that audio is coming, so the search after one goes further. */
const MAX_JUNK_BYTES = 1 << 20
const MAX_JUNK_BYTES_AFTER_TAG = MAX_PADDING_BYTES
/** Each tag may cost a search. */
const MAX_SEARCHED_TAGS = 16

function skipped(from: number, { position, kind, head, isAfterPadding }: Find): string[] {
  // An APE tag with no header is recognized only at its footer.
  const length = position - from - (apeItemBytesBefore(head, 0) ?? 0)
  if (length <= 0 || (isAfterPadding && kind === 'tag')) return []
  const what = counted(length, isAfterPadding ? 'zero byte' : 'byte')
  return [`skipped ${what} before the ${kind === 'tag' ? 'tag' : 'audio, which begins'} at byte ${position}`]
}

function mayBeMp3(head: Uint8Array): boolean {
  const first = head.findIndex((byte) => byte !== 0)
  return head.length > 0 && (head.length < HEAD_BYTES || first < 0 || parseMpegHeader(head, first) !== undefined)
}

/** With `isLive`, it asks for no more bytes than it needs. */
export function* findHead(isLive = false): Parser<Head> {
  const warnings: string[] = []
  let start = 0
  let hasTag = false
  for (let searchedTags = 0; searchedTags < MAX_SEARCHED_TAGS;) {
    const maxJunkBytes: number = hasTag ? MAX_JUNK_BYTES_AFTER_TAG : MAX_JUNK_BYTES
    const found = yield* search(start, { maxJunkBytes, isLive })
    if (!found) break
    const { position, kind, head } = found
    const isNearMpeg = kind === 'mpeg' && position < HEAD_BYTES
    if (start === 0 && position > 0 && !isNearMpeg && isOtherFile(yield* bytesAt(0, position + head.length))) break
    if (kind === 'mpeg') return { start, head, kind, warnings }
    warnings.push(...skipped(start, found))
    if (kind === 'audio') return { start: position, head, kind, warnings }

    hasTag ||= isId3(head) || isApeAt(head, 0)
    const { end, warning } = yield* findTagEnd(found, { maxJunkBytes: MAX_JUNK_BYTES_AFTER_TAG, isLive })
    if (warning !== undefined) warnings.push(warning)
    if (warning !== undefined || position > start) searchedTags++
    start = end
  }
  if (!hasTag) start = 0
  const head = yield* bytesAt(start, HEAD_BYTES)
  return { start, head, kind: hasTag && mayBeMp3(head) ? 'guess' : 'unknown', warnings }
}
