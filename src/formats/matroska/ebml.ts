// EBML, the tree of elements that Matroska and WebM are made of (RFC 8794 and RFC 9559).
import { asciiAt, uintAt } from '../bytes/binary.js'
import type { ByteReader } from '../media/byte-reader.js'
import { vintAt, vintWidth } from '../media/lacing.js'
import { MAX_ENTRIES } from '../metadata/limits.js'

/** The elements of the file, of a segment and of a cluster. Deeper ones are named where they are read. */
export const ID = {
  header: 0x1a45dfa3,
  segment: 0x18538067,
  seekHead: 0x114d9b74,
  info: 0x1549a966,
  tracks: 0x1654ae6b,
  cluster: 0x1f43b675,
  cues: 0x1c53bb6b,
  attachments: 0x1941a469,
  chapters: 0x1043a770,
  tags: 0x1254c367,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  position: 0xa7,
  previousSize: 0xab,
  silentTracks: 0x5854,
  void: 0xec,
  crc: 0xbf,
} as const

export interface ElementHead {
  readonly id: number
  /** Where its content begins and ends. The end is Infinity where the size is unknown, as in a live stream. */
  readonly start: number
  readonly end: number
}

/** Gives `undefined` if it is invalid, or runs past the bytes. Its positions count from the start of the bytes. */
export function parseHead(bytes: Uint8Array, at: number): ElementHead | undefined {
  const idWidth = vintWidth(bytes[at])
  const sizeWidth = vintWidth(bytes[at + idWidth])
  const start = at + idWidth + sizeWidth
  if (idWidth > 4 || sizeWidth > 8 || start > bytes.length) return undefined
  const size = vintAt(bytes, at + idWidth, sizeWidth)
  return {
    id: uintAt(bytes, at, idWidth, true),
    start,
    end: size >= 2 ** (7 * sizeWidth) - 1 ? Infinity : start + size,
  }
}

/** Asks for no byte past the head, since a live source would wait for it. `'cut'` is a file that ends within it. */
export async function readHead(reader: ByteReader, position: number): Promise<ElementHead | 'end' | 'cut' | 'invalid'> {
  let bytes = await reader.read(position, 2)
  if (bytes.length === 0) return 'end'
  const idWidth = vintWidth(bytes[0])
  if (idWidth > 4) return 'invalid'
  if (idWidth > 1) bytes = await reader.read(position, idWidth + 1)
  if (bytes.length <= idWidth) return 'cut'
  const length = idWidth + vintWidth(bytes[idWidth])
  if (length > idWidth + 8) return 'invalid'
  if (length > bytes.length) bytes = await reader.read(position, length)
  const head = parseHead(bytes, 0)
  return head ? { id: head.id, start: position + head.start, end: position + head.end } : 'cut'
}

/** The content of an element that holds others. Whatever follows a damaged child is passed over. */
export class Master {
  constructor(readonly bytes: Uint8Array = new Uint8Array(0)) {}

  /** Whether its children fill it exactly. */
  get isWhole(): boolean {
    let at = 0
    while (at < this.bytes.length) at = parseHead(this.bytes, at)?.end ?? Infinity
    return at === this.bytes.length
  }

  /** Its children with this id, up to one past the limit on lists. */
  *all(id: number): Generator<Master> {
    const { bytes } = this
    let count = 0
    for (let head = parseHead(bytes, 0); head && head.end <= bytes.length; head = parseHead(bytes, head.end)) {
      if (head.id !== id) continue
      if (count++ > MAX_ENTRIES) return
      yield new Master(bytes.subarray(head.start, head.end))
    }
  }

  child(id: number): Master | undefined {
    for (const child of this.all(id)) return child
    return undefined
  }

  uint(id: number): number | undefined {
    const bytes = this.child(id)?.bytes
    return bytes && bytes.length <= 8 ? uintAt(bytes, 0, bytes.length, true) : undefined
  }

  int(id: number): number | undefined {
    const bytes = this.child(id)?.bytes
    if (!bytes || bytes.length > 8) return undefined
    return bytes.reduce((value, byte) => 256 * value + byte, bytes[0] >= 0x80 ? -1 : 0)
  }

  float(id: number): number | undefined {
    const bytes = this.child(id)?.bytes
    if (bytes?.length !== 4 && bytes?.length !== 8) return undefined
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    return bytes.length === 4 ? view.getFloat32(0) : view.getFloat64(0)
  }

  /** A short name, such as a codec's. */
  name(id: number): string {
    return asciiAt(this.child(id)?.bytes ?? new Uint8Array(0), 0, 64).split('\0')[0]
  }
}
