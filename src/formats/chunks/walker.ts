import { describe } from '../../base/describe.js'
import { asciiAt } from '../bytes/binary.js'
import { MAX_ITEMS, MAX_METADATA_BYTES } from '../metadata/limits.js'
import { isTextByte, type Chunk, type Dialect } from './dialect.js'
import { findFileNear } from './next-file.js'
import { isStructure } from './other-chunks.js'
import { bytesAt, reaches, type ParseContext, type Parser } from './parser.js'
import { isLooseTagAt } from './trailer.js'

/** A chunk as its header describes it. */
export interface Located {
  readonly id: string
  /** Where its body begins. */
  readonly start: number
  readonly size: number
}

const MAX_BODY_BYTES = 1 << 26
/** How many bytes to search for a required chunk when a wrong size has broken the walk. */
const SEARCH_BYTES = 1 << 16

/** Walks a list of chunks, tolerating common writer errors, and keeps the bodies of the needed and metadata chunks. */
export class ChunkWalker {
  readonly kept: Chunk[] = []
  /** The ids of the metadata chunks that are truncated, or past the limits. */
  readonly lostIds = new Set<string>()
  /** The end of the last chunk seen, without its padding. */
  end: number
  /** Where another file begins, if one was found after this one. */
  nextFile: number | undefined
  readonly #needed: readonly string[]
  #room = MAX_METADATA_BYTES

  /** `first` is the position of the first chunk. `needed` lists the ids to keep even when metadata is not wanted. */
  constructor(
    readonly dialect: Dialect,
    readonly context: ParseContext,
    readonly first: number,
    needed: readonly string[],
  ) {
    this.#needed = [dialect.formatId, ...needed]
    this.end = first
  }

  body(id: string): Uint8Array | undefined {
    return this.kept.find((chunk) => chunk.id === id)?.body
  }

  paddingOf(size: number): number {
    const { alignment } = this.dialect
    return (alignment - (size % alignment)) % alignment
  }

  /** The header at exactly this position, if there is one. */
  *at(position: number): Parser<Located | undefined> {
    const { dialect } = this
    const header = yield* bytesAt(position, dialect.headerBytes + 2)
    const id = header.length < dialect.headerBytes ? undefined : dialect.idAt(header, 0)
    if (id === undefined || isLooseTagAt(header, 0)) return undefined
    if (!dialect.knownIds.has(id) && (yield* findFileNear(position, 0, dialect.signature)) !== undefined)
      return undefined
    const size = dialect.sizeAt(header, 0)
    return size < 0 && id !== dialect.dataId
      ? undefined
      : { id, start: position + dialect.headerBytes, size: Math.max(0, size) }
  }

  /** The header after a body of `size` bytes that ends at `end`, whether or not its padding is there. */
  *after(end: number, size: number): Parser<Located | undefined> {
    const padding = this.paddingOf(size)
    if (padding > 0 && (yield* findFileNear(end, padding, this.dialect.signature)) !== undefined) return undefined
    const padded = yield* this.at(end + padding)
    if (!padded && this.dialect.mayPadToEven && (yield* bytesAt(end, 1))[0] === 0) {
      const next = yield* this.at(end + 1)
      if (next && this.dialect.knownIds.has(next.id)) return next
    }
    if (padding === 0 || (padded && this.dialect.knownIds.has(padded.id))) return padded
    const unpadded = yield* this.at(end)
    if (!unpadded || !(yield* this.isCredible(unpadded))) return padded
    this.context.warn(`the padding before the ${describe(unpadded.id)} chunk is missing; it was read without`)
    return unpadded
  }

  /**
   * Whether this is a real chunk. Samples can look like an id by chance, but rarely also like a size that leads to
   * another header or to the end of the file.
   */
  *isCredible({ id, start, size }: Located): Parser<boolean> {
    if (this.dialect.knownIds.has(id)) return true
    const end = start + size
    if (size > MAX_BODY_BYTES || !(yield* reaches(end))) return false
    if (!(yield* reaches(end + this.dialect.headerBytes))) return true
    const following = yield* bytesAt(end, 2 * this.dialect.headerBytes)
    const isHeaderAt = (at: number): boolean => this.dialect.idAt(following, at) !== undefined
    return isHeaderAt(0) || isHeaderAt(this.paddingOf(size))
  }

  /** Walks on from `chunk` up to the next data chunk, or to the end. */
  *walk(chunk: Located | undefined): Parser<Located | undefined> {
    while (chunk && chunk.id !== this.dialect.dataId) {
      yield* this.#keep(chunk)
      this.end = chunk.start + chunk.size
      chunk = yield* this.after(this.end, chunk.size)
    }
    return chunk
  }

  /** Finds the first data chunk. If a wrong size breaks the walk, searches for the chunk's id instead. */
  *findData(): Parser<Located | undefined> {
    const found = yield* this.walk(yield* this.at(this.first))
    if (found) return found
    const { formatId, dataId } = this.dialect
    const format = this.body(formatId) ? undefined : yield* this.#search(formatId, this.first)
    const data = (yield* this.walk(format)) ?? (yield* this.#search(dataId, this.first))
    if (data)
      this.context.warn(`a chunk before the samples has a wrong size; the ${describe(dataId)} chunk was found by name`)
    return data
  }

  *#search(id: string, from: number): Parser<Located | undefined> {
    const bytes = yield* bytesAt(from, SEARCH_BYTES)
    for (let at = bytes.indexOf(id.charCodeAt(0)); at >= 0; at = bytes.indexOf(id.charCodeAt(0), at + 1)) {
      // Skip a match that is followed by text: it may be a word in a comment or in XML.
      if (asciiAt(bytes, at, 4) !== id || bytes.subarray(at + 4, at + 8).every(isTextByte)) continue
      const chunk = yield* this.at(from + at)
      if (chunk?.id === id) return chunk
    }
    return undefined
  }

  *#keep({ id, start, size }: Located): Parser<void> {
    if (this.#needed.includes(id)) {
      if (!this.body(id)) this.kept.push({ id, body: yield* bytesAt(start, Math.min(size, MAX_BODY_BYTES)) })
      return
    }
    if (!this.context.wantsMetadata || isStructure(id)) return
    // Part of a chunk is of use only if it is understood.
    const isUnderstood = this.dialect.metadataIds.has(id)
    const isAllowed = this.kept.length < MAX_ITEMS && (isUnderstood || size <= this.#room)
    const body = yield* bytesAt(start, isAllowed ? Math.min(size, this.#room) : 0)
    this.#room -= body.length
    if (isAllowed && (isUnderstood || body.length === size)) this.kept.push({ id, body })
    if (body.length === size) return
    if (this.lostIds.size < MAX_ITEMS) this.lostIds.add(id)
    if (!isUnderstood && isAllowed) return
    this.context.warn(`only ${body.length} of the ${size} bytes of the ${describe(id)} chunk could be read`)
  }
}
