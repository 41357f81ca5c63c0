// Separates time and index columns from the channels, by their values where the titles do not identify them.
import { fail } from '../../base/errors.js'
import { nameOf } from './columns.js'
import type { Filled, Table } from './table.js'
import { UNITS_PER_SECOND } from './titles.js'

/** In fewer rows than this, levels often rise steadily by chance. */
const MIN_TREND_ROWS = 8

export const meanStep = (values: Float64Array): number => (values[values.length - 1] - values[0]) / (values.length - 1)

function countSteps(values: Float64Array, test: (step: number) => boolean): number {
  let count = 0
  for (let i = 1; i < values.length; i++) if (test(values[i] - values[i - 1])) count++
  return count
}

/** Whether nearly all values lie within `slack` of the line from the first to the last. */
function followsLine(values: Float64Array, slack: number): boolean {
  const step = meanStep(values)
  let strays = 0
  for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i] - values[0] - i * step) <= slack)) strays++
  return step !== 0 && strays <= values.length / 20
}

const stepsAt = (values: Float64Array, perSecond: number, sampleRate: number): boolean =>
  Math.abs((meanStep(values) * sampleRate) / perSecond - 1) < 0.05

const countsUp = (values: Float64Array): boolean =>
  (values[0] === 0 || values[0] === 1) && values.every((value, i) => value === values[0] + i)

function mayBeTimeOrIndex(
  { role, values }: Filled,
  leadsUntimedRows: boolean,
  sampleRate: number | undefined,
): boolean {
  const step = meanStep(values)
  const risesInWholeNumbers = (): boolean =>
    values.every(Number.isInteger) && countSteps(values, (rise) => rise <= 0) === 0
  if (values.length > 2 && (countsUp(values) || (role === 'index' && risesInWholeNumbers()))) return true
  if (values.length >= MIN_TREND_ROWS) {
    const climbs =
      countSteps(values, (rise) => rise < 0) === 0 && countSteps(values, (rise) => rise > 0) >= values.length / 2
    return (leadsUntimedRows && climbs) || followsLine(values, (Math.abs(step) * values.length) / 20)
  }
  if (!(step > 0) || !followsLine(values, step / 10)) return false
  if (!leadsUntimedRows) return false
  if (sampleRate === undefined || (values[0] === 0 && values.length > 2)) return true
  return Object.values(UNITS_PER_SECOND).some((perSecond) => stepsAt(values, perSecond, sampleRate))
}

function checkIndex(column: Filled, rowNumbers: Uint32Array): void {
  const { values } = column
  const step = values.length > 2 ? Math.min(values[1] - values[0], values[2] - values[1]) : values[1] - values[0]
  const odd = values.findIndex(
    (value, i) =>
      !Number.isInteger(value) || (i > 0 && (value <= values[i - 1] || (step > 0 && value - values[i - 1] !== step))),
  )
  if (odd < 0) return
  const fault = `row ${rowNumbers[odd]}, ${nameOf(column)} is ${values[odd]}${odd > 0 ? ` after ${values[odd - 1]}` : ''}`
  const fix = 'look for a lost or repeated row, or name the channels with columns'
  fail('FormatError', `${fault}, and an index must count evenly; ${fix}`)
}

function checkSpareTime(column: Filled, rowNumbers: Uint32Array): void {
  const odd = column.values.findIndex((value, i, values) => value < values[i - 1])
  if (odd < 0) return
  const problem = `row ${rowNumbers[odd]}, ${nameOf(column)} goes back, so it is not the time that its title says`
  fail('FormatError', `${problem}; name the channels with columns`)
}

/** Returns the channels and the time column, after using the values to detect times and indexes among the channels. */
export function separateCounters(
  table: Table,
  sampleRate: number | undefined,
): { channels: Filled[]; time: Filled | undefined } {
  const { rowNumbers } = table
  // A title such as `x` or `sample` can also mean audio, so to be an index it must be first and count from 0 or 1.
  const counts = ({ role, position, title, values }: Filled): boolean =>
    role === 'index' &&
    position === 0 &&
    table.channels.length > 1 &&
    (values.length > 1 || title === '') &&
    countsUp(values)
  for (const column of table.indexes) checkIndex(column, rowNumbers)
  for (const column of table.times.slice(1)) checkSpareTime(column, rowNumbers)

  const channels = table.channels.filter((column) => !counts(column))
  let time = table.times.at(0)
  const isSuspect = (column: Filled): boolean =>
    channels.length > 1 &&
    column.role !== 'channel' &&
    mayBeTimeOrIndex(column, !time && column === channels[0], sampleRate)
  const isInSeconds = ({ values }: Filled): boolean =>
    sampleRate !== undefined && values.length >= MIN_TREND_ROWS && stepsAt(values, 1, sampleRate)
  if (!time && channels.length > 1 && isSuspect(channels[0]) && isInSeconds(channels[0])) time = channels.shift()

  const suspect = channels.find(isSuspect)
  if (!suspect) return { channels, time }
  const { values, position } = suspect
  const trend = `${nameOf(suspect)} runs steadily from ${values[0]} in row ${rowNumbers[0]} to ${values.at(-1)} in row ${rowNumbers.at(-1)}`
  const fix = `pass timeColumn: ${position} if it is a time, or name the channels with columns`
  return fail('FormatError', `${trend}, so it may be a time or an index; ${fix}`)
}
