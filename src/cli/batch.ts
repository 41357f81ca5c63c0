// Runs the jobs, on several threads where that helps, and reports their outcomes in input order.
import { availableParallelism } from 'node:os'
import { AudioError } from '../base/errors.js'
import { findClashes } from './destinations.js'
import { failed } from './failure.js'
import type { Job, Outcome } from './jobs/types.js'
import { withRereadable } from './pipes.js'
import type { WorkerTask } from './worker.js'

export interface BatchOptions {
  readonly worker: URL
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

async function inThisThread({ signal }: BatchOptions): Promise<Runner> {
  const { runJob } = await import('./jobs/run-job.js')
  return { lanes: 1, run: (job, progress) => runJob(job, signal, (fraction) => (progress[0] = fraction)) }
}

async function inPool(threads: number, { worker, signal }: BatchOptions): Promise<Runner> {
  const { Piscina } = await import('piscina')
  // A shared flag stops the jobs: Piscina's own abort kills the thread, which would leave its temporary file behind.
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  signal.addEventListener('abort', () => Atomics.store(stop, 0, 1))
  const size = { minThreads: threads, maxThreads: threads }
  const pool = new Piscina<WorkerTask, Outcome>({ filename: worker.href, ...size, recordTiming: false })
  // Safe to ignore: a thread's failure also rejects its job.
  pool.on('error', () => {})
  // Queue two jobs per thread, so that a worker does not wait for the main thread between files.
  return { lanes: 2 * threads, run: (job, progress) => pool.run({ job, stop, progress }), close: () => pool.destroy() }
}

/** Runs every job. After an abort, waits for running jobs to clean up, and reports no outcome for unfinished ones. */
export async function runBatch(jobs: readonly Job[], options: BatchOptions): Promise<void> {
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
