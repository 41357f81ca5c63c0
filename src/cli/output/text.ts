// Results as lines for people to read.
import { counted } from '../../base/describe.js'
import { describeLayout } from '../../value/layout.js'
import type { AudioMetadata } from '../../index.js'
import type { CommandName, Results } from '../jobs/types.js'

type Row = readonly [name: string, text: string]
type Column = readonly [
  name: string,
  unit: string,
  decimals: number,
  pick: (result: Results['stats']) => number | undefined,
]

const MAX_CHARACTERS = 200
const COLUMN_WIDTH = 8

const COLUMNS: readonly Column[] = [
  ['peak', 'dBFS', 2, ({ stats }) => stats.peakDb],
  ['true peak', 'dBTP', 2, ({ loudness }) => loudness?.truePeakDb],
  ['rms', 'dBFS', 2, ({ stats }) => stats.rmsDb],
  ['mean', '', 4, ({ stats }) => stats.mean],
  ['loudness', 'LUFS', 1, ({ loudness }) => loudness?.integrated],
  ['range', 'LU', 1, ({ loudness }) => loudness?.range],
]

function fixed(value: number | undefined, decimals: number): string {
  if (value === undefined) return 'n/a'
  return value === -Infinity ? '-inf' : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '')
}

function seconds(time: number): number {
  return Number(time.toFixed(3))
}

function size(bytes: number): string {
  const power = [0, 1, 2, 3].findLast((exponent) => bytes >= 1000 ** exponent) ?? 0
  return `${(bytes / 1000 ** power).toFixed(Math.min(1, power))} ${['B', 'kB', 'MB', 'GB'][power]}`
}

function metadataRows(metadata: AudioMetadata): Row[] {
  const { tags = {}, cues, sampler, bext = {}, ixml, chapters = [], guano = {}, extras = [] } = metadata
  const rows: Row[] = Object.entries(tags).map(([name, text = '']) => [name, text])
  if (cues) rows.push(['cues', String(cues.length)])
  if (sampler) rows.push(['sampler', `root note ${sampler.rootNote}, ${counted(sampler.loops?.length ?? 0, 'loop')}`])
  for (const [name, value] of Object.entries(bext)) rows.push([`bext.${name}`, String(value)])
  if (ixml) rows.push(['ixml', counted(ixml.length, 'character')])
  for (const [i, { start, end, title }] of chapters.entries()) {
    rows.push([`chapter ${i + 1}`, `${seconds(start)} to ${seconds(end)} s  ${title}`.trimEnd()])
  }
  for (const [name, text] of Object.entries(guano)) rows.push([`guano.${name}`, text])
  for (const { name, byteLength } of extras)
    rows.push(['extra', byteLength > 0 ? `${name}, ${size(byteLength)}` : name])
  return rows
}

function infoLines(file: string, header: Results['info'], isFirst: boolean): string[] {
  const { format, encoding, bitDepth, dtype, sampleRate, channelCount, layout, frameCount, duration } = header
  const rows: Row[] = [
    ['format', `${format}, ${encoding}${bitDepth ? `, ${bitDepth} bits` : ''}`],
    [
      'dtype',
      header.readable
        ? dtype
        : `none: ${frameCount === 0 ? 'there are no frames' : `reading it needs --ffmpeg${/^(aac|alac)$/.test(encoding) && format !== 'caf' ? ' or the package @audio/decode-aac' : ''}`}`,
    ],
    ['sample rate', `${sampleRate} Hz`],
    ['channels', layout.name === 'discrete' ? String(channelCount) : `${channelCount} (${describeLayout(layout)})`],
    ['duration', `${seconds(duration)} s (${counted(frameCount, 'frame')})`],
    ...metadataRows(header.metadata),
  ]
  const width = rows.reduce((widest, [name]) => Math.min(32, Math.max(widest, name.length)), 0)
  const short = (text: string): string => (text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text)
  return [
    ...(isFirst ? [] : ['']),
    file,
    ...rows.map(([name, text]) => `  ${short(name).padEnd(width)}  ${short(text)}`),
  ]
}

/** The file name comes last, so that columns line up without knowing the longest name in advance. */
function statsLines(file: string, result: Results['stats'], isFirst: boolean): string[] {
  const line = (cell: (column: Column) => string, last: string): string =>
    `${COLUMNS.map((column) => cell(column).padStart(Math.max(COLUMN_WIDTH, column[0].length + 1))).join(' ')}${last}`
  const heading = [line(([name]) => name, '  file'), line(([, unit]) => unit, '')]
  return [...(isFirst ? heading : []), line(([, , decimals, pick]) => fixed(pick(result), decimals), `  ${file}`)]
}

function convertLines(file: string, { output, dtype, sampleRate, channelCount, bytes }: Results['convert']): string[] {
  return [`${file} -> ${output} (${dtype}, ${sampleRate} Hz, ${counted(channelCount, 'channel')}, ${size(bytes)})`]
}

const LINES: { [Name in CommandName]: (file: string, result: Results[Name], isFirst: boolean) => string[] } = {
  info: infoLines,
  stats: statsLines,
  convert: convertLines,
  report: (file, { output }) => [`${file} -> ${output}`],
}

export function textLines<Name extends CommandName>(
  command: Name,
  file: string,
  result: Results[Name],
  isFirst: boolean,
): string[] {
  return LINES[command](file, result, isFirst)
}

/** JSON has no infinities, and `null` would read as zero. `Number` and Python's `float` both parse these strings. */
function spelledOut(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : (value ?? null)
}

export function jsonLines(value: object): string[] {
  return JSON.stringify(value, spelledOut, 2).split('\n')
}
