// The HTML around a report's figures.
import { element, textElement } from '../drawing/markup.js'
import { FONT_FAMILY } from '../drawing/text.js'
import type { Excerpt } from '../meters/excerpt.js'
import { playerHtml } from './player.js'
import { formatTable, loudnessTable, STATISTICS, statisticsTable, tableHtml, type Numbers, type Row } from './tables.js'

export interface ReportHeader {
  readonly title: string
  readonly width: number
  readonly codec: string | undefined
  readonly tags: readonly Row[]
}

const CLASS = 'audio-samples-report'
/** Every rule starts with the class, since a notebook puts the report among its own elements. */
const RULES = [
  `{font:14px/1.4 ${FONT_FAMILY};color:#222;background:#fff;overflow-wrap:anywhere}`,
  'h1{font-size:22px;margin:0 0 16px}',
  // The player stays in reach while the figures, which start it, are in view.
  'audio{position:sticky;top:0;z-index:1}',
  'h2{font-size:16px;margin:24px 0 6px}',
  '.columns{display:flex;flex-wrap:wrap;column-gap:40px}',
  '.columns section{flex:1 1 280px}',
  'section{overflow-x:auto}',
  'table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}',
  'tr{border-bottom:1px solid #e6e6e6}',
  'td{padding:4px 0 4px 12px;text-align:right}',
  'th{padding:4px 0;font-weight:normal;color:#555;text-align:left}',
  'th[scope=row]{min-width:7em}',
  'th[scope=col]{padding-left:12px;text-align:right;overflow-wrap:normal}',
  'th[scope=col]:first-child{padding:0}',
  '.statistics td{white-space:nowrap}',
]

/** On a phone the columns of the statistics go under each other, each with its name. */
const PHONE_RULES = [
  '.statistics tr{display:block;padding-bottom:6px}',
  '.statistics tr:first-child{display:none}',
  '.statistics th{display:block;font-weight:bold}',
  '.statistics td{display:flex;justify-content:space-between;padding:1px 0}',
  ...STATISTICS.map((name, i) => `.statistics td:nth-of-type(${i + 1})::before{content:"${name}";color:#555}`),
]

const styleOf = (rules: readonly string[], media?: string): string =>
  element(
    'style',
    { media },
    rules.map((rule) => `.${CLASS} ${rule}`),
  )

const section = (title: string, content: string, name?: string): string =>
  element('section', { class: name }, [textElement('h2', title), content])

/** Gives a function that puts the report around the HTML of its figures. */
export function reportPage(header: ReportHeader, excerpt: Excerpt, numbers: Numbers): (figures: string) => string {
  const { title, width, codec, tags } = header
  const parts = [
    styleOf(PHONE_RULES, '(max-width:640px)'),
    styleOf(RULES),
    textElement('h1', title),
    playerHtml(excerpt),
    element('div', { class: 'columns' }, [
      section('Format', formatTable(excerpt, codec)),
      section('Loudness', loudnessTable(excerpt, numbers)),
    ]),
    tags.length > 0 ? section('Tags', tableHtml(tags)) : '',
    section('Statistics', statisticsTable(excerpt, numbers), 'statistics'),
  ]
  return (figures) =>
    element('div', { class: CLASS, style: `max-width:${width}px` }, [
      ...parts,
      section('Waveform, spectrogram and spectrum', figures),
    ])
}
