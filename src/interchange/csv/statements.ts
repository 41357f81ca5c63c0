// What the rows above the data say outright about it: a sample rate, a scale in decibels, an order of channels.
import { counted, describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { nameOf, type Column } from './columns.js'
import type { Row } from './rows.js'

const RATE_NAME =
  /(?<![\p{L}\d])(sampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|abtast(?:rate|frequenz)|fs|rate)(?!\p{L})/iu
const RATE_UNIT = '([kmg]?)(?:hz|sa?/s|sps)'
const RATE_VALUE = new RegExp(
  `^[ _]*(?:[([]?${RATE_UNIT}[)\\]]?)?[\\s:=|]*(\\d[\\d.,']*(?: \\d{3}(?!\\d))*(?:e[+-]?\\d+)?)[\\s|]*(?:${RATE_UNIT}(?!\\p{L}))?`,
  'iu',
)
const PREFIXES: Readonly<Record<string, number>> = { '': 1, k: 1e3, m: 1e6, g: 1e9 }

const DECIBEL_SCALE =
  /\b(?:db(?:fs)? scale|(?:values?|levels?|samples?) (?:are )?in (?:db(?:fs)?|decibels)|(?:units?|scale)[\s:=|]+db(?:fs)?)\b/i
const DECIBEL_UNIT = /(?:^|[^a-z])(?:db(?:fs|spl|[acmuvz])?|decibels?)(?![a-z])/i
const NOT_A_COLUMN_EACH = /one row per channel|on alternate lines|channel first,? then (?:right|left)/i
const CHANNEL_COUNT = /\b(\d+) channels? \((?:mono|stereo)\)|^(?:number of )?channels[\s:=|]+(\d+)$/i

/** Longer rows are not headings, and would only slow the patterns down. */
const MAX_STATEMENT_LENGTH = 1000

/** A comma may have split a number, as in `Sample rate: 44,100 Hz`, so it is put back between digits. */
const wordsIn = ({ cells }: Row, delimiter: string): string =>
  cells
    .reduce(
      (text, cell) =>
        text + (delimiter === ' ' ? ' ' : delimiter === ',' && /\d$/.test(text) && /^\d/.test(cell) ? ',' : '|') + cell,
    )
    .slice(0, MAX_STATEMENT_LENGTH)

const leaveOut = (row: Row): string => `pass skipRows: ${row.number} to leave that row out`

export interface StatedRate {
  readonly row: Row
  /** Two where a mark may group thousands or begin the fraction. */
  readonly readings: readonly number[]
}

function rateIn(row: Row, delimiter: string): StatedRate[] {
  const text = wordsIn(row, delimiter)
  const name = RATE_NAME.exec(text)
  const match = name && RATE_VALUE.exec(text.slice(name.index + name[0].length))
  if (!match) return []
  const [, before, digits, after] = match as (string | undefined)[]
  // Alone, `rate` may be that of anything.
  if (/^rate$/i.test(name[1]) && (/\p{L}\s*$/u.test(text.slice(0, name.index)) || (before ?? after) === undefined))
    return []
  const number = (digits ?? '').replace(/[.,]$|[ ']/g, '')
  const factor = PREFIXES[(before ?? after ?? '').toLowerCase()]
  const asDecimal = Number(number.replace(/[.,](?=.*[.,])/g, '').replace(',', '.'))
  const asGrouped = /^\d{1,3}([.,]\d{3})+$/.test(number) ? [Number(number.replace(/[.,]/g, ''))] : []
  return [{ row, readings: [asDecimal, ...asGrouped].map((value) => Number((value * factor).toPrecision(12))) }]
}

/** The caller's rate, which must agree with the heading, or else the heading's. */
export function settleRate(
  above: readonly Row[],
  delimiter: string,
  given: number | undefined,
): { rate?: number; row?: Row } {
  const statements = above.flatMap((row) => rateIn(row, delimiter))
  let rate = given
  for (const { row, readings } of statements) {
    const said = `row ${row.number} states a sample rate of ${readings.join(' or ')} Hz`
    const whole = readings.filter((reading) => Number.isSafeInteger(reading) && reading > 0)
    if (rate === undefined && whole.length !== 1) {
      fail(
        'FormatError',
        `${said}, which is not one whole number; pass sampleRate: ${Math.round(readings.at(-1) ?? 0)} if that is meant`,
      )
    }
    const settled = (rate ??= whole[0])
    if (readings.some((reading) => Math.round(reading) === settled)) continue
    const other = given === undefined ? `an earlier row says ${rate}` : `sampleRate is ${given}`
    fail(
      'MismatchError',
      `${said} and ${other}; call resample() or withSampleRate() on the result, or ${leaveOut(row)}`,
    )
  }
  return { rate, row: given === undefined ? statements.at(0)?.row : undefined }
}

/** Refuses a table whose heading says that it is not a column of linear levels for each channel. */
export function checkStatedForm(
  above: readonly Row[],
  delimiter: string,
  channels: readonly Column[],
  arePicked: boolean,
): void {
  const convert = 'decibels have no sign, so save the table with linear values'
  for (const row of above) {
    const text = wordsIn(row, delimiter)
    const said = `row ${row.number} says ${describe(text)}`
    if (DECIBEL_SCALE.test(text)) fail('FormatError', `${said}; ${convert}, or ${leaveOut(row)}`)
    const save = 'save it with a row per frame and a column per channel'
    if (NOT_A_COLUMN_EACH.test(text)) fail('FormatError', `${said}; ${save}, or ${leaveOut(row)}`)
    const stated = Number(CHANNEL_COUNT.exec(text)?.slice(1).find(Boolean) ?? channels.length)
    if (stated === channels.length || arePicked) continue
    fail(
      'FormatError',
      `${said} and the table has ${counted(channels.length, 'column')} of levels; ${save}, or pass columns`,
    )
  }
  const inDecibels = channels.find(({ title, unitBelow }) => DECIBEL_UNIT.test(`${title} ${unitBelow}`))
  if (inDecibels)
    fail('FormatError', `${nameOf(inDecibels)} is in decibels; ${convert}, or name the other channels with columns`)
}

/** More channels than this, with fewer frames still, are far more likely a row for each channel. */
const MAX_LIKELY_CHANNELS = 8

export function checkRowPerFrame(channels: readonly Column[], frameCount: number): void {
  if (channels.length <= Math.max(MAX_LIKELY_CHANNELS, frameCount) || channels.every(({ role }) => role === 'channel'))
    return
  const shape = `the table has ${counted(frameCount, 'row')} of ${channels.length} levels, so each row may be a channel`
  fail('FormatError', `${shape}; save it with a row per frame, or pass layout: 'discrete' if it has one already`)
}
