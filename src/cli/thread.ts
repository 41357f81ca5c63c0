// The program of the command's threads.
import { untilStopped, type PoolMessage } from '../batch/pool.js'
import { runJob } from './jobs/run-job.js'
import type { Job, Outcome } from './jobs/types.js'

export interface ThreadJob {
  readonly job: Job
  /** One number from 0 to 1 in shared memory, which the job sets. */
  readonly progress: Float32Array
}

export default function work({ job: { job, progress }, stop }: PoolMessage<ThreadJob>): Promise<Outcome> {
  return untilStopped(stop, (signal, poll) =>
    runJob(job, signal, (fraction) => {
      progress[0] = fraction
      poll()
    }),
  )
}
