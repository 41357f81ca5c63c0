// Calls the task on one file.
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { AudioError } from '../../base/errors.js'
import { followSignal, sleep, stopIfAborted } from '../../checks/abort.js'
import { createWarn, redirectWarnings } from '../../checks/warnings.js'
import type { FileJob, FileOutcome } from '../outcome.js'
import type { Task } from '../task.js'
import type { TaskSetup } from './messages.js'
import { toResult } from './result.js'
import { createSaver } from './saver.js'
import { thrownError, timeoutError } from './task-errors.js'

const seedOf = (name: string): number => createHash('sha256').update(name).digest().readUInt32BE()

const MAX_STRAY_MS = 2000

/**
 * Whether this thread waits for something of that kind. Node's requests to the system have `Req` in their names.
 * Bun and Deno may not tell.
 */
const waitsFor = (kind: RegExp): boolean => process.getActiveResourcesInfo?.().some((name) => kind.test(name)) ?? false

/** Work that a task forgot to await then fails while this is still its file, and is not lost without a word. */
async function letStrayWorkFail(): Promise<void> {
  // A turn of the event loop starts that work, and reports a rejection that nobody handles.
  await nextTurn()
  if (!waitsFor(/Req/)) return
  const deadline = Date.now() + MAX_STRAY_MS
  do await sleep(1)
  while (waitsFor(/Req|Immediate/) && Date.now() < deadline)
  await nextTurn()
}

/** Never rejects: an error is part of the outcome. */
export async function runTask(task: Task, file: FileJob, setup: TaskSetup, stop: AbortSignal): Promise<FileOutcome> {
  const { name } = file
  const { timeout = Infinity } = setup
  const path = join(setup.input, name)
  const warnings: string[] = []
  const warn = createWarn({ onWarning: (message) => void warnings.push(message) })
  redirectWarnings((message, source) =>
    warn(source === undefined || source === path ? message : `${source}: ${message}`),
  )
  const stopper = followSignal(stop)
  const { signal } = stopper
  const saver = createSaver(file, setup, signal, warn)
  const startedAt = performance.now()
  const timer = timeout < Infinity ? setTimeout(() => stopper.abort(timeoutError(timeout)), 1000 * timeout) : undefined

  let ending: Pick<FileOutcome, 'result' | 'error'>
  try {
    ending = await stopper.during(async () => {
      stopIfAborted(signal)
      const result = toResult(await task({ path, name, seed: seedOf(name), signal, save: saver.save }), warn)
      await saver.finish()
      return { result }
    })
  } catch (thrown) {
    ending = { error: thrownError(thrown, setup.task).toJSON() }
    await saver.finish().catch(() => {})
  }
  clearTimeout(timer)
  // The timer cannot fire while a task computes.
  const isLate = signal.reason instanceof AudioError || performance.now() - startedAt > 1000 * timeout
  if (isLate) ending = { error: timeoutError(timeout).toJSON() }
  await letStrayWorkFail()
  return { ...saver.saved(), warnings, ...ending, clash: ending.error && saver.clash }
}
