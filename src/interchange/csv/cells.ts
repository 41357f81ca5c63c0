// Classifies and parses single CSV cells.

export type DecimalMark = '.' | ','

/** `clock` is a time of day, with or without a date before it. */
export type CellKind = 'number' | 'clock' | 'date' | 'empty' | 'text'

const PLAIN: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?\d+(?:,\d+)?(?:e[+-]?\d+)?$/i,
}
const NON_FINITE = /^[+-]?(?:nan|inf|infinity|∞)$/i
const DATE = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?|\d\d?\.\d\d?\.\d{4}`
const DATE_ONLY = new RegExp(`^(?:${DATE})$`)
const CLOCK = new RegExp(
  String.raw`^(?:(${DATE})[T ]+)?(?:(\d+):)?(\d\d?):(\d\d(?:[.,]\d+)?)\s?([ap]m)?(?:Z|[+-]\d\d(?::?\d\d)?)?$`,
  'i',
)
/** Numbers with thousands separators, by decimal mark. A plain space is excluded, since it would be a delimiter. */
const GROUPED: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?[1-9]\d{0,2}(?:[,'’\u00a0\u202f]\d{3})+(?:\.\d+)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:[.'’\u00a0\u202f]\d{3})+(?:,\d+)?$/,
}

/** Parses a cell as a number with this decimal mark, or returns `undefined`. */
export function numberOf(cell: string, mark: DecimalMark): number | undefined {
  if (PLAIN[mark].test(cell)) return Number(mark === '.' ? cell : cell.replace(',', '.'))
  if (/^[−–]|e[−–]/i.test(cell)) return numberOf(cell.replace(/[−–]/g, '-'), mark)
  if (NON_FINITE.test(cell)) return /nan/i.test(cell) ? NaN : cell.startsWith('-') ? -Infinity : Infinity
  return GROUPED[mark].test(cell) ? numberOf(cell.replace(mark === '.' ? /[^\d.-]/g : /[^\d,-]/g, ''), mark) : undefined
}

/** A clock time as seconds since midnight, and its date as written. */
export function clockOf(cell: string): { readonly seconds: number; readonly date: string } | undefined {
  const parts = CLOCK.exec(cell)
  if (!parts) return undefined
  const [, date = '', hours = '0', minutes, seconds, half] = parts
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0)
  return { seconds: 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(',', '.')), date }
}

export function kindOfCell(cell: string): CellKind {
  if (cell === '') return 'empty'
  if ((numberOf(cell, '.') ?? numberOf(cell, ',')) !== undefined) return 'number'
  return CLOCK.test(cell) ? 'clock' : DATE_ONLY.test(cell) ? 'date' : 'text'
}

/** What spreadsheets and instruments write in place of a reading. */
const NO_READING =
  /^(?:#(?:N\/A|NV|[A-Z/0]+[!?])|#{3,}|n\/?a|<na>|null|none|nil|undefined|err(?:or)?\b.*|over(?:load|flow|range)?|o\.?l\.?|ovld|invalid|missing|bad|\?+|\*+)$/i

export const isNoReading = (cell: string): boolean => NO_READING.test(cell)

/** Whether text is more likely a damaged or missing number, such as `0.5x` or `O.25`, than a title. */
export function resemblesNumber(cell: string): boolean {
  if (isNoReading(cell) || /^[-+.,]+$/.test(cell)) return true
  if (/\s\p{L}{2}/u.test(cell)) return false
  return /^[^\p{L}\p{Nd}]*\p{Nd}/u.test(cell) || (/[.,]\d/.test(cell) && !/\p{L}{2}\d*[.,]\d/u.test(cell))
}

/** The precision that a column is printed with. Writers drop trailing zeros, so the longest cells decide. */
export class PrintedPrecision {
  /** The most digits after the decimal mark. */
  decimals = -Infinity
  /** The most significant digits. */
  digits = 0

  see(cell: string): void {
    const [, whole = '', fraction = '', exponent = '0'] =
      /^\D?(\d*)(?:[.,](\d*))?(?:e([+-]?\d+))?$/i.exec(cell) ?? /(:\d\d)[.,](\d+)/.exec(cell) ?? []
    const significant = cell.includes(':') ? Infinity : (whole + fraction).replace(/^0+/, '').length
    if (significant > 0) this.decimals = Math.max(this.decimals, fraction.length - Number(exponent))
    this.digits = Math.max(this.digits, significant)
  }
}
