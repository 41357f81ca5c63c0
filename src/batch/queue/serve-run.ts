// A worker's part in one run.
import type { Job } from 'bullmq'
import { AudioError } from '../../base/errors.js'
import type { Runner } from '../machine/runner.js'
import type { Settings } from '../options.js'
import { failedOutcome, type FileJob, type FileOutcome } from '../outcome.js'
import { isSameStamp, stampOf } from '../stamp.js'
import { bestEffort, type Connection } from './connection.js'
import { isGroup, QUEUE_KINDS, queueName } from './protocol.js'

export interface Service {
  /** What the runner rejected with, if it did. The worker can then do no more files. */
  readonly failure: unknown
  /** Gives unfinished jobs back to the queue. Never fails. */
  close(): Promise<void>
}

/** The jobs of a worker that died go to the others within about 20 s, and are given up after the second such death. */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 5000, maxStalledCount: 1, runRetryDelay: 1000 }

/** A worker that was given the wrong input folder would otherwise make outputs from other audio of the same names. */
async function checkInput({ input }: Settings, file: FileJob): Promise<void> {
  if (isSameStamp(await stampOf(input, file.name), file.input)) return
  const problem = `'${file.name}' has another size or time for a worker than for the run`
  throw new AudioError('MismatchError', `${problem}; give both the same input folder, and do not change it meanwhile`)
}

export function serveRun(runId: string, runner: Runner, settings: Settings, { bullmq, redis }: Connection): Service {
  let failure: unknown

  async function doGroup(job: Job<unknown>, token: string | undefined): Promise<FileOutcome[]> {
    const { data } = job
    if (!isGroup(data)) {
      settings.warn('refused a job that is not a list of audio files under the input folder')
      throw new Error('a worker refused the job, whose data had been changed')
    }
    const outcomes: FileOutcome[] = []
    try {
      for (const file of data) {
        outcomes.push(await checkInput(settings, file).then(() => runner.run(file), failedOutcome))
      }
      return outcomes
    } catch (error) {
      failure ??= error
      for (const worker of workers) void worker.pause(true)
      await job.moveToWait(token)
      throw new bullmq.WaitingError()
    }
  }

  const workers = QUEUE_KINDS.map((kind) => {
    const options = { ...RECOVERY, connection: redis, concurrency: kind === 'groups' ? settings.jobs : 1 }
    // BullMQ tries again after an error, and the run reports a Redis that stays away.
    return new bullmq.Worker(queueName(runId, kind), doGroup, options).on('error', () => {})
  })

  return {
    get failure() {
      return failure
    },
    async close() {
      const paused = Promise.all(workers.map((worker) => worker.pause()))
      await Promise.all([runner.close(), bestEffort(paused)])
      await bestEffort(Promise.all(workers.map((worker) => worker.close(true))))
    },
  }
}
