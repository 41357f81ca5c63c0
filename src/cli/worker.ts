import { runJob } from './jobs/run-job.js'
import type { Job, Outcome } from './jobs/types.js'

/** Worker threads receive no signals, so they communicate with the main thread through shared memory. */
export interface WorkerTask {
  readonly job: Job
  /** One number, which the main thread sets to 1 to stop the job. */
  readonly stop: Int32Array
  /** One number from 0 to 1, which the job sets. */
  readonly progress: Float32Array
}

const POLL_MS = 50

export default async function work({ job, stop, progress }: WorkerTask): Promise<Outcome> {
  const controller = new AbortController()
  const poll = (): void => void (Atomics.load(stop, 0) === 1 && controller.abort())
  const timer = setInterval(poll, POLL_MS)
  try {
    poll()
    return await runJob(job, controller.signal, (fraction) => {
      progress[0] = fraction
      poll()
    })
  } finally {
    clearInterval(timer)
  }
}
