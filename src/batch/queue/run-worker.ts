import { existsSync } from 'node:fs'
import { runAsync } from '../../base/boundary.js'
import { sleep, untilAborted } from '../../checks/abort.js'
import { checkOptions } from '../../checks/arguments.js'
import { startRunner, type Runner } from '../machine/runner.js'
import { checkSettings, realFolder, WORKER_KEYS, type Settings, type WorkerOptions } from '../options.js'
import { holderOf, runFolderOf } from '../run-folder.js'
import { hasLandmarks } from '../stamp.js'
import { checkAddress } from './address.js'
import { connect, type Connection } from './connection.js'
import { PROTOCOL, readAnnouncement, type Announcement } from './protocol.js'
import { serveRun } from './serve-run.js'
import { IDLE_WARNING_MS } from './watch.js'

const POLL_MS = 200

function runnerFor(settings: Settings, runId: string, threads: number, timeout?: number): Runner {
  const { task, fingerprint, input, output } = settings
  return startRunner({ task, fingerprint, input, output, runFolder: runFolderOf(output, runId), timeout }, threads, {
    signal: undefined,
    warn: settings.warn,
  })
}

async function refusalOf(
  { protocol, fingerprint, landmarks }: Announcement,
  settings: Settings,
): Promise<string | undefined> {
  if (protocol !== PROTOCOL) return 'it was made with another release of audio-samples'
  if (fingerprint !== settings.fingerprint)
    return `it was made with another task than '${settings.task}' was when this worker started`
  return (await hasLandmarks(settings.input, landmarks))
    ? undefined
    : `its files are not in '${settings.input}', or have other sizes or times there`
}

/** Serves the run that has the output folder, if there is one, until it ends. */
async function serveCurrentRun(settings: Settings, connection: Connection): Promise<void> {
  const { output, signal, warn, jobs } = settings
  const runId = await holderOf(output)
  const announcement = runId && (await readAnnouncement(runFolderOf(output, runId)))
  if (!runId || !announcement) return
  const refusal = await refusalOf(announcement, settings)
  if (refusal) return warn(`refused the run that writes to '${output}', since ${refusal}`)
  const runner = runnerFor({ ...settings, output: await realFolder(output) }, runId, jobs, announcement.timeout)
  const service = serveRun({ id: runId, landmarks: announcement.landmarks }, runner, settings, connection)
  try {
    while (!signal?.aborted && (await holderOf(output)) === runId) {
      if (service.failure) throw service.failure as Error
      if (service.hasStopped) return
      await sleep(POLL_MS)
    }
  } finally {
    await service.close()
  }
}

async function serve(given: WorkerOptions): Promise<void> {
  const options = checkOptions(given, WORKER_KEYS)
  const address = checkAddress(options.queue)
  const settings = await checkSettings(options)
  const { output, signal, warn } = settings
  let connection: Connection | undefined
  try {
    connection = await connect(address, signal)
    // A task that does not load is better found now than when a run comes.
    const trial = runnerFor(settings, 'none', 1)
    await untilAborted(trial.load(), signal).finally(() => trial.close())
    for (const startedAt = Date.now(); !signal?.aborted;) {
      await serveCurrentRun(settings, connection)
      if (Date.now() - startedAt > IDLE_WARNING_MS && !existsSync(output))
        warn(`waiting for a run that writes to '${output}', which does not exist yet`)
      if (!signal?.aborted) await sleep(POLL_MS)
    }
  } catch (error) {
    if (!signal?.aborted) throw error
  } finally {
    connection?.redis.disconnect()
  }
}

/**
 * Does files for each {@link runBatch} that has the same queue, task and output folder, until the signal aborts. Then
 * it gives its unfinished files back and resolves. The folders must be on shared storage, under any path. It runs only
 * the task that it is given here, and refuses with a warning a run whose task's module has other content, or whose files it does not have. It outlasts
 * a restart of Redis.
 *
 * @throws `ParameterError` if the task does not load. `IoError` if Redis cannot be reached at the start.
 * `UnsupportedError` if `bullmq` or `ioredis` is not installed.
 * @example
 * ```ts no-run
 * import { runWorker } from 'audio-samples/batch'
 *
 * await runWorker({ task: 'features.mjs', input: 'corpus', output: 'features', queue: 'redis://127.0.0.1:6379' })
 * ```
 */
export function runWorker(options: WorkerOptions): Promise<void> {
  return runAsync('runWorker', () => serve(options))
}
