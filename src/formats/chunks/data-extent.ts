// Where the samples really end, given sizes that may be placeholders, stale, wrapped or past the end of the file.
import { counted, describe } from '../../base/describe.js'
import { LOOK_BACK_BYTES } from '../bytes/source.js'
import { id3v2Length } from '../metadata/id3/frames.js'
import { isTextByte } from './dialect.js'
import { findFileNear, scanForFile } from './next-file.js'
import { bytesAt, reaches, type Parser } from './parser.js'
import { findTrailer, isLooseTagAt } from './trailer.js'
import type { ChunkWalker, Located } from './walker.js'

/** How far from the end of a seekable file tags are looked for. */
const TAIL_BYTES = 1 << 20
const PROBE_BYTES = 1 << 16
/** A gap between chunks smaller than this is taken as a writer's error, not as samples. */
const STRAY_BYTES = 16
const MAX_RESUMPTIONS = 16
const WRAP = 2 ** 32

/** Where the first sample lies, and the size of the smallest unit of samples. */
export interface SampleGrid {
  readonly start: number
  readonly frameBytes: number
  /** Whether a frame count elsewhere in the header agrees with the chunk's size. */
  readonly isConfirmed?: boolean
  /** Whether the header says, as the format allows, that the samples run to the end of the file. */
  readonly isOpenEnded?: boolean
}

/** Whether a size is a placeholder, as written to a pipe where it cannot be patched: about 2 GiB or 4 GiB, or huge. */
export function isPlaceholder(size: number): boolean {
  const isJustUnder = (limit: number, margin: number): boolean => size <= limit && size >= limit - margin
  return (
    isJustUnder(WRAP - 1, 1 << 16) ||
    isJustUnder(WRAP / 2 + 64, 1 << 16) ||
    isJustUnder(0x7f00_0008, 64) ||
    size > 2 ** 52
  )
}

/** Treats everything up to the next file, or the end, as samples, except trailing chunks and tags. Returns where they end. */
function* runToEnd(walker: ChunkWalker, data: Located, grid: SampleGrid): Parser<number> {
  const { input, live } = walker.context
  if (walker.nextFile === undefined) yield { passTo: Infinity }
  const size = walker.nextFile ?? input.size ?? data.start
  if (live) return size
  const from = Math.max(data.start, size - (input.seekable ? TAIL_BYTES : LOOK_BACK_BYTES))
  const tail = yield* bytesAt(from, size - from)
  const offset = findTrailer(tail, walker.dialect)
  const end = from + offset
  if (offset < tail.length) yield* walker.walk(yield* walker.at(end))
  const endsInPad = (end - grid.start) % 2 === 0 && (end - grid.start) % grid.frameBytes === 1 && tail[offset - 1] === 0
  return endsInPad ? end - 1 : end
}

function* repair(walker: ChunkWalker, data: Located, grid: SampleGrid): Parser<number> {
  // Only a placeholder is searched within, so that a pipe gives the same samples. A pipe has done that already.
  const from = data.start + (walker.context.input.seekable && isPlaceholder(data.size) ? 0 : data.size)
  walker.nextFile ??= yield* scanForFile([from, Infinity], walker.dialect.signature, walker.context.live)
  const end = yield* runToEnd(walker, data, grid)
  const found = end - data.start
  if (found === data.size) return end
  const chunk = `the ${describe(walker.dialect.dataId)} chunk`
  const claim =
    data.start + data.size <= grid.start || isPlaceholder(data.size)
      ? `${chunk} has a placeholder for its size, as in an unfinished or piped file`
      : `${chunk} claims ${counted(data.size, 'byte')}, ${found < data.size ? 'but is truncated' : 'but goes on'}`
  if (found > 0) walker.context.warn(`${claim}; the ${counted(found, 'byte')} found were read`)
  return end
}

/** What was found at a position where no chunk starts. */
type Remainder =
  | { readonly kind: 'nothing' | 'text' | 'binary' }
  /** Chunks, after a few stray bytes or a run of zeros. */
  | { readonly kind: 'chunks'; readonly first: Located }

function* classify(walker: ChunkWalker, position: number): Parser<Remainder> {
  const { dialect } = walker
  const bytes = yield* bytesAt(position, PROBE_BYTES)
  const firstUsed = bytes.findIndex((byte) => byte !== 0)
  if (firstUsed < 0) return { kind: bytes.length < PROBE_BYTES ? 'nothing' : 'binary' }
  if (bytes.length < dialect.alignment || isLooseTagAt(bytes, firstUsed) || isLooseTagAt(bytes, 1))
    return { kind: 'nothing' }
  for (let at = firstUsed; at < firstUsed + STRAY_BYTES; at++) {
    const first = dialect.knownIds.has(dialect.idAt(bytes, at) ?? '') ? yield* walker.at(position + at) : undefined
    if (first) return { kind: 'chunks', first }
  }
  const isText =
    bytes.length < STRAY_BYTES || (bytes.includes(0x20) && bytes.every((byte) => byte === 0 || isTextByte(byte)))
  return { kind: isText ? 'text' : 'binary' }
}

