import type { Positions } from '../drawing/panel.js'

/**
 * The greatest values of a run of items, such as frames or windows, in a bounded number of columns. When the columns
 * are full, neighbours merge. So the length need not be known ahead, and the result does not depend on the blocks.
 */
export class PooledColumns {
  /** A power of two. */
  itemsPerColumn = 1
  /** Column after column. -Infinity until a value is kept. */
  values = new Float64Array(0)
  #itemCount = 0

  constructor(
    readonly valuesPerColumn: number,
    readonly maxColumns: number,
  ) {}

  get count(): number {
    return Math.ceil(this.#itemCount / this.itemsPerColumn)
  }

  /** Makes room for this many items in all. */
  growTo(itemCount: number): void {
    while (itemCount > this.maxColumns * this.itemsPerColumn) this.#mergePairs()
    this.#itemCount = Math.max(this.#itemCount, itemCount)
    if (this.count * this.valuesPerColumn <= this.values.length) return
    const columns = Math.min(this.maxColumns, Math.max(this.count, (2 * this.values.length) / this.valuesPerColumn))
    const grown = new Float64Array(columns * this.valuesPerColumn).fill(-Infinity)
    grown.set(this.values)
    this.values = grown
  }

  /** The first item of the column after this item's. */
  columnEnd(item: number): number {
    return (Math.floor(item / this.itemsPerColumn) + 1) * this.itemsPerColumn
  }

  keep(item: number, slot: number, value: number): void {
    const at = Math.floor(item / this.itemsPerColumn) * this.valuesPerColumn + slot
    if (value > this.values[at]) this.values[at] = value
  }

  /** The greatest value of a slot in the columns from `first` up to `end`. */
  greatest(slot: number, first: number, end: number): number {
    let kept = -Infinity
    for (let column = first; column < end; column++) {
      kept = Math.max(kept, this.values[column * this.valuesPerColumn + slot])
    }
    return kept
  }

  /** The middle of each column, where `at` gives the position of an item. */
  positions(at: (item: number) => number): Positions {
    const { count, itemsPerColumn } = this
    const lastOf = (column: number): number => Math.min(this.#itemCount, (column + 1) * itemsPerColumn) - 1
    return { count, at: (column) => at((column * itemsPerColumn + lastOf(column)) / 2) }
  }

  #mergePairs(): void {
    const { values, valuesPerColumn, count } = this
    const merged = Math.ceil(count / 2)
    for (let column = 0; column < merged; column++) {
      for (let slot = 0; slot < valuesPerColumn; slot++) {
        values[column * valuesPerColumn + slot] = this.greatest(slot, 2 * column, Math.min(count, 2 * column + 2))
      }
    }
    values.fill(-Infinity, merged * valuesPerColumn)
    this.itemsPerColumn *= 2
  }
}
