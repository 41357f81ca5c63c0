// The layout of an ID3v2.2, 2.3 or 2.4 tag: its header and its frames, whatever they hold.
import type { Warn } from '../../../checks/warnings.js'
import { asciiAt, asciiBytes, joinBytes, uintAt } from '../../bytes/binary.js'
import { MAX_METADATA_BYTES } from '../limits.js'

export const ID3_HEADER_BYTES = 10

/** The flags of a tag's header. */
const TAG = { unsynchronised: 0x80, extended: 0x40, footer: 0x10 }
/** The format flags of a version 2.4 frame. */
const FRAME = { grouped: 0x40, compressed: 8, encrypted: 4, unsynchronised: 2, sized: 1 }

export interface Frame {
  readonly id: string
  readonly body: Uint8Array
  /** Above 0 if it is compressed or encrypted: the flags of version 2.4, in whose layout the body then is. */
  readonly flags: number
  /** Whether it asks to be discarded when the audio changes. */
  readonly describesSamples: boolean
}

function syncSafeAt(bytes: Uint8Array, start: number): number {
  return bytes.subarray(start, start + 4).reduce((size, byte) => size * 128 + (byte & 0x7f), 0)
}

function syncSafe(size: number): number[] {
  return [21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f)
}

/** The total length of the ID3v2 tag at the start of `head`, or 0 if there is none. Needs ten bytes. */
export function id3v2Length(head: Uint8Array): number {
  if (head.length < ID3_HEADER_BYTES || asciiAt(head, 0, 3) !== 'ID3' || head[3] < 2 || head[3] > 4) return 0
  if (head.subarray(6, 10).some((byte) => byte > 0x7f)) return 0
  const hasFooter = head[3] === 4 && (head[5] & TAG.footer) !== 0
  return syncSafeAt(head, 6) + (hasFooter ? 2 : 1) * ID3_HEADER_BYTES
}

function resynchronize(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(bytes.length)
  let length = 0
  for (let i = 0; i < bytes.length; i++) if (bytes[i] !== 0 || bytes[i - 1] !== 0xff) plain[length++] = bytes[i]
  return plain.subarray(0, length)
}

function unpackVersion3(body: Uint8Array, format: number): Pick<Frame, 'body' | 'flags'> {
  const sizeBytes = format & 0x80 ? 4 : 0
  const methodBytes = format & 0x40 ? 1 : 0
  const content = body.subarray(sizeBytes + methodBytes + (format & 0x20 ? 1 : 0))
  const flags = (sizeBytes && FRAME.compressed | FRAME.sized) | (methodBytes && FRAME.encrypted)
  if (flags === 0) return { body: content, flags }
  const size = sizeBytes ? syncSafe(uintAt(body, 0, 4, true)) : []
  return { body: joinBytes([body.subarray(sizeBytes, sizeBytes + methodBytes), size, content]), flags }
}

function unpackVersion4(stored: Uint8Array, format: number): Pick<Frame, 'body' | 'flags'> {
  const body = (format & FRAME.unsynchronised ? resynchronize(stored) : stored).subarray(format & FRAME.grouped ? 1 : 0)
  const packing = format & (FRAME.compressed | FRAME.encrypted)
  if (packing) return { body, flags: packing | (format & FRAME.sized) }
  return { body: body.subarray(format & FRAME.sized ? 4 : 0), flags: 0 }
}

