import type { AudioTags } from './types.js'

export type TagEntry = readonly [name: string, value: string]

/** Empty values are left out, and the different values of one name are joined with `'; '`. */
export function collectTags(entries: Iterable<TagEntry>): AudioTags {
  const values = new Map<string, Set<string>>()
  for (const [name, value] of entries) {
    if (name !== '' && value !== '') values.set(name, (values.get(name) ?? new Set<string>()).add(value))
  }
  return Object.fromEntries(Array.from(values, ([name, all]) => [name, [...all].join('; ')]))
}

/** The tags that have a value. */
export function tagEntries(tags: AudioTags = {}): TagEntry[] {
  return Object.entries(tags).filter((entry): entry is [string, string] => Boolean(entry[1]))
}

/** The key of `table` that has this value. */
export function keyOf(table: Readonly<Record<string, string>>, value: string): string | undefined {
  return Object.keys(table).find((key) => table[key] === value)
}
