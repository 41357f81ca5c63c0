// Finds the chunks and tags at the end of a file whose sizes cannot be trusted, so that they do not become samples.
import { asciiAt, uintAt } from '../bytes/binary.js'
import { id3v2Length } from '../metadata/id3/frames.js'
import type { Dialect } from './dialect.js'

const ID3V1_BYTES = 128
const APE_FOOTER_BYTES = 32
/** The most chunks to follow from one candidate, which bounds the time spent on a file full of false matches. */
const MAX_TRAILING_CHUNKS = 32

/** Whether an ID3 or APE tag, which taggers append outside any chunk, begins at `at`. */
export function isLooseTagAt(bytes: Uint8Array, at: number): boolean {
  return /^(TAG|APETAGEX)/.test(asciiAt(bytes, at, 8)) || id3v2Length(bytes.subarray(at)) > 0
}

/** Where the ID3v1 and APE tags at the very end begin. */
export function endBeforeFooters(tail: Uint8Array): number {
  let end = tail.length
  if (end >= ID3V1_BYTES && asciiAt(tail, end - ID3V1_BYTES, 3) === 'TAG') end -= ID3V1_BYTES
  const footer = end - APE_FOOTER_BYTES
  if (footer < 0 || asciiAt(tail, footer, 8) !== 'APETAGEX') return end
  const length = uintAt(tail, footer + 12, 4) + (tail[footer + 23] & 0x80 ? APE_FOOTER_BYTES : 0)
  return length <= end ? end - length : end
}

function chainsToEnd(tail: Uint8Array, start: number, end: number, dialect: Dialect): boolean {
  let at = start
  for (let links = 0; links < MAX_TRAILING_CHUNKS; links++) {
    const tagLength = id3v2Length(tail.subarray(at))
    if (tagLength === 0 && dialect.idAt(tail, at) === undefined) return false
    at += tagLength || dialect.headerBytes + dialect.sizeAt(tail, at)
    if (at > end) return false
    if (end - at < dialect.alignment) return true
    for (let pad = 1; pad < dialect.alignment && tail[at] === 0; pad++) at++
  }
  return true
}

const openings = new WeakMap<Dialect, Uint8Array>()

/** A table of the byte pairs that begin a known id. It rules out nearly every position cheaply. */
function openingsOf(dialect: Dialect): Uint8Array {
  const table = openings.get(dialect) ?? new Uint8Array(1 << 16)
  for (const id of [...dialect.knownIds, 'ID3']) table[(id.charCodeAt(0) << 8) | id.charCodeAt(1)] = 1
  openings.set(dialect, table)
  return table
}

/** The offset in `tail`, which runs to the end of the file, at which the samples stop. */
export function findTrailer(tail: Uint8Array, dialect: Dialect): number {
  const end = endBeforeFooters(tail)
  const isOpening = openingsOf(dialect)
  for (let at = 0; at + dialect.headerBytes <= end; at++) {
    if (isOpening[(tail[at] << 8) | tail[at + 1]] === 0) continue
    // These chunks are unmistakable even when truncated.
    if (/^(LIST[^]{4}(INFO|adtl)|(id3|ID3) [^]{4}ID3)/.test(asciiAt(tail, at, 12))) return at
    const isKnown = dialect.knownIds.has(dialect.idAt(tail, at) ?? '') || id3v2Length(tail.subarray(at)) > 0
    if (isKnown && chainsToEnd(tail, at, end, dialect)) return at
  }
  return end
}
