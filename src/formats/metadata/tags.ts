import type { AudioTags } from './types.js'

export type TagEntry = readonly [name: string, value: string]

export const VALUE_SEPARATOR = '; '

/** The different values of each name, in order. Empty ones are left out. */
export function groupTags(entries: Iterable<TagEntry>): Map<string, string[]> {
  const values = new Map<string, Set<string>>()
  for (const [name, value] of entries) {
    if (name !== '' && value !== '') values.set(name, (values.get(name) ?? new Set<string>()).add(value))
  }
  return new Map(Array.from(values, ([name, all]) => [name, [...all]]))
}

/** {@link groupTags}, with the values of one name joined. */
export function collectTags(entries: Iterable<TagEntry>): AudioTags {
  return Object.fromEntries(Array.from(groupTags(entries), ([name, all]) => [name, all.join(VALUE_SEPARATOR)]))
}

/** The tags that have a value. */
export function tagEntries(tags: AudioTags = {}): TagEntry[] {
  return Object.entries(tags).filter((entry): entry is [string, string] => Boolean(entry[1]))
}

/** The key of `table` that has this value. */
export function keyOf(table: Readonly<Record<string, string>>, value: string): string | undefined {
  return Object.keys(table).find((key) => table[key] === value)
}
