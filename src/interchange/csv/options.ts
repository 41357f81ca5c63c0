import type { DType } from '../../base/dtype.js'
import {
  checkBoolean,
  checkChoice,
  checkDType,
  checkInteger,
  checkOptions,
  checkSampleRate,
  ifGiven,
  reject,
} from '../../checks/arguments.js'
import { checkChannelLimit } from '../../checks/limits.js'
import type { LayoutInput } from '../../value/layout.js'
import { checkNonFiniteRule, type NonFiniteRule } from '../../value/raw-samples.js'
import { checkEncoding } from '../text.js'
import type { RateSettings } from './sample-rate.js'
import type { TableSettings } from './table.js'
import { isDelimiter, type TextSettings } from './text.js'
import { UNITS_PER_SECOND, type CsvTimeUnit } from './titles.js'

/**
 * Options of {@link AudioSamples.fromCsv}. Most files need `sampleRate` at most; an error names any other that is
 * needed. Columns count from 0, and rows from 1.
 *
 * @category Interchange
 * @api type
 */
export interface FromCsvOptions<D extends DType = DType> {
  /** Frames per second. Default: what the time column gives. Where there are both, they must agree. */
  readonly sampleRate?: number
  /** The dtype that the levels are converted to. Default: `'f64'`. */
  readonly dtype?: D
  /** Default: the speakers that the header names, such as `FL`; else as in {@link AudioSamples.fromChannels}. */
  readonly layout?: LayoutInput
  /** What to do with cells such as `NaN` and `inf`. Default: `'error'`. */
  readonly nonFinite?: NonFiniteRule
  /** The channels in order, by title or number. Default: every column but times, dates, indexes and text. */
  readonly columns?: readonly (number | string)[]
  /** The time column, by title or number. `false` says that no column is a time or an index. Default: detected. */
  readonly timeColumn?: number | string | false
  /** Default: the unit in the time column's title or below it, else seconds. */
  readonly timeUnit?: CsvTimeUnit
  /** One character; `' '` stands for any run of spaces and tabs. Default: a `sep=` line's, else detected. */
  readonly delimiter?: string
  /** The decimal mark. Once it is named, the other mark may group thousands. Default: detected. */
  readonly decimal?: '.' | ','
  /** `true` takes the rows above the data as a heading whatever they hold, and `false` allows none. Default: detected. */
  readonly header?: boolean
  /** Lines to leave out at the top. Default: 0. */
  readonly skipRows?: number
  /** Lines to leave out at the end, not counting empty ones. Default: 0. */
  readonly skipFooter?: number
  /** A `TextDecoder` label, for bytes that are not marked as Unicode. Default: UTF-8 if valid, else Windows-1252. */
  readonly encoding?: string
}

export interface CsvSettings extends TextSettings, TableSettings, RateSettings {
  readonly dtype: DType
  readonly layout: unknown
  readonly delimiter: string | undefined
}

const KEYS =
  'sampleRate dtype layout nonFinite columns timeColumn timeUnit delimiter decimal header skipRows skipFooter encoding'

function checkColumn(name: string, value: unknown): number | string {
  if (typeof value === 'string' || (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0))
    return value
  return reject(name, value, "a column's title, or its number from 0")
}

function checkColumns(value: unknown): (number | string)[] {
  if (!Array.isArray(value) || value.length === 0)
    return reject('columns', value, 'a list of at least one title or number')
  checkChannelLimit(value.length)
  return Array.from(value, (item, i) => checkColumn(`columns[${i}]`, item))
}

function checkDelimiter(value: unknown): string {
  if (typeof value === 'string' && isDelimiter(value)) return value
  return reject('delimiter', value, "one character that is no part of a number, a quote or a line end, such as ';'")
}

export function checkCsvOptions(options: FromCsvOptions | undefined): CsvSettings {
  const given = checkOptions(options, KEYS.split(' '))
  const { dtype = 'f64', skipRows = 0, skipFooter = 0 } = given
  return {
    sampleRate: ifGiven(given.sampleRate, checkSampleRate),
    dtype: checkDType(dtype),
    layout: given.layout,
    nonFinite: checkNonFiniteRule(given.nonFinite),
    columns: ifGiven(given.columns, checkColumns),
    timeColumn: ifGiven(given.timeColumn, (value) => value !== false && checkColumn('timeColumn', value)),
    timeUnit: ifGiven(given.timeUnit, (value) =>
      checkChoice('timeUnit', value, Object.keys(UNITS_PER_SECOND) as CsvTimeUnit[]),
    ),
    delimiter: ifGiven(given.delimiter, checkDelimiter),
    decimal: ifGiven(given.decimal, (value) => checkChoice('decimal', value, ['.', ','])),
    header: ifGiven(given.header, (value) => checkBoolean('header', value)),
    skipRows: checkInteger('skipRows', skipRows, { min: 0 }),
    skipFooter: checkInteger('skipFooter', skipFooter, { min: 0 }),
    encoding: ifGiven(given.encoding, checkEncoding),
  }
}
