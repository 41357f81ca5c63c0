// Detects the delimiter and the shape of a data row. It uses the last rows of the file, since those cannot be titles.
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { kindOfCell, type CellKind, type DecimalMark } from './cells.js'
import { forEachRow, type Row } from './rows.js'
import { startOfLastLines, type CsvText } from './text.js'
import { isUnit } from './titles.js'

const SAMPLED_ROWS = 32
/** The earliest wins a tie. With one column of numbers all tie, and the tab wins, which does not split the title. */
const DELIMITERS = ['\t', ';', '|', ',', ' ']
/** Two whole numbers, or one with a decimal comma. */
const COMMA_PAIR = /^[+-]?\d+,\d+$/

export interface Dialect {
  readonly delimiter: string
  /** What each column of a data row holds. */
  readonly shape: readonly CellKind[]
  /** The sampled rows of that shape. */
  readonly sample: readonly Row[]
}

interface Trial extends Dialect {
  readonly score: number
}

function tryDelimiter(tail: string, delimiter: string): Trial {
  const byShape = new Map<string, { shape: CellKind[]; sample: Row[] }>()
  let score = 0
  forEachRow(tail, delimiter, 1, (row) => {
    const shape = row.cells.map(kindOfCell)
    if (row.isComment || !shape.includes('number')) return
    const count = (kind: CellKind): number => shape.filter((other) => other === kind).length
    // Splitting on spaces turns any sentence into cells, so for that delimiter only rows with no text score.
    if (count('text') === 0) score += SAMPLED_ROWS
    else if (delimiter !== ' ') score += 1 - count('text') / (shape.length - count('empty'))
    const group = byShape.get(shape.join()) ?? { shape, sample: [] }
    byShape.set(shape.join(), group)
    group.sample.push(row)
  })
  const hasText = (shape: readonly CellKind[]): number => Number(shape.includes('text'))
  const [commonest = { shape: [], sample: [] }] = [...byShape.values()].sort(
    (a, b) =>
      hasText(a.shape) - hasText(b.shape) || b.sample.length - a.sample.length || b.shape.length - a.shape.length,
  )
  return { ...commonest, delimiter, score }
}

/** Decides if rows such as `0,5` are one column or two, from an unambiguous cell or else from the header. */
function settleCommaPairs({ text, firstRow }: CsvText): string {
  let above: Row | undefined
  let first: Row | undefined
  let isDecimal = false
  let isPair = false
  let hasLoneNumber = false
  forEachRow(text, '\t', firstRow, (row) => {
    const [cell] = row.cells
    if (COMMA_PAIR.test(cell)) first ??= row
    else if (first === undefined && kindOfCell(cell) !== 'number') return void (above = row)
    isDecimal ||= /^-0,\d|^[+-]?\d+,(?:0\d|\d+e)/i.test(cell)
    isPair ||= /\d,[+-]\d|\d\.\d/.test(cell)
    hasLoneNumber ||= /^[+-]?\d+$/.test(cell)
  })
  const titles = above?.cells[0].split(',') ?? []
  // `Level, V` is one title with its unit.
  const hasTwoTitles = titles.length === 2 && !isUnit(titles[1].trim())
  if (first === undefined) return '\t'
  if (isDecimal !== isPair) return isDecimal ? '\t' : ','
  if (hasTwoTitles !== hasLoneNumber) return hasTwoTitles ? ',' : '\t'
  const fault = `row ${first.number} holds ${describe(first.cells[0])}, which may be two whole numbers or one with a decimal comma`
  return fail('FormatError', `${fault}; pass delimiter: ',' or decimal: ','`)
}

export function findDialect(csv: CsvText, named: string | undefined, decimal: DecimalMark | undefined): Dialect {
  const tail = csv.text.slice(startOfLastLines(csv.text, SAMPLED_ROWS))
  const given = named ?? csv.declared
  const trials = (given === undefined ? DELIMITERS : [given]).map((delimiter) => tryDelimiter(tail, delimiter))
  let best = trials.reduce((leader, trial) => (trial.score > leader.score ? trial : leader))
  if (best.shape.length === 0) {
    const last = describe(tail.slice(startOfLastLines(tail, 1)))
    const fault = tail === '' ? 'there are no rows' : `the last rows, such as ${last}, hold no numbers`
    const fix = 'audio needs a row of levels per frame, so check the text, or pass delimiter or skipFooter'
    fail('FormatError', `${fault}; ${fix}`)
  }
  const hasPairs = (trial: Trial): boolean =>
    trial.delimiter === ',' && trial.sample.some(({ cells }) => cells.length === 2 && COMMA_PAIR.test(cells.join()))
  if (best.shape.length === 1 && trials.some(hasPairs) && given === undefined && decimal !== ',') {
    best = tryDelimiter(tail, decimal === '.' ? ',' : settleCommaPairs(csv))
  }
  return best
}
