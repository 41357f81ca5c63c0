import { fail } from '../../base/errors.js'

/** The longest string that every runtime can hold: V8's limit. */
export const MAX_TEXT_LENGTH = 0x1fff_ffe8
const ROWS_PER_PIECE = 1024

/** The shortest text that reads back as the same f64, the sign of zero included. */
function formatNumber(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value)
}

/** Spreadsheets run a cell that starts like a formula, unless an apostrophe comes first. Some take full-width signs too. */
function formatText(text: string): string {
  const inert = /^\s*[=+\-@＝＋－＠]/.test(text) ? `'${text}` : text
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert
}

export interface CsvTable {
  /** One title per column. Default: no header row. */
  readonly header?: readonly (string | number)[]
  readonly rowCount: number
  readonly columnCount: number
  readonly valueAt: (row: number, column: number) => number
}

function checkTextLength(length: number, { rowCount, columnCount }: CsvTable): void {
  if (length <= MAX_TEXT_LENGTH) return
  const size = `${rowCount} rows × ${columnCount} columns`
  fail('LimitError', `${size} is more than the 512 MiB that a string holds; use toNpy(), or a shorter stretch`)
}

/** A table of numbers as comma-separated text, with a line feed after every row. Numbers read back exactly. */
export function encodeCsv(table: CsvTable): string {
  const { header, rowCount, columnCount, valueAt } = table
  checkTextLength(2 * rowCount * columnCount, table)
  const titles = header?.map((title) => (typeof title === 'number' ? formatNumber(title) : formatText(title)))
  let text = titles ? `${titles.join(',')}\n` : ''
  // Joining in pieces gives flat strings. Appending each cell would build a large rope with a node per cell.
  for (let start = 0; start < rowCount; start += ROWS_PER_PIECE) {
    const lines: string[] = []
    for (let row = start; row < Math.min(rowCount, start + ROWS_PER_PIECE); row++) {
      let line = formatNumber(valueAt(row, 0))
      for (let column = 1; column < columnCount; column++) line += `,${formatNumber(valueAt(row, column))}`
      lines.push(line)
    }
    const piece = `${lines.join('\n')}\n`
    checkTextLength(text.length + piece.length, table)
    text += piece
  }
  return text
}
