// Reads the rows in one pass, into an array of numbers for each channel, time and index column.
import { counted, describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import type { NonFiniteRule } from '../../value/raw-samples.js'
import { clockOf, kindOfCell, PrintedPrecision, resemblesNumber, type DecimalMark } from './cells.js'
import { nameOf, planColumns, type Column, type ColumnPlan, type ColumnSettings } from './columns.js'
import type { Dialect } from './dialect.js'
import { checkFirstDataRow, readHeading, type Heading } from './heading.js'
import { NumberReader } from './numbers.js'
import { forEachRow, type Row } from './rows.js'
import { rowsBefore, type CsvText } from './text.js'

const DAY_SECONDS = 86_400

export interface Filled extends Column {
  readonly values: Float64Array<ArrayBuffer>
  /** Kept for the columns that may give the sample rate. */
  readonly precision: PrintedPrecision | undefined
}

export interface Table {
  readonly channels: readonly Filled[]
  readonly times: readonly Filled[]
  readonly indexes: readonly Filled[]
  /** The row that each frame came from. */
  readonly rowNumbers: Uint32Array
  /** The rows before the data, comments included. */
  readonly above: readonly Row[]
}

export interface TableSettings extends ColumnSettings {
  readonly header: boolean | undefined
  readonly decimal: DecimalMark | undefined
  readonly nonFinite: NonFiniteRule
}

/** Reads clock times as seconds that keep rising past midnight. Dates are only compared, so any format works. */
function clockReader(): (cell: string) => number | undefined {
  let previous: ReturnType<typeof clockOf>
  let days = 0
  return (cell) => {
    const clock = clockOf(cell)
    if (!clock) return undefined
    if (
      previous &&
      (clock.date !== previous.date || (clock.date === '' && clock.seconds < previous.seconds - DAY_SECONDS / 2))
    )
      days++
    previous = clock
    return days * DAY_SECONDS + clock.seconds
  }
}

class TableBuilder {
  readonly #columns: readonly Filled[]
  readonly #readers: readonly ((cell: string, row: number) => number | undefined)[]
  readonly #rowNumbers: Uint32Array
  #frameCount = 0

  constructor(
    readonly plan: ColumnPlan,
    readonly nonFinite: NonFiniteRule,
    numbers: NumberReader,
    maxFrames: number,
  ) {
    const mayGiveRate = plan.times[0] ?? plan.channels[0]
    this.#columns = [...plan.channels, ...plan.times, ...plan.indexes].map((column) => ({
      ...column,
      values: new Float64Array(maxFrames),
      precision: column === mayGiveRate && column.role !== 'channel' ? new PrintedPrecision() : undefined,
    }))
    this.#readers = this.#columns.map(({ isClock }, i) =>
      isClock && i >= plan.channels.length ? clockReader() : (cell, row) => numbers.read(cell, row),
    )
    this.#rowNumbers = new Uint32Array(maxFrames)
  }

  add({ cells, number }: Row): void {
    const { width, gaps, labels, channels } = this.plan
    const stray = cells.length > width ? cells.length - 1 : gaps.find((position) => cells[position])
    if (stray !== undefined) {
      const fix = 'look for a stray delimiter or a decimal comma, or name the channels with columns'
      const problem = `row ${number} holds ${describe(cells[stray])} in column ${stray}, where other rows have nothing`
      fail('FormatError', `${problem}; ${fix}`)
    }
    const label = labels.find(({ position }) => resemblesNumber(cells[position] ?? ''))
    if (label) {
      const fault = `row ${number}, ${nameOf(label)} holds ${describe(cells[label.position])}, in a column that is not plain numbers`
      fail('FormatError', `${fault}; fix the column if it is a channel, or name the channels with columns`)
    }
    for (let i = 0; i < this.#columns.length; i++) {
      const column = this.#columns[i]
      const cell = cells[column.position] ?? ''
      const value = this.#readers[i](cell, number) ?? rejectCell(cell, column, number, cells.length)
      if (!Number.isFinite(value) && (i >= channels.length || this.nonFinite === 'error')) {
        const place = `row ${number}, ${nameOf(column)} holds ${describe(cell)}`
        if (i >= channels.length) fail('FormatError', `${place}, and a time or an index must be finite; fix the cell`)
        fail('InvariantError', `${place}, and every sample must be finite; nonFinite: 'zero' makes such samples silent`)
      }
      column.values[this.#frameCount] = Number.isFinite(value) ? value : 0
      column.precision?.see(cell)
    }
    this.#rowNumbers[this.#frameCount++] = number
  }

  finish(above: readonly Row[]): Table {
    const columns = this.#columns.map((column) => ({ ...column, values: column.values.subarray(0, this.#frameCount) }))
    const channels = columns.splice(0, this.plan.channels.length)
    const times = columns.splice(0, this.plan.times.length)
    return { channels, times, indexes: columns, above, rowNumbers: this.#rowNumbers.subarray(0, this.#frameCount) }
  }
}

function rejectCell(cell: string, column: Column, row: number, cellCount: number): never {
  const place = `row ${row}, ${nameOf(column)}`
  const fault =
    cell !== ''
      ? `${place} holds ${describe(cell)}, which is not a ${column.isClock && kindOfCell(cell) !== 'clock' ? 'clock time' : 'number'}`
      : `${place} is ${column.position < cellCount ? 'empty' : `missing, as the row ends after ${counted(cellCount, 'cell')}`}`
  const fix = 'fix it, or leave out other columns with columns, or closing remarks with skipFooter'
  return fail('FormatError', `${fault}; ${fix}`)
}

function countLines(text: string): number {
  const lineEnds = /[\r\n]+/g
  let count = 1
  while (lineEnds.test(text)) count++
  return count
}

/** In a one-column table an empty cell is written as "", which the parser cannot tell from an empty row. */
function checkNoEmptyCell(text: string, firstRow: number): void {
  const at = text.search(/^""$/m)
  if (at < 0) return
  const fix = 'fill it in, or delete the row if no frame is missing'
  fail('FormatError', `row ${firstRow + rowsBefore(text, at)} is an empty cell; ${fix}`)
}

export function readTable({ text, firstRow }: CsvText, dialect: Dialect, settings: TableSettings): Table {
  const { header, columns, decimal, nonFinite } = settings
  const { shape, delimiter } = dialect
  const numbers = new NumberReader(decimal)
  const above: Row[] = []
  let builder: TableBuilder | undefined

  const fits = ({ cells }: Row): boolean =>
    shape.every((kind, i) => kind === 'text' || kind === 'empty' || kindOfCell(cells[i] ?? '') === kind)
  const start = (heading: Heading): TableBuilder => {
    const plan = planColumns(shape, heading, settings)
    // Each cell takes at least one character, which bounds the allocation if a few wide rows sit among many short ones.
    const positions = new Set([...plan.channels, ...plan.times, ...plan.indexes].map(({ position }) => position))
    return new TableBuilder(
      plan,
      nonFinite,
      numbers,
      Math.min(countLines(text), Math.ceil(text.length / Math.max(1, positions.size))),
    )
  }
  forEachRow(text, delimiter, firstRow, (row) => {
    if (builder) return row.isComment ? undefined : builder.add(row)
    const isAskedHeader = (): boolean =>
      header === true && above.every(({ isComment, cells }) => isComment && cells.length !== shape.length)
    if (row.isComment || !fits(row) || isAskedHeader()) return void above.push(row)
    const heading = readHeading(above, row, dialect, { header, picked: columns !== undefined })
    if (header === undefined && heading.titles.length === 0) checkFirstDataRow(row, dialect)
    builder = start(heading)
    builder.add(row)
  })
  if (!builder) {
    const fault = `no row of numbers follows row ${above.at(-1)?.number ?? firstRow}`
    return fail('FormatError', `${fault}; look for a quote that is never closed, or a header with no data`)
  }
  if (shape.length === 1) checkNoEmptyCell(text, firstRow)
  numbers.finish(delimiter)
  return builder.finish(above)
}
