import { kindOf } from '../../base/describe.js'
import { checkChoice, checkInteger, checkNumber, checkOptions, checkString, reject } from '../../checks/arguments.js'
import type { Warn } from '../../checks/warnings.js'
import { checkExtra, extrasOf, warnOfExtras } from './extras.js'
import type { AudioMetadata, AudioTags, Chapter, SamplerLoop } from './types.js'

type Check = (name: string, value: unknown) => unknown

export const LOOP_TYPES = ['forward', 'alternating', 'backward'] as const
export const BEXT_LOUDNESS_FIELDS = [
  'loudnessValue',
  'loudnessRange',
  'maxTruePeakLevel',
  'maxMomentaryLoudness',
  'maxShortTermLoudness',
] as const

const text: Check = (name, value) =>
  checkString(name, value).includes('\0') ? reject(name, value, 'text with no NUL character') : value
const count: Check = (name, value) => checkInteger(name, value, { min: 0 })

/** Makes a check that validates each field of an object and returns a copy. */
function record(checks: Readonly<Record<string, Check>>, required: readonly string[] = []): Check {
  return (name, value) => {
    const given = checkOptions((value ?? null) as Record<string, unknown>, Object.keys(checks), name)
    const keys = Object.keys(checks).filter((key) => given[key] !== undefined || required.includes(key))
    return Object.fromEntries(keys.map((key) => [key, checks[key](`${name}.${key}`, given[key])]))
  }
}

function list(check: Check): Check {
  return (name, value) =>
    Array.isArray(value)
      ? Array.from(value, (item, i) => check(`${name}[${i}]`, item))
      : reject(name, value, 'an array')
}

const tags: Check = (name, value) => {
  if (kindOf(value) !== 'Object') reject(name, value, 'an object such as { title, artist }')
  const entries = Object.entries(value as AudioTags).filter(([, tag]) => tag !== undefined)
  for (const [key, tag] of entries) {
    if (key === '' || key.includes('\0')) reject(`a key of ${name}`, key, 'a name with no NUL character')
    text(`${name}.${key}`, tag)
  }
  return Object.fromEntries(entries)
}

const loop: Check = (name, value) => {
  const type: Check = (field, choice) => checkChoice(field, choice, LOOP_TYPES)
  const playCount: Check = (field, times) => checkInteger(field, times, { min: 0, max: 0xffff_ffff })
  const checked = record({ start: count, end: count, type, playCount }, ['start', 'end'])(name, value) as SamplerLoop
  checkInteger(`${name}.end`, checked.end, { above: checked.start })
  return checked
}

const sampler: Check = (name, value) =>
  record(
    {
      rootNote: (field, note) => checkInteger(field, note, { min: 0, max: 127 }),
      cents: (field, cents) => checkNumber(field, cents, { min: 0, below: 100 }),
      loops: list(loop),
    },
    ['rootNote'],
  )(name, value)

const bext: Check = (name, value) => {
  const level: Check = (field, number) => checkNumber(field, number, { min: -327.68, max: 327.66 })
  return record({
    description: text,
    originator: text,
    originatorReference: text,
    originationDate: text,
    originationTime: text,
    timeReference: count,
    umid: (field, umid) =>
      /^([\da-f]{2}){0,64}$/i.test(checkString(field, umid))
        ? umid
        : reject(field, umid, 'up to 64 pairs of hexadecimal digits'),
    ...Object.fromEntries(BEXT_LOUDNESS_FIELDS.map((field) => [field, level])),
    codingHistory: text,
  })(name, value)
}

const chapter: Check = (name, value) => {
  const time: Check = (field, seconds) => checkNumber(field, seconds, { min: 0 })
  const checked = record({ start: time, end: time, title: text }, ['start', 'end'])(name, value) as Chapter
  checkNumber(`${name}.end`, checked.end, { min: checked.start })
  return { ...checked, title: checked.title ?? '' }
}

const guano: Check = (name, value) => {
  if (kindOf(value) !== 'Object') reject(name, value, 'an object such as { Timestamp, Make }')
  const fields = tags(name, value) as AudioTags
  for (const key of Object.keys(fields)) {
    if (/[:\r\n]/.test(key)) reject(`a key of ${name}`, key, 'a name with no colon or line break')
  }
  return fields
}

/** Validates metadata and returns a copy, so that a caller's later changes do not affect a write in progress. */
export function checkMetadata(metadata: unknown): AudioMetadata {
  if (metadata === undefined) return {}
  const cues = list(record({ frame: count, length: count, label: text, note: text }, ['frame']))
  const parts = { tags, cues, sampler, bext, ixml: text, chapters: list(chapter), guano, extras: list(checkExtra) }
  return record(parts)('metadata', metadata) as AudioMetadata
}

/** Warns of each part of the metadata that the format cannot store. `held` lists the parts that it can. */
export function warnOfUnheld(
  metadata: AudioMetadata,
  held: readonly (keyof AudioMetadata)[],
  format: string,
  warn: Warn,
): void {
  for (const part of Object.keys(metadata) as (keyof AudioMetadata)[]) {
    const value = metadata[part]
    if (held.includes(part) || (Array.isArray(value) && value.length === 0)) continue
    if (part === 'extras') warnOfExtras(extrasOf(metadata), format, warn)
    else warn(`${format} cannot hold metadata.${part}, so it was left out; WAV can`)
  }
}
