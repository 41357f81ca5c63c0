import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { checkChoice, checkNumber, checkOptions, checkString, ifGiven, reject } from '../../checks/arguments.js'
import { checkOnWarning, createWarn } from '../../checks/warnings.js'
import { checkEncoding, textOf } from '../text.js'
import { audacity } from './audacity.js'
import type { Label, LabelCodec } from './label.js'
import { isRaven, raven } from './raven.js'
import { isRttm, rttm } from './rttm.js'
import { isTextGrid } from './textgrid-reader.js'
import { textgrid } from './textgrid.js'

/**
 * The label file of Audacity, a selection table of Raven, a TextGrid of Praat, or NIST's RTTM.
 *
 * @category Labels
 * @api type
 */
export type LabelFormat = 'audacity' | 'raven' | 'textgrid' | 'rttm'

/**
 * Options of `parseLabels`.
 *
 * @category Labels
 * @api type
 */
export interface ParseLabelsOptions {
  /** Default: found from the content. */
  readonly format?: LabelFormat
  /** Raven only: the title of the column that holds the text. Default: `'Annotation'`. */
  readonly labelColumn?: string
  /** A `TextDecoder` label, for bytes that are not marked as Unicode. Default: UTF-8, or Windows-1252 with a warning. */
  readonly encoding?: string
  /** Receives each warning. Default: the console. */
  readonly onWarning?: (message: string) => void
}

/**
 * Options of `formatLabels`.
 *
 * @category Labels
 * @api type
 */
export interface FormatLabelsOptions {
  /** There is no default. */
  readonly format: LabelFormat
  /** TextGrid only: the seconds that the grid spans, such as the audio's duration. Default: up to the last label. */
  readonly duration?: number
  /** Receives each warning. Default: the console. */
  readonly onWarning?: (message: string) => void
}

const CODECS: Readonly<Record<LabelFormat, LabelCodec>> = { audacity, raven, textgrid, rttm }

const checkFormat = (format: unknown): LabelFormat =>
  checkChoice('format', format, Object.keys(CODECS) as LabelFormat[])

const formatOf = (text: string): LabelFormat =>
  isTextGrid(text) ? 'textgrid' : isRaven(text) ? 'raven' : isRttm(text) ? 'rttm' : 'audacity'

/**
 * The labels of a file's text or bytes, in the file's order. It takes UTF-8 and UTF-16, any line end, and decimal
 * commas. A Raven selection is one label, however many views list it, and TextGrid intervals with no text are left out.
 *
 * @throws `FormatError`, with the line and the cause, for a damaged file.
 * @example
 * ```ts
 * parseLabels('0,5\t1,25\twren\r\n') // => [{ start: 0.5, end: 1.25, label: 'wren' }]
 * ```
 * @category Labels
 * @api function
 */
export function parseLabels(
  content: string | Uint8Array | ArrayBuffer,
  options?: ParseLabelsOptions,
): readonly Label[] {
  const given = checkOptions(options, ['format', 'labelColumn', 'encoding', 'onWarning'])
  const warn = createWarn({ onWarning: checkOnWarning(given.onWarning) })
  const onGuess = (): void =>
    warn('the text is not Unicode, and was read as Windows-1252; pass encoding if it is in another code page')
  const text = textOf('content', content, ifGiven(given.encoding, checkEncoding), onGuess).replace(/\r\n?/g, '\n')
  if (/^[^\n\t]*\.(txt|tsv|csv|textgrid|rttm)$/i.test(text)) {
    fail('ParameterError', `${describe(text)} looks like a path; read the file, and pass its text or bytes`)
  }
  const format = ifGiven(given.format, checkFormat) ?? formatOf(text)
  const labelColumn = ifGiven(given.labelColumn, (title) => checkString('labelColumn', title))
  if (labelColumn !== undefined && format !== 'raven')
    fail('ParameterError', `labelColumn is for 'raven', and the format is '${format}'; leave it out`)
  return Object.freeze(CODECS[format].read(text, { warn, labelColumn }))
}

function checkLabel(item: unknown, i: number): Label {
  if (typeof item !== 'object' || item === null)
    reject(`labels[${i}]`, item, 'an object with a start and an end, in seconds')
  const { start, end, label, low, high, tier } = item as Label
  const name = (key: string): string => `labels[${i}].${key}`
  const text = (key: string, value: unknown): string | undefined =>
    ifGiven(value, (given) => checkString(name(key), given).replace(/\r\n?/g, '\n'))
  return {
    start: checkNumber(name('start'), start),
    end: checkNumber(name('end'), end, { min: start }),
    label: text('label', label),
    low: ifGiven(low, (hz) => checkNumber(name('low'), hz, { min: 0 })),
    high: ifGiven(high, (hz) => checkNumber(name('high'), hz, { min: low ?? 0 })),
    tier: text('tier', tier),
  }
}

/**
 * The text of a label file, to be saved as UTF-8. Times keep all their digits. A field that the format cannot hold is
 * left out with a warning. In a TextGrid, labels that overlap go on further tiers of the same name.
 *
 * @throws `ParameterError` for a label that ends before it starts, or whose text the format cannot hold: a line break
 * for Audacity, or a space for RTTM.
 * @example
 * ```ts
 * formatLabels([{ start: 0.5, end: 1.25, label: 'wren' }], { format: 'audacity' }) // => '0.5\t1.25\twren\n'
 * ```
 * @category Labels
 * @api function
 */
export function formatLabels(labels: readonly Label[], options: FormatLabelsOptions): string {
  const given = checkOptions(options, ['format', 'duration', 'onWarning'])
  const format = checkFormat(given.format)
  const warn = createWarn({ onWarning: checkOnWarning(given.onWarning) })
  const duration = ifGiven(given.duration, (seconds) => checkNumber('duration', seconds, { above: 0 }))
  if (duration !== undefined && format !== 'textgrid')
    fail('ParameterError', `duration is for 'textgrid', and the format is '${format}'; leave it out`)
  if (!Array.isArray(labels)) reject('labels', labels, 'an array of { start, end, label }')
  const checked = Array.from(labels, checkLabel)
  const { holds } = CODECS[format]
  const kept: readonly string[] = ['start', 'end', 'label', ...holds]
  const fields = labels.flatMap((label: Label) => Object.entries(label).filter(([, value]) => value !== undefined))
  const unheld = [...new Set(fields.map(([key]) => key))].filter((key) => !kept.includes(key))
  if (unheld.length > 0) warn(`the format '${format}' has no place for ${unheld.join(' or ')}, so that was left out`)
  return CODECS[format].write(checked, { warn, duration })
}