/** A file that follows the last chunk: at once, or after tags or stray bytes. */
function* findFileAfter({ end, dialect, context }: ChunkWalker): Parser<number | undefined> {
  const adjoining = yield* findFileNear(end, dialect.alignment - 1, dialect.signature)
  if (adjoining !== undefined) return adjoining
  const rest = yield* bytesAt(end, PROBE_BYTES)
  const pad = rest[0] === 0 ? 1 : 0
  const found = yield* findFileNear(end + id3v2Length(rest.subarray(pad)), PROBE_BYTES, dialect.signature)
  if (found !== undefined && !isLooseTagAt(rest, pad)) {
    context.warn(`${counted(found - end, 'byte')} between two joined files belong to neither; they were left out`)
  }
  return found
}

/** Walks the chunks after the samples, and warns of any inconsistency. */
function* walkToEnd(walker: ChunkWalker, first: Located | undefined, fileEnd: number): Parser<void> {
  const { dialect, context } = walker
  let chunk = first
  for (let resumptions = 0; ; resumptions++) {
    while ((chunk = yield* walker.walk(chunk))) {
      if (chunk.size > 0) context.warn(`there is more than one ${describe(chunk.id)} chunk; the first was read`)
      walker.end = chunk.start + chunk.size
      chunk = yield* walker.after(walker.end, chunk.size)
    }
    if (!(yield* reaches(walker.end))) return context.warn('the last chunk, after the samples, is truncated')
    walker.nextFile = yield* findFileAfter(walker)
    if (walker.nextFile !== undefined) break
    const remainder = yield* classify(walker, walker.end)
    if (remainder.kind === 'nothing') break
    context.warn('bytes that belong to no chunk follow the samples; they were left out')
    if (remainder.kind !== 'chunks' || resumptions === MAX_RESUMPTIONS) return
    chunk = remainder.first
  }
  if (fileEnd === Infinity) return
  const fits = fileEnd >= walker.end && (fileEnd - walker.end < dialect.alignment || (yield* reaches(fileEnd)))
  if (!fits) context.warn("the file's size in its header is wrong; the chunks' own sizes were used")
}

/** Whether the data chunk's size is wrong, given that the file is long enough for it and no chunk follows. */
function* isMisstated(walker: ChunkWalker, data: Located, fileEnd: number, grid: SampleGrid): Parser<boolean> {
  const { context, dialect } = walker
  const end = data.start + data.size
  if (!(yield* reaches(end + 1))) return false
  const rest = yield* bytesAt(end, PROBE_BYTES)
  if (end <= grid.start) return !isLooseTagAt(rest, 0)
  if (grid.isConfirmed) return false
  if (rest.length < PROBE_BYTES) {
    // If the size is slightly too large, `end` falls inside the chunks that follow the samples.
    const from = Math.max(data.start, end - PROBE_BYTES)
    if (from + findTrailer(yield* bytesAt(from, end - from + rest.length), dialect) < end) return true
  }
  if ((yield* classify(walker, end)).kind !== 'binary') return false
  if (isPlaceholder(data.size) || (context.input.size ?? 0) - end >= WRAP) return true
  // If the chunk's size and the file's size agree that the file ends here, the remaining bytes are unrelated data.
  if (fileEnd < end + STRAY_BYTES) return false
  const pad = walker.paddingOf(data.size)
  const size = dialect.sizeAt(rest, pad)
  const spare = fileEnd - (end + pad + dialect.headerBytes + size)
  // What follows may still be a chunk: one with an invalid id that fits the file's size, or a truncated one.
  const isChunk =
    spare >= 0 && (spare < dialect.alignment || (dialect.idAt(rest, pad) !== undefined && size < TAIL_BYTES))
  return !isChunk
}

/**
 * Returns where the samples end, and walks the chunks after them. `fileEnd` is the end that the header states, or
 * Infinity in a format that states none.
 */
export function* findDataEnd(walker: ChunkWalker, data: Located, fileEnd: number, grid: SampleGrid): Parser<number> {
  const end = data.start + data.size
  const { input, live } = walker.context
  // Live input cannot wait to see whether a size of zero is true.
  if (grid.isOpenEnded || (live && (end <= grid.start || isPlaceholder(data.size)))) {
    walker.nextFile = yield* scanForFile([grid.start, Infinity], walker.dialect.signature, live)
    return yield* runToEnd(walker, data, grid)
  }
  if (!input.seekable && isPlaceholder(data.size)) {
    walker.nextFile = yield* scanForFile([data.start, end], walker.dialect.signature)
    if (walker.nextFile !== undefined) return yield* repair(walker, data, grid)
  }
  yield { passTo: end }
  if (!(yield* reaches(end))) return yield* repair(walker, data, grid)
  const found = yield* walker.after(end, data.size)
  const next = found && (yield* walker.isCredible(found)) ? found : undefined
  const isFollowed =
    !next && (yield* findFileNear(end, walker.paddingOf(data.size), walker.dialect.signature)) !== undefined
  if (!next && !isFollowed && (yield* isMisstated(walker, data, fileEnd, grid)))
    return yield* repair(walker, data, grid)
  walker.end = end
  yield* walkToEnd(walker, next, fileEnd)
  return end
}
