// Where the samples end in a format with no chunks, only a header that may state their size: AU and SPHERE.
import { counted } from '../../base/describe.js'
import type { FileSignature } from './dialect.js'
import { findFileNear, scanForFile } from './next-file.js'
import { bytesAt, reaches, type ParseContext, type Parser } from './parser.js'
import { endBeforeFooters, isLooseTagAt } from './trailer.js'

const PROBE_BYTES = 1 << 16
const WRAP = 2 ** 32

export class PlainData {
  /** Where another file begins, once `measure` has found one. */
  nextFile: number | undefined

  /** `statedBytes` is undefined where the format lets a header say that it does not know. */
  constructor(
    readonly start: number,
    readonly statedBytes: number | undefined,
    readonly signature: FileSignature,
    readonly context: ParseContext,
  ) {}

  /** The number of bytes of samples that the file really holds. */
  *measure(): Parser<number> {
    const { start, statedBytes, context } = this
    if (statedBytes === undefined) return yield* this.#runToNextFile()
    if (statedBytes === 0) return this.#repaired(yield* this.#runToNextFile(), 'as in an unfinished file')
    const end = start + statedBytes
    yield { passTo: end }
    if (!(yield* reaches(end))) return this.#repaired(yield* this.#runToEnd(), 'but the file is truncated')
    const excess = context.input.seekable ? (context.input.size ?? end) - end : 0
    if (excess > 0 && excess % WRAP === 0) return this.#repaired(statedBytes + excess, 'a size that wrapped at 4 GiB')
    yield* this.#lookPast(end)
    return statedBytes
  }

  #repaired(found: number, reason: string): number {
    const claim = `the header claims ${counted(this.statedBytes ?? 0, 'byte')} of samples, ${reason}`
    if (found > 0) this.context.warn(`${claim}; the ${counted(found, 'byte')} found were read`)
    return found
  }

  *#runToNextFile(): Parser<number> {
    this.nextFile = yield* scanForFile([this.start, Infinity], this.signature, this.context.live)
    return this.nextFile === undefined ? yield* this.#runToEnd() : this.nextFile - this.start
  }

  /** Everything is samples, except the tags that a tagger has appended. */
  *#runToEnd(): Parser<number> {
    const { input, live, warn } = this.context
    yield { passTo: Infinity }
    const size = Math.max(this.start, input.size ?? 0)
    if (live) return size - this.start
    const from = Math.max(this.start, size - PROBE_BYTES)
    const end = from + endBeforeFooters(yield* bytesAt(from, size - from))
    if (end < size) warn('a tag follows the samples; it was left out')
    return end - this.start
  }

  /** Zeros are padding, as up to the end of a disk block. */
  *#lookPast(end: number): Parser<void> {
    this.nextFile = yield* findFileNear(end, 0, this.signature)
    if (this.nextFile !== undefined) return
    const rest = yield* bytesAt(end, PROBE_BYTES)
    if (rest.length < PROBE_BYTES && !rest.some(Boolean)) return
    if (isLooseTagAt(rest, 0)) this.context.warn('a tag follows the samples; it was left out')
    else {
      const amount = `${rest.length < PROBE_BYTES ? '' : 'at least '}${counted(rest.length, 'byte')}`
      this.context.warn(`the file goes on for ${amount} after the samples that its header states; that was left out`)
    }
    this.nextFile = yield* findFileNear(end, PROBE_BYTES, this.signature)
  }
}
