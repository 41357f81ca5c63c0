// Keeps account of a run: which files are left, and what became of the others.
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { createPacer } from '../checks/abort.js'
import { claim, clashError, findRivals } from './claims.js'
import { entryOf } from './manifest/entry.js'
import { Journal } from './manifest/journal.js'
import { resume } from './manifest/resume.js'
import { indexInSorted } from './names.js'
import type { BatchCounts, BatchProgress, Settings } from './options.js'
import { failedOutcome, type FileJob, type FileOutcome, type Stamp, type Work } from './outcome.js'
import { FILES_AT_ONCE, stampOf } from './stamp.js'

export interface Ledger extends Work {
  /** Sorts the manifest. It is called after a failure or an abort too. */
  finish(): Promise<BatchCounts>
}

export async function openLedger(
  settings: Settings,
  runFolder: string,
  names: readonly string[],
  onProgress: (progress: BatchProgress) => void,
): Promise<Ledger> {
  const { input, output, fingerprint } = settings
  const hasRival = findRivals(names)
  const isSkipped = new Uint8Array(names.length)
  const journal = new Journal(output, runFolder, names.length)
  const counts = { done: 0, skipped: 0, failed: 0 }
  const report = (): void => onProgress({ ...counts, total: names.length })
  /** For each output that several inputs saved, their names. */
  const clashes = new Map<string, Set<string>>()
  let next = 0
  let coming: ReturnType<typeof lookAhead> = []

  function record(name: string, stamp: Stamp | undefined, outcome: FileOutcome): void {
    const entry = entryOf(name, stamp, fingerprint, outcome)
    journal.set(indexInSorted(names, name), entry)
    counts[entry.status]++
    const { clash } = outcome
    if (clash) clashes.set(clash.output, (clashes.get(clash.output) ?? new Set([clash.owner])).add(name))
    report()
  }

  /** The next few files that are not skipped. Their stamps are taken together, which is much quicker than one by one. */
  function lookAhead(): { index: number; stamp: Promise<Stamp | FileOutcome> }[] {
    const files = []
    for (; next < names.length && files.length < FILES_AT_ONCE; next++) {
      if (!isSkipped[next]) files.push({ index: next, stamp: stampOf(input, names[next]).catch(failedOutcome) })
    }
    return files
  }

  async function take(): Promise<FileJob | undefined> {
    for (;;) {
      if (coming.length === 0) coming = lookAhead()
      const file = coming.shift()
      if (!file) return undefined
      const name = names[file.index]
      const stamp = await file.stamp
      if ('size' in stamp) return { name, input: stamp, hasRival: hasRival[file.index] === 1 }
      record(name, undefined, stamp)
    }
  }

  /** Which rival came first is chance, so none of them keeps the output, unless it has it from an earlier run. */
  async function failRivals(shared: string, rivals: readonly string[]): Promise<void> {
    for (const index of rivals.map((name) => indexInSorted(names, name))) {
      if (index < 0 || isSkipped[index] || !journal.has(index)) continue
      const entry = journal.get(index)
      for (const name of entry.outputs) await rm(join(output, name), { force: true })
      journal.set(index, entryOf(entry.name, entry.input, fingerprint, failedOutcome(clashError(shared, rivals))))
      counts[entry.status]--
      counts.failed++
    }
  }

  async function finish(): Promise<BatchCounts> {
    try {
      for (const [shared, rivals] of clashes) await failRivals(shared, [...rivals].sort())
      await journal.finish()
      return counts
    } finally {
      journal.close()
    }
  }

  try {
    await resume(settings, names, (index, entry) => {
      counts.skipped += 1 - isSkipped[index]
      isSkipped[index] = 1
      journal.set(index, entry)
    })
    if (names.some((_, index) => hasRival[index] && !isSkipped[index])) {
      const pace = createPacer(settings.signal)
      for (const [index, name] of names.entries()) {
        if (!hasRival[index] || !isSkipped[index]) continue
        for (const kept of journal.get(index).outputs) claim(runFolder, kept, name)
        await pace()
      }
    }
    // Entries that are out of date must be gone before any of their outputs is replaced.
    await journal.publish()
    report()
  } catch (error) {
    journal.close()
    throw error
  }
  return {
    count: names.length - counts.skipped,
    names,
    take,
    record: (job, outcome) => record(job.name, job.input, outcome),
    finish,
  }
}
