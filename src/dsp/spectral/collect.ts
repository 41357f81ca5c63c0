// Computes columns and keeps them.
import { planeToFill } from '../../base/uncleared.js'
import { joinPlanes } from '../planes/compute.js'
import { checkMatrixSize, forEachBatch, type Columns } from './columns.js'
import { precisionOfValues, type Floats } from './numeric.js'

/** Holds columns that come in batches, one after another in one array. */
export class ColumnCollector {
  readonly #expectedCount: number | undefined
  readonly #parts: Floats[] = []
  #count = 0

  /** With the exact count known beforehand, the result is allocated once and never copied. */
  constructor(expectedCount?: number) {
    this.#expectedCount = expectedCount
  }

  add(source: Columns): void {
    const { precision, length, count } = source
    const isOnePart = this.#expectedCount !== undefined
    checkMatrixSize(length, this.#expectedCount ?? this.#count + count)
    if (!isOnePart || this.#count === 0)
      this.#parts.push(planeToFill(precision, length * (this.#expectedCount ?? count)))
    const part = this.#parts[this.#parts.length - 1]
    const offset = isOnePart ? this.#count : 0
    forEachBatch(source, (batch, first) => part.set(batch, (offset + first) * length))
    this.#count += count
  }

  /** There must have been a batch. */
  finish(): Floats {
    return this.#parts.length === 1 ? this.#parts[0] : joinPlanes(this.#parts, precisionOfValues(this.#parts[0]))
  }
}

/** All the columns, one after another. */
export function collectColumns(source: Columns): Floats {
  const collector = new ColumnCollector()
  collector.add(source)
  return collector.finish()
}

/**
 * Holds columns in small arrays. Allocators hand those out again once they are free, whereas an array of tens of
 * megabytes is new pages from the system every time, which cost more than its FFTs.
 */
export class PieceCollector {
  readonly #pieces: Floats[] = []
  /** The index of each piece's first column. */
  readonly #firsts: number[] = []
  #count = 0
  #length = 0

  add(source: Columns): this {
    checkMatrixSize(source.length, this.#count + source.count)
    forEachBatch(source, (batch, first) => {
      // Unlike slice(), the constructor does not clear the memory first.
      this.#pieces.push(new (source.precision === 'f32' ? Float32Array : Float64Array)(batch))
      this.#firsts.push(this.#count + first)
    })
    this.#count += source.count
    this.#length = source.length
    return this
  }

  finish(): Columns {
    const pieces = this.#pieces
    const firsts = this.#firsts
    const length = this.#length
    // Columns are read in order, so the search starts from the last piece used.
    let piece = 0
    const bind: Columns['bind'] = (io) => (index, target) => {
      while (firsts[piece] > index) piece--
      while (firsts[piece + 1] <= index) piece++
      const start = (index - firsts[piece]) * length
      io.view(target, length).set(pieces[piece].subarray(start, start + length))
    }
    return { precision: precisionOfValues(pieces[0]), length, count: this.#count, workspaceBytes: 0, bind }
  }
}
