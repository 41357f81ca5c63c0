// Distinguishes the titles, header and units above the data from a damaged first data row.
import { counted, describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { kindOfCell, resemblesNumber } from './cells.js'
import type { Dialect } from './dialect.js'
import type { Row } from './rows.js'
import { isKnownTitle, isUnit, readTitle } from './titles.js'

/** Both are empty where the file has no such row. */
export interface Heading {
  readonly titles: readonly string[]
  readonly units: readonly string[]
}

export interface HeadingSettings {
  readonly header: boolean | undefined
  /** Whether the caller chose the columns, in which case extra titles with no data under them are harmless. */
  readonly picked: boolean
}

const NO_HEADING: Heading = { titles: [], units: [] }

const isValue = (cell: string): boolean => !['text', 'empty'].includes(kindOfCell(cell))
const show = ({ number, cells }: Row): string => `row ${number} (${describe(cells.join(' | '))})`

function rejectDoubtful(row: Row, cause: string): never {
  const fix = `fix it, or pass header: true if it is a heading, or skipRows: ${row.number} to leave it out`
  return fail('FormatError', `${show(row)} may be a damaged row of data, as ${cause}; ${fix}`)
}

/** pandas numbers the columns that have no names. */
const countsColumns = (cells: readonly string[]): boolean => cells.every((cell, i) => cell === String(i))

/** Throws if the first data row may be pandas' default header: 0, 1, 2 above rows that hold no integers. */
export function checkFirstDataRow(row: Row, { sample }: Dialect): void {
  const fractional = sample.filter(({ cells }) => cells.every((cell) => /[.,e]/i.test(cell)))
  if (row.cells.length < 2 || !countsColumns(row.cells) || fractional.length < Math.max(4, sample.length - 1)) return
  fail('FormatError', `${show(row)} may be levels or the numbers of the columns; pass header: true or header: false`)
}

/** Why a row above the data may be damaged data, if it may. The row just above the data is checked more strictly. */
function doubtAbout({ cells }: Row, { shape }: Dialect, isLast: boolean): string | undefined {
  const isFullWidth = cells.length === shape.length
  // A header may number its channels.
  const isTitle = (cell: string, column: number): boolean => !isValue(cell) || (column > 0 && /^\d+$/.test(cell))
  if (cells.some(isKnownTitle) && cells.every(isTitle)) return undefined
  if (isLast && cells[0] === '' && countsColumns(cells.slice(1))) return undefined
  const isSuspect = (cell: string, column: number): boolean => {
    const kind = kindOfCell(cell)
    if (kind === 'text') return shape[column] !== 'text' && resemblesNumber(cell)
    return kind === 'number' || (kind !== 'empty' && kind === shape[column])
  }
  const first = cells.findIndex((cell) => cell !== '')
  // A name and a value, such as `Sample rate,8000`, is a setting, unless it is just above the data and as wide.
  if (!isSuspect(cells[first], first) && !(isLast && isFullWidth && cells.some(isSuspect))) return undefined
  const odd = shape.findIndex((kind, column) => kind !== 'text' && kindOfCell(cells[column] ?? '') !== kind)
  if (odd >= cells.length || odd < 0) return `it has ${counted(cells.length, 'cell')} and the data has ${shape.length}`
  return `column ${odd} ${cells[odd] === '' ? 'is empty' : `holds ${describe(cells[odd])}`}`
}

/** Whether a row is clearly a header, and not a title line or a setting. */
function isPlainHeader({ cells }: Row): boolean {
  return !cells.some(isValue) && (readTitle(cells[0]).role === 'time' || cells.every(isKnownTitle))
}

function titlesOf(
  row: Row,
  first: Row,
  width: number,
  { header, picked }: HeadingSettings,
): readonly string[] | undefined {
  const { cells } = row
  if (cells.length === width) return cells
  const isKnown = cells.length > 1 && cells.some(isKnownTitle)
  // R gives its row numbers no title.
  if (cells.length === width - 1 && first.cells[0] === '1' && (isKnown || header)) return ['', ...cells]
  if (cells.length > width && (cells.length <= first.paddedWidth || (picked && (isKnown || header)))) return cells
  if (cells.length < width && cells.length > 1 && row.paddedWidth >= width) return cells
  if (!isKnown && !header) return undefined
  const counts = `${show(row)} has ${counted(cells.length, 'title')} and row ${first.number} has ${counted(width, 'cell')}`
  const fix = `check the delimiter and the decimal mark, or pass skipRows: ${row.number} to leave it out`
  return fail('FormatError', `${counts}; ${fix}`)
}

/** `above` holds the rows before `first`, the first that fits the data. */
export function readHeading(above: readonly Row[], first: Row, dialect: Dialect, settings: HeadingSettings): Heading {
  const width = dialect.shape.length
  const isHeaderComment = ({ cells }: Row): boolean =>
    cells.length === width && cells.some(isKnownTitle) && !cells.some(isValue)
  const rows = above.filter((row) => !row.isComment || (settings.header !== false && isHeaderComment(row)))
  const [last, before] = [rows.at(-1), rows.at(-2)]
  if (last === undefined) return NO_HEADING
  if (settings.header === false) {
    const fix = `fix it, or pass skipRows: ${last.number}`
    fail('FormatError', `${show(last)} is not like the data, and header is false; ${fix}`)
  }
  const hasUnits = last.cells.every(isUnit) && last.cells.some((cell) => cell !== '-')
  for (const row of settings.header ? [] : rows) {
    const doubt = row === last && hasUnits ? undefined : doubtAbout(row, dialect, row === last)
    if (doubt !== undefined) rejectDoubtful(row, doubt)
  }
  const isUnderHeader = before?.cells.length === width && isPlainHeader(before) && !last.cells.some(isKnownTitle)
  if (isUnderHeader && !hasUnits && !settings.header)
    rejectDoubtful(last, `it holds no numbers and follows the header in row ${before.number}`)
  if (before !== undefined && (hasUnits || isUnderHeader)) {
    const titles = titlesOf(before, first, width, { ...settings, header: undefined })
    if (titles) return { titles, units: last.cells }
  }
  return { titles: titlesOf(last, first, width, settings) ?? [], units: [] }
}
