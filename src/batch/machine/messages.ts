// Tasks run on a pool of threads inside a child process, the host. A thread that runs out of memory can take its whole
// process with it, and this way that is never the process that keeps the manifest or the queue's locks.
import type { AudioErrorJson } from '../../base/errors.js'
import type { FileJob, FileOutcome } from '../outcome.js'

/** What a thread must know of the run. Paths are absolute. */
export interface TaskSetup {
  readonly task: string
  readonly fingerprint: string
  readonly input: string
  readonly output: string
  readonly runFolder: string
  /** In seconds. */
  readonly timeout: number | undefined
}

/** Without a file, it only loads the task, and the outcome is empty. */
export interface Request {
  readonly id: number
  readonly setup: TaskSetup
  readonly file: FileJob | undefined
}

export type Reply =
  | { readonly kind: 'outcome'; readonly outcome: FileOutcome }
  /** The thread or the host died, which need not be this file's fault. */
  | { readonly kind: 'crash'; readonly error: AudioErrorJson }
  /** The task cannot be loaded, so no file can be done. */
  | { readonly kind: 'unloadable'; readonly error: AudioErrorJson }

/** From a thread to its host, when the clock starts on a file. */
export interface Started {
  readonly started: number
}

export type ToHost = { readonly setup: TaskSetup; readonly requests: readonly Omit<Request, 'setup'>[] } | 'stop'

export interface FromHost {
  readonly id: number
  readonly reply: Reply
}

/** Gathers what is added in one turn of the event loop. On many cores, a message for each file would be the bottleneck. */
export function gathering<Item>(send: (items: Item[]) => void): (item: Item) => void {
  const items: Item[] = []
  return (item) => {
    if (items.push(item) === 1) setImmediate(() => send(items.splice(0)))
  }
}
