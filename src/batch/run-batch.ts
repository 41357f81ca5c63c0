import { mkdir } from 'node:fs/promises'
import { run, runAsync } from '../base/boundary.js'
import { followSignal, stopIfAborted } from '../checks/abort.js'
import { checkFunction, checkOptions, ifGiven } from '../checks/arguments.js'
import { failSystem } from '../io/platform/node-errors.js'
import { openLedger } from './ledger.js'
import { listAudio } from './listing.js'
import { workHere } from './machine/work-here.js'
import { checkSettings, checkTimeout, realFolder, WORKER_KEYS } from './options.js'
import type { BatchCounts, BatchOptions, BatchProgress, Settings } from './options.js'
import type { Crew } from './outcome.js'
import { checkAddress } from './queue/address.js'
import { handOut } from './queue/hand-out.js'
import { takeRunFolder, type RunFolder } from './run-folder.js'

async function runWith(
  crew: Crew,
  settings: Settings,
  folder: RunFolder,
  onProgress: (progress: BatchProgress) => void,
): Promise<BatchCounts> {
  try {
    // A task that cannot start must be found before the old manifest is touched.
    const [names] = await Promise.all([listAudio(settings.input, settings), crew.ready])
    const ledger = await openLedger(settings, folder.path, names, onProgress)
    try {
      await crew.complete(ledger)
    } catch (error) {
      await ledger.finish().catch(() => {})
      throw error
    }
    return await ledger.finish()
  } finally {
    await crew.close()
  }
}

async function start(given: BatchOptions): Promise<BatchCounts> {
  const options = checkOptions(given, [...WORKER_KEYS, 'timeout', 'onProgress'])
  const timeout = ifGiven(options.timeout, (seconds) => checkTimeout('timeout', seconds))
  const onProgress = ifGiven(options.onProgress, (callback) => checkFunction('onProgress', callback))
  const address = ifGiven(options.queue, checkAddress)
  const checked = await checkSettings(options)
  stopIfAborted(checked.signal)
  await mkdir(checked.output, { recursive: true }).catch((cause) =>
    failSystem('make the folder', checked.output, cause),
  )
  const stopper = followSignal(checked.signal)
  const settings = { ...checked, output: await realFolder(checked.output), signal: stopper.signal }
  let lost: Error | undefined
  const folder = await takeRunFolder(settings.output, checked.signal, (error) => stopper.abort((lost = error)))
  try {
    return await stopper.during(() => {
      const crew = address ? handOut(address, settings, folder, timeout) : workHere(settings, folder.path, timeout)
      return runWith(crew, settings, folder, (progress) => run('runBatch', () => onProgress?.(progress)))
    })
  } catch (error) {
    throw lost ?? error
  } finally {
    stopper.abort()
    await folder.release()
  }
}

/**
 * Runs a task on every audio file under a folder, and lists what became of each in `manifest.jsonl` in the output
 * folder. A file that is damaged, or whose task throws, passes `timeout`, exits or runs out of memory, fails alone.
 * A rerun skips the files that are done, unchanged and still have their outputs, unless the task's module has changed.
 *
 * @throws `ParameterError` if the task does not load, or there is no audio file. `IoError` if another run has the
 * output folder, if Redis stays out of reach, or on abort; finished files stay finished. `FormatError` if the output
 * folder has a `manifest.jsonl` from another program. `UnsupportedError` if `queue` lacks its packages.
 * @example
 * ```ts no-run
 * import { runBatch } from 'audio-samples/batch'
 *
 * const { done, skipped, failed } = await runBatch({ task: 'features.mjs', input: 'corpus', output: 'features' })
 * ```
 */
export function runBatch(options: BatchOptions): Promise<BatchCounts> {
  return runAsync('runBatch', () => start(options))
}
