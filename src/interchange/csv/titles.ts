// What a column's title or unit says about it.
import { POSITIONS } from '../../value/layout.js'
import { resemblesNumber } from './cells.js'

/**
 * The unit of a CSV file's time column.
 *
 * @category Interchange
 * @api type
 */
export type CsvTimeUnit = 's' | 'ms' | 'us' | 'ns'

export const UNITS_PER_SECOND: Readonly<Record<CsvTimeUnit, number>> = { s: 1, ms: 1e3, us: 1e6, ns: 1e9 }

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.split(/\s+/).join('|')})$`, 'u')

const SECONDS = '(?:s|secs?|seconds?|sek|sekunden?|secondes?|segundos?|secondi)'
const TIME_UNITS: readonly (readonly [CsvTimeUnit, RegExp])[] = [
  ['s', anyOf(`${SECONDS} с 秒`)],
  ['ms', anyOf(`(?:m|milli)${SECONDS} millis мс`)],
  ['us', anyOf(`(?:u|μ|micro|mikro)${SECONDS} micros мкс`)],
  ['ns', anyOf(`(?:n|nano)${SECONDS} nanos`)],
]
const OTHER_TIME_UNIT = anyOf('min mins minutes? h hrs? hours? days? ps ticks?')
const TIME_WORD =
  anyOf(`t ts times? timestamps? datetime date elapsed epoch zeit zeitstempel uhrzeit temps tiempo tempo tijd
  tid aika czas cas ido zaman время 时间 時間 時刻 시간`)
const TIME_FILLER = anyOf('in en x axis stamp rel relative abs absolute unix utc offset sample value')
const COUNT_WORD = anyOf(
  'index idx indice no nr num number row line id frames? seq sequence record scan count counter unnamed',
)
/** Words that can mean an index or a column of audio. */
const LOOSE_COUNT_WORD = anyOf('samples? points? n i k x')
const CHANNEL_WORD =
  anyOf(`left right l r cent(?:er|re) mono ch chan channel kanal canal links rechts gauche droite levels?
  values? amplitude signal audio voltage spannung pressure data y ${POSITIONS.join(' ').toLowerCase()}`)
const REMARK_WORD = anyOf('remarks? comments? notes? labels? events? markers? annotations? status flags? tags?')
const LEVEL_UNIT =
  anyOf(`[mkuμn]?(?:v|pa|amps?) [muμ]a volts? g fs m/s(?:2|\\^2)? mm/s db(?:fs|v|u)? counts? lsb raw a\\.?u\\.?
  arb\\.?(?:.units?)? full.scale % -`)

/** Lower case with no accents. This also makes the micro sign a mu. */
const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase()

const wordsOf = (title: string): string[] =>
  fold(title.replace(/(\p{Ll}{2})(\p{Lu})/gu, '$1 $2')).match(/\p{L}+/gu) ?? []

export function timeUnitOf(unit: string): CsvTimeUnit | undefined {
  const bare = fold(unit).replace(/^[([{\s]+|[)\]}.\s]$/g, '')
  return TIME_UNITS.find(([, pattern]) => pattern.test(bare))?.[0]
}

/** Whether a cell could stand in a row of units. */
export function isUnit(cell: string): boolean {
  return (
    cell === '' ||
    /^[([].*[)\]]$/.test(cell) ||
    timeUnitOf(cell) !== undefined ||
    LEVEL_UNIT.test(fold(cell)) ||
    cell === 'A'
  )
}

export interface Title {
  /** `doubtful` is set if the title has other meanings too, such as `T` for temperature or `sample` for a level. */
  readonly role: 'time' | 'index' | 'channel' | 'remark' | 'unknown'
  readonly doubtful?: boolean
  /** A time's unit as written, if it has one. */
  readonly unit?: string
}

/** Longer text is a sentence, not a title. */
const MAX_TITLE_LENGTH = 100

/** `unitBelow` is the column's cell in the row of units. */
export function readTitle(title: string, unitBelow = ''): Title {
  if (title.length > MAX_TITLE_LENGTH) return { role: 'unknown' }
  const [, name = title, bracketed] = /^([^([]*)[([]([^)\]]*)[)\]]/.exec(title) ?? []
  const words = wordsOf(name)
  const last = words.at(-1) ?? ''
  const endsInUnit =
    timeUnitOf(last) !== undefined || (words.length > 1 && (OTHER_TIME_UNIT.test(last) || name.includes('/')))
  const unit = bracketed ?? (endsInUnit && !TIME_WORD.test(last) ? words.pop() : unitBelow || undefined)
  const hasOnly = (...patterns: RegExp[]): boolean =>
    words.every((word) => patterns.some((pattern) => pattern.test(word)))
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word))

  if (hasOnly(TIME_WORD, TIME_FILLER) && (has(TIME_WORD) || timeUnitOf(unit ?? '') !== undefined)) {
    if (/^\W*(?:samples?|frames?)\W*$/i.test(unit ?? '')) return { role: 'index' }
    const isShort = title.replace(/\d/g, '').length <= 2 && unitBelow === ''
    const isOtherQuantity = words.join() === 't' && unit !== undefined && /°|^[CFK]$/.test(unit)
    if (!isOtherQuantity)
      return { role: 'time', unit: unit ?? (last === 'date' ? 'days' : undefined), doubtful: isShort }
  }
  if (hasOnly(COUNT_WORD, LOOSE_COUNT_WORD) && !/^\d+$/.test(title))
    return { role: 'index', doubtful: !has(COUNT_WORD) }
  if (words.length > 0 && hasOnly(REMARK_WORD)) return { role: 'remark' }
  return { role: words.length > 0 && hasOnly(CHANNEL_WORD) ? 'channel' : 'unknown' }
}

/** Whether these are the titles of a stereo pair, right first. */
export function isRightThenLeft(titles: readonly string[]): boolean {
  const sides = titles.map((title) =>
    wordsOf(title.replace(/[([].*/, '')).filter((word) => !/^(?:ch|chan|channel|kanal|canal)$/.test(word)),
  )
  return /^(?:right,left|r,l|rechts,links|droite?,gauche)$/.test(sides.map((words) => words.join(' ')).join())
}

export function isKnownTitle(cell: string): boolean {
  return /\p{L}/u.test(cell) && !resemblesNumber(cell) && readTitle(cell).role !== 'unknown'
}
