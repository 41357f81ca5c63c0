// Calls the task on one file.
import { createHash } from 'node:crypto'
import { join } from 'node:path'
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

/** Whether this thread is in the middle of reading or writing a file. Bun and Deno may not tell. */
const isBusy = (): boolean => process.getActiveResourcesInfo?.().some((name) => /Req|Immediate/.test(name)) ?? false

/** Work that a task forgot to await then fails while this is still its file, and is not lost without a word. */
async function letStrayWorkFail(wasBusy: boolean): Promise<void> {
  const deadline = Date.now() + MAX_STRAY_MS
  while (!wasBusy && isBusy() && Date.now() < deadline) await sleep(1)
  // A rejection that nobody handles is reported between two turns of the event loop.
  await new Promise((resolve) => setImmediate(resolve))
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
  const wasBusy = isBusy()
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
  await letStrayWorkFail(wasBusy)
  return { ...saver.saved(), warnings, ...ending, clash: ending.error && saver.clash }
}
