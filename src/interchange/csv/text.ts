// Decodes the caller's string or bytes, and extracts the lines that hold the table.
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { textOf } from '../text.js'

/** The characters of an empty row, including the NUL padding and end-of-file mark that data loggers leave. */
const BLANKS = '\r\n\t ,;|"\0\x1a'

/** Where the last line with anything in it ends. */
function endOfContent(text: string): number {
  let end = text.length
  while (end > 0 && BLANKS.includes(text[end - 1])) end--
  while (end > 0 && end < text.length && !'\r\n\0\x1a'.includes(text[end])) end++
  return end
}

/** Where the `count`th line from the end starts, not counting empty ones. */
export function startOfLastLines(text: string, count: number): number {
  let start = text.length
  for (let found = 0; found < count && start > 0; found++) {
    while (start > 0 && BLANKS.includes(text[start - 1])) start--
    while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--
  }
  return start
}

export const rowsBefore = (text: string, at: number): number => text.slice(0, at).match(/\r\n?|\n/g)?.length ?? 0

/** One character that is no quote, line end or part of a number. */
export const isDelimiter = (text: string): boolean => /^[^\d\r\n".+-]$/.test(text)

export interface CsvText {
  readonly text: string
  /** The row number, counting from 1 at the top of the file, of the first line of `text`. */
  readonly firstRow: number
  /** The delimiter that Excel's `sep=` line gives. */
  readonly declared: string | undefined
}

export interface TextSettings {
  readonly encoding: string | undefined
  readonly skipRows: number
  readonly skipFooter: number
}

export function readText(source: unknown, { encoding, skipRows, skipFooter }: TextSettings): CsvText {
  const whole = textOf('csv', source, encoding)
  if (/^[^\r\n]*\.(csv|tsv|txt)$/i.test(whole)) {
    fail('ParameterError', `${describe(whole)} looks like a path; read the file, and pass its text or bytes`)
  }
  const declared = /^"?sep=([^\r\n"])"?[,;\t ]*[\r\n]/i.exec(whole)?.[1]
  if (declared !== undefined && !isDelimiter(declared)) {
    const fix = 'fix or delete that row'
    fail('FormatError', `row 1 names the delimiter ${describe(declared)}, which is part of a number; ${fix}`)
  }
  const skipped = Math.max(skipRows, declared === undefined ? 0 : 1)
  const lineEnds = /\r\n?|\n|$/g
  for (let row = 0; row < skipped && lineEnds.lastIndex < whole.length; row++) lineEnds.exec(whole)
  const body = whole.slice(lineEnds.lastIndex, startOfLastLines(whole, skipFooter))
  const text = body.slice(0, endOfContent(body))
  if (text.includes('\0')) {
    const row = skipped + 1 + rowsBefore(text, text.indexOf('\0'))
    const problem = `row ${row} holds a NUL character, so this is damaged, not text, or UTF-16 read as UTF-8`
    fail('FormatError', `${problem}; pass a CSV file's bytes`)
  }
  return { text, firstRow: skipped + 1, declared }
}
