// RIFF, W64, AIFF and CAF are all lists of chunks, and differ only in the layout of a chunk's header.
import { asciiAt, asciiBytes, bigEndian, joinBytes, littleEndian, uintAt } from '../bytes/binary.js'

/** How a whole file begins, to find the next where files are joined end to end. */
export interface FileSignature {
  readonly pattern: RegExp
  readonly length: number
  /** A byte that every match has, and where, for a fast search. */
  readonly anchor: readonly [byte: number, offset: number]
}

export interface Dialect {
  readonly headerBytes: number
  /** Chunks begin at multiples of this. */
  readonly alignment: number
  /** Whether some writers pad to an even position, though the format does not. */
  readonly mayPadToEven?: boolean
  readonly bigEndian: boolean
  readonly formatId: string
  readonly dataId: string
  /** Standard chunk ids, used to recognize chunks when the sizes are unreliable. */
  readonly knownIds: ReadonlySet<string>
  /** The chunks that hold metadata. */
  readonly metadataIds: ReadonlySet<string>
  readonly signature: FileSignature
  /** The id of the chunk whose header is at `at`, or `undefined` if those bytes are not a valid header. */
  idAt(bytes: Uint8Array, at: number): string | undefined
  /** The body size of the chunk whose header is at `at`. */
  sizeAt(bytes: Uint8Array, at: number): number
}

export interface Chunk {
  readonly id: string
  readonly body: Uint8Array
}

export function isTextByte(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 0x09 || byte === 0x0a || byte === 0x0d
}

export function printableIdAt(bytes: Uint8Array, at: number): string | undefined {
  const id = asciiAt(bytes, at, 4)
  return /^[!-~][ -~]{3}$/.test(id) ? id : undefined
}

/** The dialect whose chunk header is a four-letter id and a 32-bit size. */
export function iffDialect(
  isBigEndian: boolean,
  signature: FileSignature,
  ids: { format: string; data: string; metadata: readonly string[]; other: readonly string[] },
): Dialect {
  return {
    headerBytes: 8,
    alignment: 2,
    bigEndian: isBigEndian,
    signature,
    formatId: ids.format,
    dataId: ids.data,
    knownIds: new Set([ids.format, ids.data, ...ids.metadata, ...ids.other]),
    metadataIds: new Set(ids.metadata),
    idAt: printableIdAt,
    sizeAt: (bytes, at) => uintAt(bytes, at + 4, 4, isBigEndian),
  }
}

/** A whole chunk with its pad byte. */
export function chunkBytes(id: string, parts: readonly ArrayLike<number>[], isBigEndian = false): Uint8Array {
  const body = joinBytes(parts)
  const size = (isBigEndian ? bigEndian : littleEndian)(body.length, 4)
  return joinBytes([asciiBytes(id), size, body, body.length % 2 === 1 ? [0] : []])
}
