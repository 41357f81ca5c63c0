import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { numberOf, type DecimalMark } from './cells.js'

const FIX = "pass decimal: '.' or decimal: ','"

/**
 * Parses the numbers of one file, which must all use the same decimal mark. Unless the caller gives the mark, the first
 * unambiguous cell decides it.
 */
export class NumberReader {
  #mark: DecimalMark | undefined
  readonly #isNamed: boolean
  /** The first ambiguous cell, such as 1,234, whose mark could separate thousands. It was read as a decimal mark. */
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
      const problem = `row ${row} holds ${describe(cell)}, with the mark '${own}' where ${earlier} '${settled}'`
      fail('FormatError', `${problem}; ${fix}`)
    }
    if (isDoubtful) this.#doubtful ??= { cell, row, mark: own }
    else this.#mark = own
    return own === '.' ? point : comma
  }

  /** Call last. If every cell was ambiguous, throws unless the mark is the usual one for the delimiter. */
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
