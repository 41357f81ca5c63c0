// A worker's part in one run.
import type { Job } from 'bullmq'
import { AudioError } from '../../base/errors.js'
import type { Runner } from '../machine/runner.js'
import type { Settings } from '../options.js'
import { failedOutcome, type FileJob, type FileOutcome } from '../outcome.js'
import { hasLandmarks, isSameStamp, stampOf, type Landmarks } from '../stamp.js'
import { bestEffort, type Connection } from './connection.js'
import { isGroup, QUEUE_KINDS, queueName } from './protocol.js'

export interface Service {
  /** Whether it has given a job back, and takes no more. */
  readonly hasStopped: boolean
  /** What the runner rejected with, if it did. The worker can then do no more files. */
  readonly failure: unknown
  /** Gives unfinished jobs back to the queue. Never fails. */
  close(): Promise<void>
}

/** The jobs of a worker that died go to the others within about 20 s, and are given up after the second such death. */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 5000, maxStalledCount: 1, runRetryDelay: 1000 }

/** A file may change while it waits in the queue. The manifest would then have another stamp than the audio that was read. */
async function checkInput({ input }: Settings, file: FileJob): Promise<undefined> {
  if (isSameStamp(await stampOf(input, file.name), file.input)) return undefined
  throw new AudioError('MismatchError', `'${file.name}' changed after the run handed it out; run again`)
}

export function serveRun(
  { id, landmarks }: { id: string; landmarks: Landmarks },
  runner: Runner,
  settings: Settings,
  { bullmq, redis }: Connection,
): Service {
  let failure: unknown
  let hasStopped = false

  async function giveBack(job: Job<unknown>, token: string | undefined): Promise<never> {
    hasStopped = true
    for (const worker of workers) void worker.pause(true)
    await job.moveToWait(token)
    throw new bullmq.WaitingError()
  }

  async function doGroup(job: Job<unknown>, token: string | undefined): Promise<FileOutcome[]> {
    const { data } = job
    if (!isGroup(data)) {
      settings.warn('refused a job that is not a list of audio files under the input folder')
      throw new Error('a worker refused the job, whose data had been changed')
    }
    const outcomes: FileOutcome[] = []
    for (const file of data) {
      const refusal = await checkInput(settings, file).catch(failedOutcome)
      // A worker that has lost its input folder would otherwise fail every file of the run, faster than others do them.
      if (refusal && !(await hasLandmarks(settings.input, landmarks))) return giveBack(job, token)
      try {
        outcomes.push(refusal ?? (await runner.run(file)))
      } catch (error) {
        failure ??= error
        return giveBack(job, token)
      }
    }
    return outcomes
  }

  const workers = QUEUE_KINDS.map((kind) => {
    const options = { ...RECOVERY, connection: redis, concurrency: kind === 'groups' ? settings.jobs : 1 }
    // BullMQ tries again after an error, and the run reports a Redis that stays away.
    return new bullmq.Worker(queueName(id, kind), doGroup, options).on('error', () => {})
  })

  return {
    get hasStopped() {
      return hasStopped
    },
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
