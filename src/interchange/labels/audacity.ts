// Audacity's label track: a line of start, end and text, split by tabs. A line that starts with a backslash gives the
// frequencies of the label above it, with -1 for an edge that is not set.
import { describe } from '../../base/describe.js'
import { reject } from '../../checks/arguments.js'
import {
  failAt,
  isNumber,
  joinLines,
  labelAt,
  linesOf,
  numberAt,
  type Label,
  type LabelCodec,
  type LabelWriting,
} from './label.js'

function read(text: string): Label[] {
  const labels: Label[] = []
  let isOpen = false
  for (const { number, text: line } of linesOf(text)) {
    const [first, second, ...rest] = line.split('\t')
    if (first.trim() === '\\') {
      const above = (isOpen && labels.pop()) || failAt(number, 'gives frequencies, but no label is right above it')
      const edges = [numberAt(number, 'the low frequency', second), numberAt(number, 'the high frequency', rest[0])]
      const [low, high] = edges.map((hz) => (hz < 0 ? undefined : hz))
      labels.push(labelAt(number, { ...above, low, high }))
      isOpen = false
      continue
    }
    if (!line.includes('\t') && !isNumber(first))
      failAt(number, `is ${describe(line)}; a label is its start, end and text, with tabs between`)
    const start = numberAt(number, 'the start', first)
    // Audacity also takes a point as one time and its text. With more cells, or digits, the end was meant.
    const isPoint = second === undefined || (rest.length === 0 && !/^\s*[+-]?[.,]?\d/.test(second))
    const [end, label] = isPoint ? [start, second] : [numberAt(number, 'the end', second), rest.join('\t')]
    labels.push(labelAt(number, { start, end, label }))
    isOpen = true
  }
  return labels
}

function write(labels: readonly Label[], { warn }: LabelWriting): string {
  return joinLines(
    labels.flatMap(({ start, end, label = '', low, high }, i) => {
      if (/[\r\n]/.test(label)) reject(`labels[${i}].label`, label, "one line for Audacity; use 'textgrid' for more")
      if (label.includes('\t')) warn('Audacity itself reads a label only up to its first tab')
      const frequencies = (low ?? high) === undefined ? [] : [`\\\t${low ?? -1}\t${high ?? -1}`]
      return [`${start}\t${end}\t${label}`, ...frequencies]
    }),
  )
}

export const audacity: LabelCodec = { holds: ['low', 'high'], read, write }
