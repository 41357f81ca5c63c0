// Carries the entries that are still true from the last run's manifest into the new one.
import { existsSync } from 'node:fs'
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { counted } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { stopIfAborted } from '../../checks/abort.js'
import { indexInSorted, MANIFEST_NAME } from '../names.js'
import type { Settings } from '../options.js'
import { FILES_AT_ONCE, isSameStamp, stampOf } from '../stamp.js'
import type { ManifestEntry } from './entry.js'
import { manifestLines } from './read.js'

async function isUpToDate(entry: ManifestEntry, { input, output, fingerprint }: Settings): Promise<boolean> {
  if (entry.status !== 'done' || entry.task !== fingerprint) return false
  try {
    if (!isSameStamp(await stampOf(input, entry.name), entry.input)) return false
    for (const [i, name] of entry.outputs.entries()) {
      if ((await stat(join(output, name))).size !== entry.outputSizes[i]) return false
    }
    return true
  } catch {
    return false
  }
}

/** Calls `keep` for each input that is done, unchanged and still has its outputs. `index` is its place in `names`. */
export async function resume(
  settings: Settings,
  names: readonly string[],
  keep: (index: number, entry: ManifestEntry) => void,
): Promise<void> {
  const path = join(settings.output, MANIFEST_NAME)
  if (!existsSync(path)) return
  const counts = { sound: 0, damaged: 0, gone: 0 }
  let waiting: { index: number; entry: ManifestEntry }[] = []
  async function checkWaiting(): Promise<void> {
    stopIfAborted(settings.signal)
    const verdicts = await Promise.all(waiting.map(({ entry }) => isUpToDate(entry, settings)))
    waiting.forEach(({ index, entry }, i) => verdicts[i] && keep(index, entry))
    waiting = []
  }
  for await (const entry of manifestLines(path)) {
    if ('damagedAt' in entry) {
      counts.damaged++
      continue
    }
    counts.sound++
    const index = indexInSorted(names, entry.name)
    if (index < 0) counts.gone++
    else if (waiting.push({ index, entry }) === FILES_AT_ONCE) await checkWaiting()
  }
  await checkWaiting()
  if (counts.damaged > 0 && counts.sound === 0) {
    fail('FormatError', `'${path}' is not from a batch run; move the file away, or choose another folder`)
  }
  if (counts.damaged > 0)
    settings.warn(`the manifest had ${counted(counts.damaged, 'damaged line')}, whose files are done again`)
  if (counts.gone > 0) {
    settings.warn(
      `the manifest no longer lists ${counted(counts.gone, 'file')} that left the input folder; their outputs stay`,
    )
  }
}
