// Runs the task on this machine, so that whatever a file does to its thread or its process costs only that file.
import { AudioError } from '../../base/errors.js'
import { stopIfAborted } from '../../checks/abort.js'
import type { Settings } from '../options.js'
import { failedOutcome, type FileJob, type FileOutcome } from '../outcome.js'
import { startHost, type Host } from './host-process.js'
import type { Reply, TaskSetup } from './messages.js'

export interface Runner {
  /** Rejects if the task cannot be loaded. */
  load(): Promise<void>
  /** Rejects only on abort, or if the task can no longer be loaded. */
  run(file: FileJob): Promise<FileOutcome>
  /** Never fails. */
  close(): Promise<void>
}

export function startRunner(
  setup: TaskSetup,
  threads: number,
  { signal, warn }: Pick<Settings, 'signal' | 'warn'>,
): Runner {
  const closer = new AbortController()
  let shared: Host | undefined
  let solitary: Host | undefined
  let lastRetry: Promise<unknown> = Promise.resolve()

  function stopIfEnding(): void {
    stopIfAborted(signal)
    stopIfAborted(closer.signal)
  }

  async function ask(file: FileJob | undefined): Promise<Reply> {
    stopIfEnding()
    if (!shared || shared.hasEnded) shared = startHost(setup, threads)
    return shared.ask(file)
  }

  /** In a process of its own, a crash can only be this file's doing. One at a time, so that it has the memory it needs. */
  function retryAlone(file: FileJob): Promise<Reply> {
    const retry = lastRetry.then(() => {
      stopIfEnding()
      const host = (solitary = startHost(setup, 1))
      return host.ask(file).finally(() => host.close())
    })
    lastRetry = retry.catch(() => {})
    return retry
  }

  const onAbort = (): void => void close()
  signal?.addEventListener('abort', onAbort)

  async function close(): Promise<void> {
    closer.abort()
    signal?.removeEventListener('abort', onAbort)
    await Promise.all([shared?.close(), solitary?.close()])
  }

  return {
    async load() {
      const reply = await ask(undefined)
      stopIfEnding()
      if (reply.kind !== 'outcome') throw AudioError.fromJSON(reply.error)
    },
    async run(file) {
      const first = await ask(file)
      const reply = first.kind === 'crash' ? await retryAlone(file) : first
      if (first.kind === 'crash' && reply.kind === 'outcome')
        warn(`files were done again after a crash: ${first.error.message}`)
      // A file that failed because it was stopped is not a failed file.
      if (reply.kind !== 'outcome' || reply.outcome.error) stopIfEnding()
      if (reply.kind === 'outcome') return reply.outcome
      const error = AudioError.fromJSON(reply.error)
      if (reply.kind === 'unloadable') throw error
      return failedOutcome(error)
    },
    close,
  }
}
