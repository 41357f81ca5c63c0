import { describe } from '../../base/describe.js'
import { failDamaged } from './container.js'
import { findDataEnd, type SampleGrid } from './data-extent.js'
import type { Parser } from './parser.js'
import type { ChunkWalker, Located } from './walker.js'

export interface OpenChunks {
  /** The body of the format chunk. */
  readonly format: Uint8Array
  readonly data: Located
  /** The end of the samples: see {@link findDataEnd}. */
  findEnd(grid: SampleGrid): Parser<number>
}

/**
 * Walks up to the samples, or past them if the format chunk comes later. `correct` returns the data chunk and the
 * file's end as the file states them (RF64 keeps those sizes in another chunk).
 */
export function* openChunks(
  walker: ChunkWalker,
  correct: (data: Located) => { data: Located; fileEnd: number },
): Parser<OpenChunks> {
  const { formatId, dataId } = walker.dialect
  const lacks = (id: string, role: string): never => failDamaged(`the file has no ${describe(id)} chunk, which ${role}`)
  const found = yield* walker.findData()
  if (!found && !walker.body(formatId)) lacks(formatId, 'describes the samples')
  const { data, fileEnd } = correct(found ?? lacks(dataId, 'holds the samples, so it has no frames'))
  const findEnd = (grid: SampleGrid): Parser<number> => findDataEnd(walker, data, fileEnd, grid)
  const early = walker.body(formatId)
  if (early) return { format: early, data, findEnd }

  // The samples cannot be decoded until the format is found, so a forward-only source must buffer them, not skip them.
  const search = findEnd({ start: data.start, frameBytes: 1 })
  let step = search.next()
  while (!step.done) {
    const request = step.value
    step = search.next(yield 'passTo' in request ? { position: request.passTo, length: 0 } : request)
  }
  const end = step.value
  return {
    format: walker.body(formatId) ?? lacks(formatId, 'describes the samples'),
    data,
    // eslint-disable-next-line require-yield
    *findEnd() {
      return end
    },
  }
}
