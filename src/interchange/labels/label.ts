import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import type { Warn } from '../../checks/warnings.js'

/**
 * A stretch of time, or a point in it, as annotation programs keep them. A region, such as `speechRegions` gives, is one.
 *
 * @category Labels
 * @api type
 */
export interface Label {
  /** In seconds. */
  readonly start: number
  /** In seconds. It equals `start` for a point. */
  readonly end: number
  /** The text: Raven's `Annotation`, and RTTM's speaker. Left out where it is empty. */
  readonly label?: string
  /** The lower edge of a box in time and frequency, in Hz. */
  readonly low?: number
  /** The upper edge, in Hz. */
  readonly high?: number
  /** A TextGrid's tier. In an RTTM file of several recordings, or a Raven table of several channels, it tells them apart. */
  readonly tier?: string
}

export interface LabelReading {
  readonly warn: Warn
  readonly labelColumn: string | undefined
}

export interface LabelWriting {
  readonly warn: Warn
  readonly duration: number | undefined
}

/** One program's kind of file. */
export interface LabelCodec {
  /** The optional fields that it can hold, besides `label`. */
  readonly holds: readonly ('low' | 'high' | 'tier')[]
  read(text: string, context: LabelReading): Label[]
  write(labels: readonly Label[], context: LabelWriting): string
}

export const failAt = (line: number, problem: string): never => fail('FormatError', `line ${line} ${problem}`)

const NUMBER = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i

export const isNumber = (cell: string): boolean => NUMBER.test(cell.trim())

/** With a decimal point or a decimal comma. These programs never group thousands. */
export function numberAt(line: number, name: string, cell: string | undefined): number {
  const value = cell !== undefined && isNumber(cell) ? Number(cell.replace(',', '.')) : NaN
  if (Number.isFinite(value)) return value + 0
  return failAt(line, cell?.trim() ? `has ${describe(cell)} for ${name}, which must be a number` : `lacks ${name}`)
}

/** A frozen label with none of its fields empty. */
export function labelAt(line: number, { start, end, label, low, high, tier }: Label): Label {
  if (!Number.isFinite(end) || end < start) failAt(line, `ends at ${end} s, before it starts at ${start} s`)
  if (low !== undefined && high !== undefined && high < low)
    failAt(line, `has a high of ${high} Hz under its low of ${low} Hz`)
  const fields = Object.entries({ start, end, label, low, high, tier })
  return Object.freeze(Object.fromEntries(fields.filter(([, value]) => value !== undefined && value !== ''))) as never
}

/** The lines that are not blank, each with its number from 1. */
export function linesOf(text: string): { number: number; text: string }[] {
  return text.split('\n').flatMap((line, i) => (line.trim() === '' ? [] : [{ number: i + 1, text: line }]))
}

export const joinLines = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('')
