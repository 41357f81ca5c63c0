// The program of a host's threads.
import { parentPort } from 'node:worker_threads'
import { toAudioError } from '../../base/boundary.js'
import { EMPTY_OUTCOME } from '../outcome.js'
import { untilStopped, type PoolMessage } from '../pool.js'
import type { Task } from '../task.js'
import { loadTask } from './load-task.js'
import type { Reply, Request, Started } from './messages.js'
import { runTask } from './run-task.js'

let loading: Promise<Task> | undefined

export default async function answer({ job: { id, setup, file }, stop }: PoolMessage<Request>): Promise<Reply> {
  let task: Task
  try {
    task = await (loading ??= loadTask(setup))
  } catch (error) {
    return { kind: 'unloadable', error: toAudioError('', error, 'IoError').toJSON() }
  }
  if (!file) return { kind: 'outcome', outcome: EMPTY_OUTCOME }
  if (setup.timeout !== undefined) parentPort?.postMessage({ started: id } satisfies Started)
  return { kind: 'outcome', outcome: await untilStopped(stop, (signal) => runTask(task, file, setup, signal)) }
}
