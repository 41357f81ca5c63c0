// Looks for the next tag or audio, past padding and junk.
import { asciiAt } from '../bytes/binary.js'
import { bytesAt, type Parser } from '../chunks/parser.js'
import { tagLengthAt } from '../mp3/trailing-tags.js'
import { INPUT_FORMATS } from '../registry.js'
import { HEAD_BYTES, isMp3, nameForeignFormat } from '../sniff.js'
import { hasForeignFrames, hasMpegFrames, marksIn, PROOF_BYTES } from './signatures.js'

export interface Find {
  readonly position: number
  readonly kind: 'tag' | 'mpeg' | 'audio'
  /** Up to 4,096 bytes from there. */
  readonly head: Uint8Array
  /** Whether only zeros were passed on the way. */
  readonly isAfterPadding: boolean
}

export interface SearchRules {
  /** How far to go past the first byte that is not zero. */
  readonly maxJunkBytes: number
  /** Ask for few bytes at a time, since the source waits for all that are asked for. */
  readonly isLive: boolean
}

export const MAX_PADDING_BYTES = 1 << 24
const PIECE_BYTES = 1 << 16
const LIVE_STEP_BYTES = 32
/** Near the start, where a recording of a broadcast begins within a frame, fewer frames in a row are proof. */
const NEAR_FRAMES = 4
const FAR_FRAMES = 8

export function isId3(head: Uint8Array): boolean {
  return head.length >= 10 && asciiAt(head, 0, 3) === 'ID3' && head[3] >= 2 && head[3] <= 4
}

/** What the bytes begin with, in a place where a tag or audio is expected. */
function kindOf(head: Uint8Array): Find['kind'] | undefined {
  if (isId3(head) || tagLengthAt(head, 0) > 0) return 'tag'
  if (isMp3(head)) return 'mpeg'
  return INPUT_FORMATS.some((format) => format.sniff(head)) || nameForeignFormat(head) ? 'audio' : undefined
}

/** The first find in a piece, up to index `last`. Junk begins at index `junkAt`, which is negative in a later piece. */
function findIn(piece: Uint8Array, junkAt: number, last: number): { at: number; kind: Find['kind'] } | undefined {
  const kindAt = (at: number): Find['kind'] | undefined => kindOf(piece.subarray(at, at + HEAD_BYTES))
  const afterPadding = junkAt >= 0 && junkAt <= last ? kindAt(junkAt) : undefined
  if (afterPadding) return { at: junkAt, kind: afterPadding }
  for (const { at, kind } of marksIn(piece, last + 1)) {
    const count = at - junkAt < HEAD_BYTES ? NEAR_FRAMES : FAR_FRAMES
    if (kind === 'tag') return { at, kind }
    if (kind === 'signature' ? kindAt(at) : hasForeignFrames(piece, at, count)) return { at, kind: 'audio' }
    if (hasMpegFrames(piece, at, count)) return { at, kind: 'mpeg' }
  }
  return undefined
}

export function* search(from: number, { maxJunkBytes, isLive }: SearchRules): Parser<Find | undefined> {
  let junkStart = Infinity
  let start = from
  let length = isLive ? LIVE_STEP_BYTES : HEAD_BYTES
  for (;;) {
    const piece = yield* bytesAt(start, length)
    const kind = start === from ? kindOf(piece.subarray(0, HEAD_BYTES)) : undefined
    if (kind) return { position: from, kind, head: piece.subarray(0, HEAD_BYTES), isAfterPadding: true }

    const isEnd = piece.length < length
    const isWhole = isEnd || length >= PIECE_BYTES + PROOF_BYTES
    const firstJunk = junkStart < Infinity ? -1 : piece.findIndex((byte) => byte !== 0)
    if (firstJunk >= 0) junkStart = start + firstJunk
    const last = Math.min(junkStart + maxJunkBytes - start, isEnd ? Infinity : PIECE_BYTES - 1)
    const found = junkStart < Infinity && (isWhole || isLive) ? findIn(piece, junkStart - start, last) : undefined
    if (found) {
      const position = start + found.at
      const head = piece.subarray(found.at, found.at + HEAD_BYTES)
      return { position, kind: found.kind, head, isAfterPadding: position <= junkStart }
    }
    if (!isWhole) {
      // Each look goes over the whole piece again, so the steps grow with the junk.
      const step = Math.max(LIVE_STEP_BYTES, length >> 6)
      length = isLive ? length + step : PIECE_BYTES + PROOF_BYTES
      if (isLive && start + length > junkStart + maxJunkBytes + HEAD_BYTES) return undefined
      continue
    }
    start += PIECE_BYTES
    if (isEnd || start > (junkStart < Infinity ? junkStart + maxJunkBytes : from + MAX_PADDING_BYTES)) return undefined
  }
}
