// What passes between a run and those who do its files. It is JSON data, since it crosses threads and machines.
import { toAudioError } from '../base/boundary.js'
import type { AudioErrorJson } from '../base/errors.js'

/** Tells whether an input has changed. */
export interface Stamp {
  /** In bytes. */
  readonly size: number
  /** In whole milliseconds since 1970. */
  readonly modified: number
}

export interface FileJob {
  readonly name: string
  readonly input: Stamp
  /** Whether its outputs must be claimed. */
  readonly hasRival: boolean
}

/** An output that the task could not save, because another input has it. */
export interface Clash {
  readonly output: string
  readonly owner: string
}

export interface FileOutcome {
  readonly outputs: readonly string[]
  readonly outputSizes: readonly number[]
  readonly warnings: readonly string[]
  readonly result?: unknown
  readonly error?: AudioErrorJson
  readonly clash?: Clash
}

/** The files that a run has left to do. */
export interface Work {
  readonly count: number
  /** Every input, those that are skipped too. */
  readonly names: readonly string[]
  /** The next file, or `undefined` once all are taken. */
  take(): Promise<FileJob | undefined>
  record(job: FileJob, outcome: FileOutcome): void
}

/** Those who do a run's files: this machine's threads, or the workers of a queue. */
export interface Crew {
  /** Rejects if the work cannot start. */
  readonly ready: Promise<void>
  /** Records an outcome for every file, or rejects. Nothing is recorded afterwards. */
  complete(work: Work): Promise<void>
  /** Never fails. */
  close(): Promise<void>
}

export const EMPTY_OUTCOME: FileOutcome = { outputs: [], outputSizes: [], warnings: [] }

export function failedOutcome(error: unknown): FileOutcome {
  return { ...EMPTY_OUTCOME, error: toAudioError('task', error, 'IoError').toJSON() }
}
