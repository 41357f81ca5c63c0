// The numbers of a report.
import { loudness, type Loudness } from '../../analysis/loudness/loudness.js'
import { stats, type LevelStats, type Stats } from '../../analysis/statistics/stats.js'
import { counted } from '../../base/describe.js'
import { HOPS_PER_SECOND } from '../../dsp/loudness/windows.js'
import { fanOut, type Meter } from '../../pipeline/meter.js'
import type { Input } from '../../pipeline/operation.js'
import { element, textElement } from '../drawing/markup.js'
import { formatNumber } from '../drawing/text.js'
import type { Excerpt } from '../meters/excerpt.js'
import { channelName } from '../panels/channels.js'

export type Row = readonly string[]

export interface Numbers {
  readonly stats: Stats
  /** Absent if the sample rate is too low. */
  readonly loudness?: Loudness
}

export function numbersMeter(input: Input): Meter<Numbers> {
  const levels = { stats: stats(input) }
  return input.sampleRate < HOPS_PER_SECOND ? fanOut(levels) : fanOut({ ...levels, loudness: loudness(input) })
}

/** Each row starts with its name. */
export function tableHtml(rows: readonly Row[], header?: Row): string {
  const head = header?.map((title) => textElement('th', title, { scope: 'col' }))
  const body = rows.map(([name, ...cells]) =>
    element('tr', {}, [textElement('th', name, { scope: 'row' }), ...cells.map((cell) => textElement('td', cell))]),
  )
  return element('table', {}, [head ? element('tr', {}, head) : '', ...body])
}

const decibels = (db: number): string =>
  Number.isFinite(db)
    ? db
        .toFixed(1)
        .replace(/^-0\.0$/, '0.0')
        .replace('-', '−')
    : formatNumber(db)

export function formatTable({ start, frameCount }: Excerpt, codec: string | undefined): string {
  const { sampleRate, channelCount, layout, dtype, saturated } = start
  return tableHtml([
    ...(codec === undefined ? [] : [['Codec', codec]]),
    ['Duration', `${formatNumber(frameCount / sampleRate, 6)} s (${counted(frameCount, 'frame')})`],
    ['Sample rate', `${sampleRate} Hz`],
    ['Channels', `${channelCount} (${layout.name})`],
    ['Sample type', dtype],
    ['Saturated samples', String(saturated)],
  ])
}

export function loudnessTable({ start, frameCount }: Excerpt, numbers: Numbers): string {
  if (!numbers.loudness) return textElement('p', `Not defined below ${HOPS_PER_SECOND} Hz.`)
  const { integrated, range, truePeakDb, momentaryMax, shortTermMax } = numbers.loudness
  const over = (seconds: number, value: number, unit: string): string =>
    frameCount / start.sampleRate < seconds ? `needs ${seconds} s` : `${decibels(value)} ${unit}`
  return tableHtml([
    ['Integrated', over(0.4, integrated, 'LUFS')],
    ['Range', over(3, range, 'LU')],
    ['True peak', `${decibels(truePeakDb)} dBTP`],
    ['Momentary maximum', over(0.4, momentaryMax, 'LUFS')],
    ['Short-term maximum', over(3, shortTermMax, 'LUFS')],
  ])
}

export const STATISTICS = [
  'Peak (dBFS)',
  'RMS (dBFS)',
  'Minimum',
  'Maximum',
  'DC offset',
  'Crest factor',
  'Zero crossings/s',
]

export function statisticsTable({ start }: Excerpt, { stats: pooled }: Numbers): string {
  const rowOf = (name: string, { peakDb, rmsDb, min, max, mean, crestFactor, zeroCrossingRate }: LevelStats): Row => [
    name,
    ...[peakDb, rmsDb].map(decibels),
    ...[min, max, mean, crestFactor, zeroCrossingRate].map((value) => formatNumber(value, 4)),
  ]
  const rows = pooled.channels.map((channel, i) => rowOf(channelName(start, i), channel))
  return tableHtml(rows.length > 1 ? [rowOf('All', pooled), ...rows] : rows, ['', ...STATISTICS])
}
