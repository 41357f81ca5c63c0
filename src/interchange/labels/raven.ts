// Raven's selection table: a row of titles, then a row for each selection in each view that shows it.
import { describe, listChoices } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import {
  failAt,
  joinLines,
  labelAt,
  linesOf,
  numberAt,
  type Label,
  type LabelCodec,
  type LabelReading,
  type LabelWriting,
} from './label.js'

const TITLES = ['Selection', 'View', 'Channel', 'Begin Time (s)', 'End Time (s)', 'Low Freq (Hz)', 'High Freq (Hz)']

export const isRaven = (text: string): boolean =>
  /begin time \(s\)/i.test(linesOf(text)[0]?.text ?? '') && !/^\s*[\d.,+-]/.test(text)

interface Row {
  readonly line: number
  readonly cells: readonly string[]
}

/** Where the quoted cell that opens at `start` ends, or -1 if it is not one. Two quotes in a row stand for one. */
function endOfQuoted(text: string, start: number, delimiter: string): number {
  let close = text.indexOf('"', start + 1)
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2)
  return close >= 0 && [delimiter, '\n', undefined].includes(text[close + 1]) ? close + 1 : -1
}

/**
 * Raven never quotes, so quotes are part of the text, unless the table has been through R, which quotes the titles too,
 * or a spreadsheet, which quotes only a cell that needs it.
 */
function rowsOf(text: string): Row[] {
  const delimiter = ['\t', ';', ','].find((mark) => linesOf(text)[0].text.includes(mark)) ?? '\t'
  const quotesAll = text.trimStart().startsWith('"')
  const separators = new RegExp(`[${delimiter}\\n]|$`, 'g')
  const rows = [{ line: 1, cells: [] as string[] }]
  for (let at = 0, line = 1; at <= text.length;) {
    separators.lastIndex = at
    let end = separators.exec(text)?.index ?? text.length
    let cell = text.slice(at, end)
    const quotedEnd = text[at] === '"' ? endOfQuoted(text, at, delimiter) : -1
    const inside = quotedEnd < 0 ? '' : text.slice(at + 1, quotedEnd - 1)
    // An open quote in one row and a closing one in a later row are not a pair.
    const spansRows = /\n\d+\t(?:Spectrogram|Waveform) /.test(inside)
    if (quotedEnd >= 0 && !spansRows && (quotesAll || /["\t\n,;]/.test(inside))) {
      cell = inside.replaceAll('""', '"')
      end = quotedEnd
      line += inside.split('\n').length - 1
    }
    rows[rows.length - 1].cells.push(cell)
    if (text[end] === '\n') rows.push({ line: ++line, cells: [] })
    at = end + 1
  }
  return rows.filter(({ cells }) => cells.some((cell) => cell.trim() !== ''))
}

function read(text: string, { labelColumn, warn }: LabelReading): Label[] {
  if (text.trim() === '') return []
  const [header = { line: 1, cells: [] }, ...rows] = rowsOf(text)
  const columnOf = (title: string): number =>
    header.cells.findIndex((cell) => cell.trim().toLowerCase() === title.toLowerCase())
  const [selection, view, channel, begin, end, low, high] = TITLES.map(columnOf)
  const [annotation, tier] = [columnOf(labelColumn ?? 'Annotation'), columnOf('Tier')]
  if (begin < 0 || end < 0)
    failAt(header.line, `lacks the title '${TITLES[begin < 0 ? 3 : 4]}', which a Raven table has`)
  if (annotation < 0 && labelColumn !== undefined) {
    fail(
      'MismatchError',
      `labelColumn is ${describe(labelColumn)}, and no column has that title; use ${listChoices(header.cells.slice(0, 30))}`,
    )
  }
  const worded = header.cells.find(
    (title, i) =>
      ![view, tier].includes(i) &&
      !/file|path|date|clock/i.test(title) &&
      rows.some(({ cells }) => /\p{L}{2}/u.test(cells[i] ?? '')),
  )
  if (annotation < 0 && worded)
    warn(`the table has no Annotation, so its labels have no text; pass labelColumn: ${describe(worded)} to use that`)

  const selections = new Map<string, { line: number; label: Label; channel: string }>()
  for (const { line, cells } of rows) {
    const last = header.cells.length - 1
    const hasSurplus = cells.slice(last + 1).some((cell) => cell !== '')
    if (hasSurplus && annotation !== last)
      failAt(line, `has ${cells.length} cells for ${last + 1} titles; look for a tab in a label`)
    const hz = (column: number): number | undefined =>
      cells[column]?.trim() ? numberAt(line, header.cells[column], cells[column]) : undefined
    const label = {
      start: numberAt(line, TITLES[3], cells[begin]),
      end: numberAt(line, TITLES[4], cells[end]),
      label: hasSurplus ? cells.slice(last).join('\t') : cells[annotation],
      // Raven needs numbers there, so a selection with no frequencies has 0 and 0.
      ...(hz(low) === 0 && hz(high) === 0 ? {} : { low: hz(low), high: hz(high) }),
      tier: cells[tier],
    }
    // Tables that were joined repeat their numbers, at other times.
    const key = cells[selection]?.trim() ? `${cells[selection]} ${label.start} ${label.end}` : `line ${line}`
    const first = selections.get(key)
    const showsFrequencies = /^spectrogram/i.test(cells[view] ?? '')
    if (!first) selections.set(key, { line, label, channel: cells[channel] ?? '' })
    else first.label = { ...(showsFrequencies ? label : first.label), label: first.label.label || label.label }
  }
  const all = [...selections.values()]
  const namesChannels = tier < 0 && all.some((each) => each.channel !== all[0].channel)
  return all.map((each) =>
    labelAt(each.line, namesChannels ? { ...each.label, tier: `channel ${each.channel}` } : each.label),
  )
}

function write(labels: readonly Label[], { warn }: LabelWriting): string {
  const hasTiers = labels.some(({ tier }) => tier)
  function cellOf(text = ''): string {
    if (/[\t\n]/.test(text))
      warn('a label with a tab or a line break was put in quotes, which Raven itself does not read')
    return /^"|[\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
  }
  const rows = labels.map(({ start, end, label, low, high, tier }, i) => {
    const frequencies = (low ?? high) === undefined ? [0, 0] : [low ?? '', high ?? '']
    return [i + 1, 'Spectrogram 1', 1, start, end, ...frequencies, ...(hasTiers ? [cellOf(tier)] : []), cellOf(label)]
  })
  return joinLines([[...TITLES, ...(hasTiers ? ['Tier'] : []), 'Annotation'], ...rows].map((cells) => cells.join('\t')))
}

export const raven: LabelCodec = { holds: ['low', 'high', 'tier'], read, write }
