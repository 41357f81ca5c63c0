// Runs the jobs, on several threads where that helps, and reports their outcomes in input order.
import { availableParallelism } from 'node:os'
import { AudioError } from '../base/errors.js'
import { JOBS_PER_THREAD, startPool } from '../batch/pool.js'
import { findClashes } from './destinations.js'
import { failed } from './failure.js'
import type { Job, Outcome } from './jobs/types.js'
import { withRereadable } from './pipes.js'
import type { ThreadJob } from './thread.js'

export interface JobsOptions {
  /** The module that the pool's threads run. */
  readonly thread: URL
  readonly signal: AbortSignal
  readonly onOutcome: (outcome: Outcome) => void
  /** A number from 0 to 1 for each job, in shared memory. */
  readonly progress: Float32Array
}

interface Runner {
  /** How many jobs to run concurrently. */
  readonly lanes: number
  readonly run: (job: Job, progress: Float32Array) => Promise<Outcome>
  readonly close?: () => Promise<void>
}

/** Starting a thread costs about as much as reading this many headers. */
const HEADERS_PER_THREAD = 200

function threadsFor(jobs: readonly Job[]): number {
  const [{ command, flags }] = jobs
  const readsHeaders = command === 'info' && !flags.ffmpeg && !flags.ffmpegPath
  const worthwhile = readsHeaders ? Math.ceil(jobs.length / HEADERS_PER_THREAD) : jobs.length
  return Math.min(jobs.length, flags.jobs ?? Math.min(worthwhile, availableParallelism()))
}

async function inThisThread({ signal }: JobsOptions): Promise<Runner> {
  const { runJob } = await import('./jobs/run-job.js')
  return { lanes: 1, run: (job, progress) => runJob(job, signal, (fraction) => (progress[0] = fraction)) }
}

async function inPool(threads: number, { thread, signal }: JobsOptions): Promise<Runner> {
  const pool = await startPool<ThreadJob, Outcome>({ module: thread, threads, signal })
  return {
    lanes: JOBS_PER_THREAD * threads,
    run: (job, progress) => pool.run({ job, progress }),
    close: () => pool.close(),
  }
}

/** Runs every job. After an abort, waits for running jobs to clean up, and reports no outcome for unfinished ones. */
export async function runJobs(jobs: readonly Job[], options: JobsOptions): Promise<void> {
  const { signal, onOutcome, progress } = options
  const clashes = findClashes(jobs)
  const threads = threadsFor(jobs)
  const runner = await (threads > 1 ? inPool(threads, options) : inThisThread(options))
  const waiting = new Map<number, Outcome | undefined>()
  let started = 0
  let reported = 0

  function outcomeOf(index: number): Promise<Outcome> {
    const clash = clashes[index]
    if (clash) return Promise.reject(new AudioError('ParameterError', clash))
    return withRereadable(jobs[index], signal, (job) => runner.run(job, progress.subarray(index, index + 1)))
  }
  async function lane(): Promise<void> {
    while (started < jobs.length && !signal.aborted) {
      const index = started++
      const outcome = await outcomeOf(index).catch((error) => failed(jobs[index].file, error))
      progress[index] = 1
      waiting.set(index, signal.aborted && outcome.error ? undefined : outcome)
      for (; waiting.has(reported); waiting.delete(reported++)) {
        const next = waiting.get(reported)
        if (next) onOutcome(next)
      }
    }
  }

  try {
    await Promise.all(Array.from({ length: runner.lanes }, lane))
  } finally {
    await runner.close?.()
  }
}
