// The program of a host's threads.
import { pathToFileURL } from 'node:url'
import { parentPort } from 'node:worker_threads'
import { toAudioError } from '../../base/boundary.js'
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { fingerprintOf } from '../options.js'
import { EMPTY_OUTCOME } from '../outcome.js'
import { untilStopped, type PoolMessage } from '../pool.js'
import type { Task } from '../task.js'
import type { Reply, Request, Started, TaskSetup } from './messages.js'
import { runTask } from './run-task.js'
import { describeThrown } from './task-errors.js'

let loading: Promise<Task> | undefined

async function load({ task, fingerprint }: TaskSetup): Promise<Task> {
  // A thread that replaces a dead one reads the module again, and must not bring another version into the run.
  if ((await fingerprintOf(task)) !== fingerprint) fail('MismatchError', `the task '${task}' has changed; start again`)
  const module = (await import(pathToFileURL(task).href).catch((cause) =>
    fail('ParameterError', `the task '${task}' does not load: ${describeThrown(cause, task)}`),
  )) as { readonly default?: unknown }
  if (typeof module.default === 'function') return module.default as Task
  const fix = 'end it with: export default defineTask(async ({ path, save }) => { … })'
  return fail('ParameterError', `the default export of '${task}' is ${describe(module.default)}; ${fix}`)
}

export default async function answer({ job: { id, setup, file }, stop }: PoolMessage<Request>): Promise<Reply> {
  let task: Task
  try {
    task = await (loading ??= load(setup))
  } catch (error) {
    return { kind: 'unloadable', error: toAudioError('', error, 'IoError').toJSON() }
  }
  if (!file) return { kind: 'outcome', outcome: EMPTY_OUTCOME }
  if (setup.timeout !== undefined) parentPort?.postMessage({ started: id } satisfies Started)
  return { kind: 'outcome', outcome: await untilStopped(stop, (signal) => runTask(task, file, setup, signal)) }
}
