import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { numberOf, type DecimalMark } from './cells.js'

const FIX = "pass decimal: '.' or decimal: ','"

/**
 * Reads the numbers of one file, which all have one decimal mark. Unless the caller names it, the first cell that reads
 * only one way settles it.
 */
export class NumberReader {
  #mark: DecimalMark | undefined
  readonly #isNamed: boolean
  /** The first cell such as 1,234, whose mark may as well group thousands. It was read as a decimal mark. */
  #doubtful: { readonly cell: string; readonly row: number; readonly mark: DecimalMark } | undefined

  constructor(named: DecimalMark | undefined) {
    this.#mark = named
    this.#isNamed = named !== undefined
  }

  /** `undefined` if the cell is no number with either mark. */
  read(cell: string, row: number): number | undefined {
    const mark = this.#mark
    if (mark !== undefined && !cell.includes(mark === '.' ? ',' : '.')) return numberOf(cell, mark)
    const [point, comma] = [numberOf(cell, '.'), numberOf(cell, ',')]
    if (Object.is(point, comma)) return point
    const isDoubtful = point !== undefined && comma !== undefined
    const own = (isDoubtful ? cell.includes('.') : point !== undefined) ? '.' : ','
    if (isDoubtful && this.#isNamed) return mark === '.' ? point : comma
    const settled = mark ?? this.#doubtful?.mark ?? own
    if (own !== settled) {
      const earlier = this.#isNamed ? 'decimal is' : 'earlier rows have'
      const fix = this.#isNamed
        ? 'fix the cell or the option'
        : `fix the cell, or if one of them groups thousands, ${FIX}`
      fail(
        'FormatError',
        `row ${row} holds ${describe(cell)}, with the mark '${own}' where ${earlier} '${settled}'; ${fix}`,
      )
    }
    if (isDoubtful) this.#doubtful ??= { cell, row, mark: own }
    else this.#mark = own
    return own === '.' ? point : comma
  }

  /** Where no cell settled it, only the mark that usually goes with the delimiter is trusted. */
  finish(delimiter: string): void {
    if (this.#mark !== undefined || this.#doubtful === undefined) return
    const { cell, row, mark } = this.#doubtful
    if (mark === (delimiter === ';' ? ',' : '.')) return
    fail(
      'FormatError',
      `row ${row} holds ${describe(cell)}, and no cell shows whether '${mark}' is a decimal mark or groups thousands; ${FIX}`,
    )
  }
}
