// The pool of threads that the command and the data sets share.

/** What a thread receives. Threads get no signals, so the request to stop is a number in shared memory. */
export interface PoolMessage<Job> {
  readonly job: Job
  readonly stop: Int32Array
}

export interface PoolOptions {
  /** The module whose default export takes a {@link PoolMessage}. */
  readonly module: URL
  readonly threads: number
  /** Asks the jobs to stop, and lets them clean up. */
  readonly signal: AbortSignal
  /** Receives what a thread posts to its `parentPort`. */
  readonly onMessage?: (message: unknown) => void
}

export interface Pool<Job, Outcome> {
  /** Rejects if the thread dies. `kill` ends the thread at once. Either way a new thread takes its place. */
  run(job: Job, kill?: AbortSignal): Promise<Outcome>
  close(): Promise<void>
}

/** With a second job waiting for each thread, none has to wait for the main thread between files. */
export const JOBS_PER_THREAD = 2
const POLL_MS = 50
/** A small one is collected often, which frees each file's arrays before they cause a collection of the whole heap. */
const YOUNG_GENERATION = { maxYoungGenerationSizeMb: 3 }

export async function startPool<Job, Outcome>(options: PoolOptions): Promise<Pool<Job, Outcome>> {
  const { module, threads, signal, onMessage } = options
  const { Piscina } = await import('piscina')
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT))
  const askToStop = (): void => void Atomics.store(stop, 0, 1)
  if (signal.aborted) askToStop()
  signal.addEventListener('abort', askToStop)
  const size = { minThreads: threads, maxThreads: threads, resourceLimits: YOUNG_GENERATION }
  const pool = new Piscina<PoolMessage<Job>, Outcome>({ filename: module.href, ...size, recordTiming: false })
  // Safe to ignore: a thread's failure also rejects its job.
  pool.on('error', () => {})
  if (onMessage) pool.on('message', onMessage)
  return { run: (job, kill) => pool.run({ job, stop }, { signal: kill }), close: () => pool.destroy() }
}

/** For a thread: runs `work` with a signal that aborts when the pool is asked to stop. `poll` looks at once. */
export async function untilStopped<A>(
  stop: Int32Array,
  work: (signal: AbortSignal, poll: () => void) => Promise<A>,
): Promise<A> {
  const controller = new AbortController()
  const poll = (): void => void (Atomics.load(stop, 0) === 1 && controller.abort())
  const timer = setInterval(poll, POLL_MS)
  try {
    poll()
    return await work(controller.signal, poll)
  } finally {
    clearInterval(timer)
  }
}
