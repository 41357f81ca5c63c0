// Small steps that the readers of metadata share.
import type { Warn } from '../warnings.js'
import type { SamplerSettings } from './types.js'

/** Without the fields that are undefined, or an empty string, list or object. */
export function withoutEmpty<A extends object>(fields: A): Partial<A> {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || value === '' || (typeof value === 'object' && Object.keys(value ?? {}).length === 0)
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as Partial<A>
}

/** How many entries a chunk holds, given how many it claims and has room for. */
export function countEntries(claimed: number, room: number, noun: string, warn: Warn): number {
  const count = Math.min(claimed, Math.max(0, Math.floor(room)))
  if (count < claimed) warn(`the file claims ${claimed} ${noun} but holds ${count}; those were read`)
  return count
}

/** A pitch given as a MIDI note and cents of either sign above it. */
export function rootNoteOf(note: number, cents: number, warn: Warn): Required<Omit<SamplerSettings, 'loops'>> {
  const semitones = Math.floor(cents / 100)
  const rootNote = Math.max(0, Math.min(127, note + semitones))
  if (rootNote !== note + semitones)
    warn(`the root note ${note + semitones} is not a MIDI note; it is given as ${rootNote}`)
  return { rootNote, cents: cents - 100 * semitones + 0 }
}
