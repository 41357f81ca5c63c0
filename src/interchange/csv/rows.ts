import { dsvFormat } from 'd3-dsv'
import { isNoReading } from './cells.js'

export interface Row {
  /** Counting from 1 at the top of the file, as a spreadsheet does. */
  readonly number: number
  /** The trimmed cells, without trailing empty ones. There is at least one. */
  readonly cells: readonly string[]
  /** The number of cells, including trailing empty ones. */
  readonly paddedWidth: number
  /** For a comment, `cells` excludes the comment marker. */
  readonly isComment: boolean
}

/** A marker directly before a number may be a damaged cell, so it does not start a comment. */
const COMMENT_MARK = /^(?:#+|%+|\/\/|;)(?![#%]|[+-]?\.?\d)\s*/

/** Trims and unquotes a cell. d3-dsv removes quotes only when they are next to the delimiter. */
function tidy(raw: string): string {
  const cell = raw.trim()
  return cell.length > 1 && cell.startsWith('"') && cell.endsWith('"') ? cell.slice(1, -1).trim() : cell
}

/** For space-delimited rows: merges repeated spaces, and joins a bracketed unit to the title before it. */
function joinWords(words: readonly string[]): string[] {
  const cells: string[] = []
  for (const word of words) {
    if (/^[([]/.test(word) && /^\p{L}[^([]*$/u.test(cells.at(-1) ?? '')) cells[cells.length - 1] += ` ${word}`
    else if (word !== '') cells.push(word)
  }
  return cells
}

/** Calls `visit` for every non-empty row. The delimiter `' '` stands for any run of spaces and tabs. */
export function forEachRow(text: string, delimiter: string, firstRow: number, visit: (row: Row) => void): void {
  const isSpaced = delimiter === ' '
  dsvFormat(delimiter).parseRows(isSpaced ? text.replaceAll('\t', ' ') : text, (raw, index) => {
    let cells = raw.map(tidy)
    if (isSpaced) cells = joinWords(cells)
    const paddedWidth = cells.length
    while (cells.at(-1) === '') cells.pop()
    if (cells.length === 0) return undefined
    const isComment = COMMENT_MARK.test(cells[0]) && !isNoReading(cells[0])
    if (isComment) cells[0] = cells[0].replace(COMMENT_MARK, '')
    if (isComment && isSpaced && cells[0] === '' && cells.length > 1) cells.shift()
    visit({ number: firstRow + index, cells, paddedWidth, isComment })
    return undefined
  })
}
