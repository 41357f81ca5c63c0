// Writes Praat's TextGrid, in its long form.
import { reject } from '../../checks/arguments.js'
import { joinLines, type Label, type LabelCodec, type LabelWriting } from './label.js'
import { readTextGrid } from './textgrid-reader.js'

interface Tier {
  readonly name: string
  readonly hasIntervals: boolean
  readonly labels: Label[]
}

const quoted = (text = ''): string => `"${text.replaceAll('"', '""')}"`

/** A tier holds intervals or points, and none may overlap. What does not fit gets a further tier of the same name. */
function tiersOf(labels: readonly Label[]): Tier[] {
  const byName = new Map(labels.map(({ tier }): [string, Tier[]] => [tier || 'labels', []]))
  for (const label of labels.toSorted((a, b) => a.start - b.start)) {
    const name = label.tier || 'labels'
    const hasIntervals = label.end > label.start
    const tiers = byName.get(name) ?? []
    const free = tiers.find((tier) => {
      const { end } = tier.labels[tier.labels.length - 1]
      return tier.hasIntervals === hasIntervals && (hasIntervals ? end <= label.start : end < label.start)
    })
    if (free) free.labels.push(label)
    else tiers.push({ name, hasIntervals, labels: [label] })
  }
  return labels.length > 0 ? [...byName.values()].flat() : [{ name: 'labels', hasIntervals: true, labels: [] }]
}

/** Intervals must cover all the time, so the gaps get ones with no text. */
function withGaps(labels: readonly Label[], xmin: number, xmax: number): Label[] {
  const gaps = [...labels, { start: xmax, end: xmax }].map(({ start }, i) => ({
    start: labels[i - 1]?.end ?? xmin,
    end: start,
  }))
  return gaps.flatMap((gap, i) => [...(gap.end > gap.start ? [gap] : []), ...labels.slice(i, i + 1)])
}

function tierLines({ name, hasIntervals, labels }: Tier, xmin: number, xmax: number): string[] {
  const [noun, entries] = hasIntervals ? ['intervals', withGaps(labels, xmin, xmax)] : ['points', labels]
  return [
    `class = "${hasIntervals ? 'IntervalTier' : 'TextTier'}"`,
    `name = ${quoted(name)}`,
    `xmin = ${xmin}`,
    `xmax = ${xmax}`,
    `${noun}: size = ${entries.length}`,
    ...entries.flatMap(({ start, end, label }, i) => {
      const fields = hasIntervals
        ? [`xmin = ${start}`, `xmax = ${end}`, `text = ${quoted(label)}`]
        : [`number = ${start}`, `mark = ${quoted(label)}`]
      return [`${noun} [${i + 1}]:`, ...fields.map((field) => `    ${field}`)]
    }),
  ]
}

function write(given: readonly Label[], { warn, duration }: LabelWriting): string {
  const labels = given.map((label, i) => {
    if (label.label?.trim() || label.end === label.start) return label
    warn('an interval with no text is a gap in a TextGrid, so each such label got its number as its text')
    return { ...label, label: String(i + 1) }
  })
  const xmin = labels.reduce((least, { start }) => Math.min(least, start), 0)
  const last = labels.reduce((most, { end }) => Math.max(most, end), 0)
  if (duration !== undefined && duration < last)
    reject('duration', duration, `at least ${last}, where the last label ends`)
  const xmax = duration ?? (last > xmin ? last : 1)
  const tiers = tiersOf(labels)
  return joinLines([
    'File type = "ooTextFile"',
    'Object class = "TextGrid"',
    '',
    `xmin = ${xmin}`,
    `xmax = ${xmax}`,
    'tiers? <exists>',
    `size = ${tiers.length}`,
    'item []:',
    ...tiers.flatMap((tier, i) => [
      `    item [${i + 1}]:`,
      ...tierLines(tier, xmin, xmax).map((line) => `        ${line}`),
    ]),
  ])
}

export const textgrid: LabelCodec = { holds: ['tier'], read: readTextGrid, write }
