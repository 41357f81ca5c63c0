// Where the samples really end, given sizes that may be placeholders, stale, wrapped or past the end of the file.
import { counted, describe } from '../../base/describe.js'
import { LOOK_BACK_BYTES } from '../bytes/source.js'
import { bytesAt, type Parser } from './parser.js'
import { findTrailer, isLooseTagAt } from './trailer.js'
import type { ChunkWalker, Located } from './walker.js'

/** How far from the end of a seekable file tags are looked for. */
const TAIL_BYTES = 1 << 20
const PROBE_BYTES = 256
const WRAP = 2 ** 32

/** Where the first sample lies, and the size of the smallest unit of samples. */
export interface SampleGrid {
  readonly start: number
  readonly frameBytes: number
}

/** The sizes that programs write to a pipe, where they cannot go back: just under 2 GiB or 4 GiB, or beyond belief. */
export function isPlaceholder(size: number): boolean {
  const isJustUnder = (limit: number, margin: number): boolean => size <= limit && size >= limit - margin
  return (
    isJustUnder(WRAP - 1, 1 << 16) ||
    isJustUnder(WRAP / 2 + 64, 1 << 16) ||
    isJustUnder(0x7f00_0008, 64) ||
    size > 2 ** 52
  )
}

/** Takes everything from `data.start` on as samples, but for any chunks and tags at the end of the file. */
function* runToEnd(walker: ChunkWalker, data: Located, grid: SampleGrid): Parser<number> {
  const { input } = walker.context
  yield { passTo: Infinity }
  const size = input.size ?? data.start
  const from = Math.max(data.start, size - (input.seekable ? TAIL_BYTES : LOOK_BACK_BYTES))
  const tail = yield* bytesAt(from, size - from)
  const offset = findTrailer(tail, walker.dialect)
  const end = from + offset
  if (offset < tail.length) yield* walker.walk(yield* walker.at(end))
  const endsInPad = (end - grid.start) % 2 === 0 && (end - grid.start) % grid.frameBytes === 1 && tail[offset - 1] === 0
  return endsInPad ? end - 1 : end
}

function* repair(walker: ChunkWalker, data: Located, grid: SampleGrid): Parser<number> {
  const end = yield* runToEnd(walker, data, grid)
  const found = end - data.start
  if (found === data.size) return end
  const chunk = `the ${describe(walker.dialect.dataId)} chunk`
  const claim =
    data.start + data.size <= grid.start || isPlaceholder(data.size)
      ? `${chunk} has a placeholder for its size, as in an unfinished or piped file`
      : `${chunk} claims ${counted(data.size, 'byte')}, ${found < data.size ? 'but is cut short' : 'but goes on'}`
  if (found > 0) walker.context.warn(`${claim}; the ${counted(found, 'byte')} found were read`)
  return end
}

function* walkPastData(walker: ChunkWalker, first: Located | undefined): Parser<void> {
  for (let extra = yield* walker.walk(first); extra;) {
    if (extra.size > 0) walker.context.warn(`there is more than one ${describe(extra.id)} chunk; the first was read`)
    walker.end = extra.start + extra.size
    extra = yield* walker.walk(yield* walker.after(walker.end, extra.size))
  }
}

/** Warns of whatever does not add up after the last chunk. */
function* checkEnd(walker: ChunkWalker, fileEnd: number): Parser<void> {
  const { end, dialect, context } = walker
  const rest = yield* bytesAt(end - 1, 1 + PROBE_BYTES)
  if (rest.length === 0) return context.warn('the last chunk, after the samples, is cut short')
  const loose = rest.subarray(1)
  const isHarmless = loose.every((byte) => byte === 0) || isLooseTagAt(loose, 0) || isLooseTagAt(loose, 1)
  if (!isHarmless && loose.length >= dialect.alignment) {
    return context.warn('bytes that belong to no chunk follow the samples; they were left out')
  }
  const fits = fileEnd >= end && (fileEnd - end < dialect.alignment || (yield* bytesAt(fileEnd - 1, 1)).length === 1)
  if (!fits) context.warn("the file's size in its header is wrong; the chunks' own sizes were used")
}

/**
 * The end of the samples. Walks the chunks after them too. `fileEnd` is where the outermost header says that the file
 * ends.
 */
export function* findDataEnd(walker: ChunkWalker, data: Located, fileEnd: number, grid: SampleGrid): Parser<number> {
  const { context, dialect } = walker
  const end = data.start + data.size
  const isEmpty = end <= grid.start
  yield { passTo: end }
  const following = yield* bytesAt(end - 1, 1 + PROBE_BYTES)
  if (following.length === 0) return yield* repair(walker, data, grid)

  const next = yield* walker.after(end, data.size)
  const isChunk = next !== undefined && (yield* walker.isCredible(next))
  const rest = following.subarray(1)
  const isTag = isLooseTagAt(rest, 0) || isLooseTagAt(rest, 1)
  if (!isChunk && !isTag && rest.length >= (isEmpty ? 1 : dialect.headerBytes)) {
    const hasWrapped = (context.input.size ?? 0) - end >= WRAP
    // Where both sizes agree that the file ends here, what follows is someone else's.
    const isContradicted = fileEnd > end + dialect.headerBytes && rest.some((byte) => byte !== 0)
    if (isEmpty || isPlaceholder(data.size) || hasWrapped || isContradicted) {
      return yield* repair(walker, data, grid)
    }
  }
  walker.end = end
  if (isChunk) yield* walkPastData(walker, next)
  yield* checkEnd(walker, fileEnd)
  return end
}