/** A run of frames, as in a tag or a chapter. `shared` holds format flags that apply to them all. */
export function* framesIn(bytes: Uint8Array, version: number, warn: Warn, shared = 0): Generator<Frame> {
  const idBytes = version === 2 ? 3 : 4
  const headerBytes = version === 2 ? 6 : 10
  // Some taggers put the three-letter ids of version 2.2 in later tags.
  const isFrameAt = (at: number): boolean => /^[A-Z\d]{3}[A-Z\d \0]?$/.test(asciiAt(bytes, at, idBytes))
  const usedEnd = bytes.findLastIndex((byte) => byte !== 0) + 1
  const isBoundary = (at: number): boolean => isFrameAt(at) || (at >= usedEnd && at <= bytes.length)

  function endOf(at: number): number {
    const plainEnd = at + headerBytes + uintAt(bytes, at + idBytes, idBytes, true)
    if (version === 2) return plainEnd
    const safeEnd = at + headerBytes + syncSafeAt(bytes, at + 4)
    const couldBeSafe = (uintAt(bytes, at + 4, 4) & 0x8080_8080) === 0
    // Some taggers write plain sizes in version 4, or syncsafe ones in version 3.
    const ends = !couldBeSafe ? [plainEnd, safeEnd] : version === 4 ? [safeEnd, plainEnd] : [plainEnd, safeEnd]
    return ends.find(isBoundary) ?? ends[0]
  }

  /** Only a text, comment or picture frame that leads to another frame is trusted after damage. */
  function nextFrameAfter(from: number): number {
    for (let at = from + 1; at + headerBytes <= usedEnd; at++) {
      if (bytes[at] < 0x41 || bytes[at] > 0x57 || bytes[at + idBytes] > 3) continue
      if (/^(T|COM|A?PIC|CHAP|USLT)/.test(asciiAt(bytes, at, 4)) && isFrameAt(at) && isBoundary(endOf(at))) return at
    }
    return usedEnd
  }

  for (let at = 0; at < usedEnd;) {
    const end = endOf(at)
    if (!isFrameAt(at) || end > bytes.length) {
      const next = nextFrameAfter(at)
      // Leftovers in the padding are no loss.
      if (bytes[at] === 0 && next === usedEnd) return
      warn('part of the ID3 tag is damaged; it was left out, and the frames around it were read')
      at = next
      continue
    }
    const stored = bytes.subarray(at + headerBytes, end)
    const format = version === 2 ? 0 : bytes[at + 9]
    yield {
      id: asciiAt(bytes, at, idBytes).replace(/[ \0]$/, ''),
      describesSamples: version > 2 && (bytes[at + 8] & (version === 4 ? 0x20 : 0x40)) !== 0,
      ...(version === 4 ? unpackVersion4(stored, format | shared) : unpackVersion3(stored, format)),
    }
    at = end
  }
}

/** The frames of a whole tag, which begins with its header. */
export function* framesOfTag(tag: Uint8Array, warn: Warn): Generator<Frame> {
  const [version, , flags] = tag.subarray(3, 6)
  if (version === 2 && flags & TAG.extended) return warn('the ID3v2.2 tag is compressed; it was left out')
  const size = syncSafeAt(tag, 6)
  if (size > MAX_METADATA_BYTES) warn('the ID3 tag passes the limit of 64 MiB; the rest was left out')
  const stored = tag.subarray(ID3_HEADER_BYTES, ID3_HEADER_BYTES + Math.min(size, MAX_METADATA_BYTES))
  const isUnsynchronised = (flags & TAG.unsynchronised) !== 0
  const bytes = isUnsynchronised && version < 4 ? resynchronize(stored) : stored
  // Some taggers set the flag and write no extended header.
  const isExtended = (flags & TAG.extended) !== 0 && bytes[0] === 0
  const start = !isExtended ? 0 : version === 4 ? syncSafeAt(bytes, 0) : 4 + uintAt(bytes, 0, 4, true)
  if (start > bytes.length) warn("the ID3 tag's extended header is damaged; the tag was left out")
  yield* framesIn(bytes.subarray(start), version, warn, isUnsynchronised ? FRAME.unsynchronised : 0)
}

export function frameBytes(id: string, parts: readonly ArrayLike<number>[], flags = 0): Uint8Array {
  const body = joinBytes(parts)
  return joinBytes([asciiBytes(id), syncSafe(body.length), [0, flags], body])
}

/** A version 2.4 tag, or no bytes if there are no frames. */
export function tagBytes(frames: readonly Uint8Array[]): Uint8Array {
  const body = joinBytes(frames)
  return body.length === 0 ? body : joinBytes([asciiBytes('ID3'), [4, 0, 0], syncSafe(body.length), body])
}
