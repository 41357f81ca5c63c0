// The boxes that MP4, M4A, MOV and 3GP are made of (ISO/IEC 14496-12).
import { asciiAt, uintAt } from '../bytes/binary.js'
import { MAX_ENTRIES } from '../metadata/limits.js'

export interface BoxHead {
  readonly type: string
  /** Where its content begins and ends. The end is Infinity for a box that runs to the end of the file. */
  readonly start: number
  readonly end: number
}

/** Gives `undefined` if it is invalid, or runs past the bytes. Its positions count from the start of the bytes. */
export function parseHead(bytes: Uint8Array, at: number): BoxHead | undefined {
  const short = uintAt(bytes, at, 4, true)
  const start = at + (short === 1 ? 16 : 8)
  const end = short === 0 ? Infinity : at + (short === 1 ? uintAt(bytes, at + 8, 8, true) : short)
  return start <= bytes.length && start <= end ? { type: asciiAt(bytes, at + 4, 4), start, end } : undefined
}

/** A box in memory. Bytes past its end read as zero, and whatever follows a damaged child is passed over. */
export class Box {
  constructor(
    readonly type = '',
    readonly bytes: Uint8Array = new Uint8Array(0),
  ) {}

  /** Of a box that begins with a version and flags. */
  get version(): number {
    return this.uint(0, 1)
  }

  get flags(): number {
    return this.uint(1, 3)
  }

  uint(at: number, width = 4): number {
    return uintAt(this.bytes, at, width, true)
  }

  /** Of four or eight bytes. */
  int(at: number, width = 4): number {
    const high = this.uint(at) | 0
    return width === 4 ? high : high * 2 ** 32 + this.uint(at + 4)
  }

  /** The same box without its first bytes, for one that has fields in front of its children. */
  from(at: number): Box {
    return new Box(this.type, this.bytes.subarray(at))
  }

  /** Its children, or those of one type, up to one past the limit on lists. */
  *all(type?: string): Generator<Box> {
    const { bytes } = this
    let count = 0
    for (let head = parseHead(bytes, 0); head && count++ <= MAX_ENTRIES; head = parseHead(bytes, head.end)) {
      if (head.end > bytes.length && head.end < Infinity) return
      if (type === undefined || head.type === type) yield new Box(head.type, bytes.subarray(head.start, head.end))
      if (head.end === Infinity) return
    }
  }

  /** The first child of a type, then the first of its children of the next type, and so on. */
  find(...path: string[]): Box | undefined {
    if (path.length === 0) return this
    for (const child of this.all(path[0])) return child.find(...path.slice(1))
    return undefined
  }

  /** How many entries of a table fit: its count is at `at`, and the entries follow. */
  count(at: number, entryBytes: number): number {
    return Math.max(0, Math.min(this.uint(at), Math.floor((this.bytes.length - at - 4) / entryBytes)))
  }
}

/** The ticks per second of a movie or media header. */
export function timescaleOf(header: Box | undefined): number {
  return header?.uint(header.version === 1 ? 20 : 12) ?? 0
}

export function idOf(trak: Box): number {
  const header = trak.find('tkhd') ?? new Box()
  return header.uint(header.version === 1 ? 20 : 12)
}
