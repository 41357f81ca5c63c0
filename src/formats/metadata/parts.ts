// Helpers shared by the metadata readers.
import type { Warn } from '../../checks/warnings.js'
import { MAX_ENTRIES } from './limits.js'
import type { SamplerSettings } from './types.js'

/** A copy without the fields that are undefined, or an empty string, array or object. */
export function withoutEmpty<A extends object>(fields: A): Partial<A> {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || value === '' || (typeof value === 'object' && Object.keys(value ?? {}).length === 0)
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as Partial<A>
}

/** How many entries to read from a chunk: the count it claims, or with a warning as many as it has room for. */
export function countEntries(claimed: number, room: number, noun: string, warn: Warn): number {
  const count = Math.min(claimed, Math.max(0, Math.floor(room)))
  if (count < claimed) warn(`the file claims ${claimed} ${noun} but holds ${count}; those were read`)
  if (count > MAX_ENTRIES) warn(`the file has over ${MAX_ENTRIES} ${noun}; the rest were left out`)
  return Math.min(count, MAX_ENTRIES)
}

/** Normalizes a MIDI note and a signed offset in cents to a root note and 0 to below 100 cents. */
export function rootNoteOf(note: number, cents: number, warn: Warn): Required<Omit<SamplerSettings, 'loops'>> {
  const semitones = Math.floor(cents / 100)
  const rootNote = Math.max(0, Math.min(127, note + semitones))
  if (rootNote !== note + semitones)
    warn(`the root note ${note + semitones} is not a MIDI note; it is given as ${rootNote}`)
  return { rootNote, cents: cents - 100 * semitones + 0 }
}
