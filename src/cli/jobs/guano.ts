// The GUANO fields that a conversion changes. They state real time, which `TE` (time expansion) relates to the file's.
import type { AudioMetadata } from '../../index.js'

type Guano = NonNullable<AudioMetadata['guano']>

export interface GuanoChange {
  /** Where the range starts, in seconds of the file. */
  readonly start: number
  /** The seconds that are left, NaN if unknown, and `undefined` if the length is unchanged. */
  readonly duration: number | undefined
  /** The new sample rate, if it changes. */
  readonly sampleRate: number | undefined
}

/** Keeps the time zone as it is written, or its absence. */
function laterBy(timestamp: string, seconds: number): string | undefined {
  const parts = /^(\d{4}-\d\d-\d\d)([T ])(\d\d:\d\d:\d\d)(\.\d+)?( ?(?:Z|[+-]\d\d?(?::?\d\d)?))?$/.exec(timestamp)
  if (!parts) return undefined
  const [, day, separator, clock, fraction = '', zone = ''] = parts
  const microseconds = Math.round((Number(`0${fraction}`) + seconds) * 1e6)
  const date = new Date(Date.parse(`${day}T${clock}Z`) + 1000 * Math.floor(microseconds / 1e6))
  if (!(date.getUTCFullYear() <= 9999)) return undefined
  const digits = `.${String(microseconds % 1e6).padStart(6, '0')}`.replace(/000$/, '').replace(/^\.000$/, '')
  return `${date.toISOString().slice(0, 19).replace('T', separator)}${digits}${zone}`
}

/** Corrects the time stamp, the length and the rate. One that cannot be worked out is added to `leftOut`. */
export function moveGuano(guano: Guano, { start, duration, sampleRate }: GuanoChange, leftOut: Set<string>): Guano {
  const stated = Number(guano.TE || 1)
  const expansion = stated > 0 ? stated : NaN
  const textOf = (value: number): string | undefined =>
    Number.isFinite(value) ? String(Number(value.toFixed(6))) : undefined

  function corrected(key: string, value: string): string | undefined {
    if (key === 'Timestamp' && start > 0) return laterBy(value, start / expansion)
    if (key === 'Length' && duration !== undefined) return textOf(duration / expansion)
    if (key === 'Samplerate' && sampleRate !== undefined) return textOf(Math.round(sampleRate * expansion))
    return value
  }

  return Object.fromEntries(
    Object.entries(guano).flatMap(([key, old]) => {
      const value = corrected(key, old)
      if (value === undefined) leftOut.add(`guano.${key}`)
      return value === undefined ? [] : [[key, value]]
    }),
  )
}
