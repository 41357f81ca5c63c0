// Decides, from the heading and the caller's options, what each column is read as.
import { counted, describe, listChoices } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkChannelLimit, MAX_CHANNELS } from '../../checks/limits.js'
import type { CellKind } from './cells.js'
import type { Heading } from './heading.js'
import { isRightThenLeft, readTitle, type Title } from './titles.js'

export interface Column extends Title {
  /** Counting from 0. */
  readonly position: number
  readonly title: string
  /** Its cell in the row of units, or empty. */
  readonly unitBelow: string
  readonly isClock: boolean
}

export interface ColumnPlan {
  /** Includes columns whose title may or may not mean an index; their values decide that later. */
  readonly channels: readonly Column[]
  /** Time columns. The first gives the sample rate. */
  readonly times: readonly Column[]
  readonly indexes: readonly Column[]
  /** Text columns. They are ignored, but a cell in them that looks like a number is an error. */
  readonly labels: readonly Column[]
  /** Positions of columns that must be empty in every row. So must all from `width` on. */
  readonly gaps: readonly number[]
  readonly width: number
}

export interface ColumnSettings {
  readonly columns: readonly (number | string)[] | undefined
  readonly timeColumn: number | string | false | undefined
}

const MAX_TITLES_SHOWN = 8

export function nameOf({ position, title }: Column): string {
  return `column ${position}${title === '' ? '' : ` (${describe(title)})`}`
}

function pick(name: string, wanted: number | string, all: readonly Column[]): Column {
  if (typeof wanted === 'number') {
    return (
      all[wanted] ??
      fail('MismatchError', `${name} is ${wanted} and the data has ${counted(all.length, 'column')}; count them from 0`)
    )
  }
  const exact = all.filter(({ title }) => title === wanted)
  const found =
    exact.length > 0 ? exact : all.filter(({ title }) => title.toLowerCase() === wanted.trim().toLowerCase())
  if (found.length === 1) return found[0]
  const titles = all.map(({ title }) => title).filter((title) => title !== '')
  const others =
    titles.length > 0 ? `use ${listChoices(titles.slice(0, MAX_TITLES_SHOWN))}, or` : 'there is no header, so use'
  const problem = `${name} is ${describe(wanted)}, the title of ${counted(found.length, 'column')}`
  return fail('MismatchError', `${problem}; ${others} a number from 0`)
}

function findTimes(candidates: readonly Column[], named: Column | undefined): Column[] {
  const timed = candidates.filter((column) => column !== named && (column.role === 'time' || column.isClock))
  const sure = timed.filter(({ doubtful, isClock }) => isClock || !doubtful)
  // Prefer elapsed time to time of day, which is printed less precisely.
  sure.sort((a, b) => Number(a.isClock) - Number(b.isClock))
  return named ? [named, ...sure] : sure.length > 0 ? sure : timed.slice(0, 1)
}

export function planColumns(
  shape: readonly CellKind[],
  { titles, units }: Heading,
  { columns, timeColumn }: ColumnSettings,
): ColumnPlan {
  const width = Math.max(shape.length, titles.length)
  // Too many columns even if every channel had its own time column, so the table must have a row per channel.
  const numeric = shape.filter((kind) => kind === 'number').length
  if (columns === undefined && numeric > 2 * MAX_CHANNELS) checkChannelLimit(numeric)
  const all = Array.from({ length: width }, (_, position): Column => {
    const title = titles[position] ?? ''
    const meaning = titles.length > 0 ? readTitle(title, units[position]) : { role: 'unknown' as const }
    return { ...meaning, position, title, unitBelow: units[position] ?? '', isClock: shape[position] === 'clock' }
  })
  const picked = columns?.map((wanted, i) => pick(`columns[${i}]`, wanted, all))
  const named = timeColumn === undefined || timeColumn === false ? undefined : pick('timeColumn', timeColumn, all)
  const isGap = ({ position, title }: Column): boolean => (shape[position] ?? 'empty') === 'empty' && title === ''
  const rest = all.filter((column) => !isGap(column) && shape[column.position] !== 'date' && !picked?.includes(column))
  const times = timeColumn === false ? [] : findTimes(rest, named)
  if (picked) return { channels: picked, times: times.slice(0, 1), indexes: [], labels: [], gaps: [], width }
  const indexes = rest.filter(
    (column) => timeColumn !== false && column.role === 'index' && !column.doubtful && !times.includes(column),
  )
  const others = rest.filter((column) => !times.includes(column) && !indexes.includes(column))
  const isLabel = ({ role, position }: Column): boolean =>
    role === 'remark' ? shape[position] !== 'number' : role !== 'channel' && shape[position] === 'text'
  const channels = others.filter((column) => !isLabel(column))
  if (isRightThenLeft(channels.map(({ title }) => title))) channels.reverse()
  const labels = others.filter((column) => isLabel(column) && column.role !== 'remark')
  return { channels, times, indexes, labels, gaps: all.filter(isGap).map(({ position }) => position), width }
}
