// Finds the header of another file, where files are joined end to end, as speech services send them.
import { asciiAt } from '../bytes/binary.js'
import type { FileSignature } from './dialect.js'
import { bytesAt, type Parser } from './parser.js'

const SCAN_BYTES = 1 << 18

/** The offset of the first file header that is wholly within `bytes`. */
function findFileIn(bytes: Uint8Array, { pattern, length, anchor }: FileSignature): number | undefined {
  const [byte, offset] = anchor
  for (let at = bytes.indexOf(byte, offset); at >= 0; at = bytes.indexOf(byte, at + 1)) {
    // Every signature has letters or a dot here, which rules out most samples before any text is made.
    if (bytes[at + 1] < 0x41 || bytes[at + 1] > 0x7a || bytes[at - offset] < 0x2e || bytes[at - offset] > 0x7a) continue
    if (pattern.test(asciiAt(bytes, at - offset, length))) return at - offset
  }
  return undefined
}

/** Looks at `position`, and at the `slack` bytes after it. */
export function* findFileNear(position: number, slack: number, signature: FileSignature): Parser<number | undefined> {
  const at = findFileIn(yield* bytesAt(position, slack + signature.length), signature)
  return at === undefined ? undefined : position + at
}

/** Passes over samples from `from` until it finds a file, reaches `until`, or the bytes end. */
export function* scanForFile(
  [from, until]: readonly [number, number],
  signature: FileSignature,
  isLive = false,
): Parser<number | undefined> {
  const needed = isLive ? signature.length : SCAN_BYTES
  for (let position = from; position < until;) {
    const bytes = yield { position, length: SCAN_BYTES, needed }
    const at = findFileIn(bytes, signature)
    if (at !== undefined) return position + at
    if (bytes.length < needed) break
    position += bytes.length - signature.length + 1
    yield { passTo: Math.min(position, until) }
  }
  return undefined
}
