// Groups a manifest's failures and warnings by cause.
import { counted } from '../../base/describe.js'
import type { ManifestEntry } from '../../batch/index.js'

export interface Group {
  readonly count: number
  /** As the first of the files has it. */
  readonly message: string
  /** The first few files. */
  readonly names: readonly string[]
}

/** The commonest come first. */
export interface Summary {
  readonly failures: readonly Group[]
  readonly warnings: readonly Group[]
}

const MAX_NAMES = 3
const MAX_GROUPS_SHOWN = 10
/** Messages that differ in every file would otherwise all be held. */
const MAX_GROUPS = 1000

class Groups {
  readonly #groups = new Map<string, { count: number; message: string; names: string[] }>()

  /** Messages belong together if they differ only in the file's name, in quoted text and in numbers. */
  add(name: string, messages: readonly string[]): void {
    const stem = name.replace(/\.[^.]*$/, '')
    const causeOf = (message: string): string =>
      message
        .replace(/'.*?'(?!\w)/g, "''")
        .replace(/\S+/g, (word) => (word.includes(`${stem}.`) ? '' : word))
        .replace(/\d[\d.]*/g, '0')
    for (const [cause, message] of new Map(messages.map((text) => [causeOf(text), text]))) {
      const isOther = this.#groups.size >= MAX_GROUPS && !this.#groups.has(cause)
      const key = isOther ? '' : cause
      const group = this.#groups.get(key) ?? { count: 0, message: isOther ? 'other causes' : message, names: [] }
      this.#groups.set(key, group)
      if (group.count++ < MAX_NAMES) group.names.push(name)
    }
  }

  list(): Group[] {
    return [...this.#groups.values()].sort((a, b) => b.count - a.count)
  }
}

export async function summarize(entries: AsyncIterable<ManifestEntry>): Promise<Summary> {
  const failures = new Groups()
  const warnings = new Groups()
  for await (const { name, error, warnings: messages } of entries) {
    if (error) failures.add(name, [`${error._tag}: ${error.message}`])
    if (messages.length > 0) warnings.add(name, messages)
  }
  return { failures: failures.list(), warnings: warnings.list() }
}

function groupLines(groups: readonly Group[], verb: string): string[] {
  const lines = groups.slice(0, MAX_GROUPS_SHOWN).map(({ count, message, names }) => {
    const more = count > names.length ? ', …' : ''
    return `${counted(count, 'file')} ${verb} (${names.join(', ')}${more}): ${message}`
  })
  const hidden = groups.length - lines.length
  return hidden > 0 ? [...lines, `and ${counted(hidden, 'more cause')}; see manifest.jsonl`] : lines
}

export function summaryLines({ failures, warnings }: Summary): string[] {
  return [...groupLines(warnings, 'had a warning'), ...groupLines(failures, 'failed')]
}
