// Decodes the caller's string or bytes, and extracts the lines that hold the table.
import { asBytes } from '../../base/bytes.js'
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { decodeText, unshared } from '../../base/text.js'
import { reject } from '../../checks/arguments.js'
import { MAX_TEXT_LENGTH } from './writer.js'
import { startsWith, ZIP_MAGIC } from '../magic.js'

const SNIFFED_BYTES = 4096
const OLD_OFFICE_MAGIC = '\xd0\xcf\x11\xe0'
/** The characters of an empty row, including the NUL padding and end-of-file mark that data loggers leave. */
const BLANKS = '\r\n\t ,;|"\0\x1a'

/** The encoding given by a byte-order mark, or UTF-16 if many alternate bytes are zero, as they are for digits. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xff\xfe\0\0') || startsWith(bytes, '\0\0\xfe\xff'))
    fail('UnsupportedError', 'the text is UTF-32; save it as UTF-8')
  if (startsWith(bytes, '\xef\xbb\xbf')) return 'utf-8'
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le'
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be'
  const zeros = [0, 0]
  const head = bytes.subarray(0, SNIFFED_BYTES)
  for (let i = 0; i + 1 < head.length; i += 2)
    if ((head[i] === 0) !== (head[i + 1] === 0)) zeros[head[i] === 0 ? 0 : 1]++
  if (Math.max(...zeros) <= Math.max(1, head.length / 4)) return undefined
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le'
}

export function checkEncoding(label: unknown): string {
  try {
    if (typeof label === 'string') return new TextDecoder(label).encoding
  } catch {
    // An unknown label gets the same message as a wrong type.
  }
  return reject('encoding', label, "a label that this runtime's TextDecoder knows, such as 'windows-1251'")
}

function decode(bytes: Uint8Array, encoding: string | undefined): string {
  if (startsWith(bytes, ZIP_MAGIC) || startsWith(bytes, OLD_OFFICE_MAGIC)) {
    fail('FormatError', 'this is a workbook or a zip archive, not text; save the sheet as CSV')
  }
  if (bytes.length > MAX_TEXT_LENGTH)
    fail('LimitError', `${bytes.length} bytes is more than the 512 MiB that a string holds; split the file`)
  const known = markedEncoding(bytes) ?? encoding
  // Numbers read the same in every legacy code page, so a wrong guess can only garble a title.
  return known === undefined ? decodeText(bytes) : new TextDecoder(known).decode(unshared(bytes))
}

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
  const rule = "a CSV file's content, as a string, Uint8Array, Buffer or ArrayBuffer"
  const decoded = typeof source === 'string' ? source : decode(asBytes(source) ?? reject('csv', source, rule), encoding)
  const whole = decoded.replace(/^(\ufeff|ï»¿)+/, '')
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
