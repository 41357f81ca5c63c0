import { createHash } from 'node:crypto'
import { readFile, realpath, stat } from 'node:fs/promises'
import { availableParallelism } from 'node:os'
import { platform } from '#platform'
import { fail } from '../base/errors.js'
import { checkAbortSignal } from '../checks/abort.js'
import { checkInteger, checkNumber } from '../checks/arguments.js'
import { checkOnWarning, createWarn, type Warn } from '../checks/warnings.js'
import { failSystem } from '../io/platform/node-errors.js'
import { checkLocation } from '../io/reading/open-source.js'

/** How many input files had each outcome. */
export interface BatchCounts {
  /** Done by this run. */
  readonly done: number
  /** Done by an earlier run, and still up to date. */
  readonly skipped: number
  /** Failed in this run. The manifest has their errors, and a rerun tries them again. */
  readonly failed: number
}

/** The counts so far. */
export interface BatchProgress extends BatchCounts {
  /** How many input files there are. */
  readonly total: number
}

/** Options of {@link runWorker}. */
export interface WorkerOptions {
  /** The path or `file:` URL of a module whose default export is the task. */
  readonly task: string | URL
  /** The folder to search for audio files, to any depth. */
  readonly input: string | URL
  /** The folder for what the task saves, and for `manifest.jsonl`. A run makes it if it is missing. */
  readonly output: string | URL
  /** The address of a Redis server, such as `'redis://127.0.0.1:6379'`. It needs `bullmq` and `ioredis` installed. */
  readonly queue: string | URL
  /** How many files this machine works on at once, from 1 to 256. Default: one per core. */
  readonly jobs?: number
  /** Stops the work. Default: none. */
  readonly signal?: AbortSignal
  /** Receives warnings about the run itself. Those of each file go to the manifest. Default: the console. */
  readonly onWarning?: (message: string) => void
}

/** Options of {@link runBatch}. */
export interface BatchOptions extends Omit<WorkerOptions, 'queue'> {
  /**
   * The address of a Redis server. With it, the run hands the files to those who call {@link runWorker}, and does none
   * itself, so `jobs` has no effect. Default: none.
   */
  readonly queue?: string | URL
  /** The most seconds that one file may take, on workers too. A file that takes longer fails. Default: no limit. */
  readonly timeout?: number
  /** Called once the files are counted, and after each file. Default: none. */
  readonly onProgress?: (progress: BatchProgress) => void
}

/** What a run and its workers both need. Paths are absolute. */
export interface Settings {
  readonly task: string
  readonly fingerprint: string
  readonly input: string
  readonly output: string
  readonly jobs: number
  readonly signal: AbortSignal | undefined
  readonly warn: Warn
}

export const WORKER_KEYS = ['task', 'input', 'output', 'queue', 'jobs', 'signal', 'onWarning']
const MAX_JOBS = 256
/** A timer cannot wait longer than 2^31 ms. */
const MAX_TIMEOUT_SECONDS = 2_000_000

export const checkJobs = (name: string, jobs: unknown): number => checkInteger(name, jobs, { min: 1, max: MAX_JOBS })

export const checkTimeout = (name: string, seconds: unknown): number =>
  checkNumber(name, seconds, { above: 0, max: MAX_TIMEOUT_SECONDS })

export const checkPath = (name: string, value: unknown): Promise<string> =>
  platform.resolvePath(checkLocation(name, value))

/** Tells one version of a task's module from another. What the module imports is not part of it. */
export async function fingerprintOf(task: string): Promise<string> {
  const text = await readFile(task).catch((cause) => failSystem('read the task', task, cause))
  return createHash('sha256').update(text).digest('hex').slice(0, 16)
}

/** Without links, so that paths can be compared. */
export const realFolder = (path: string): Promise<string> =>
  realpath(path).catch((cause) => failSystem('open the folder', path, cause))

export async function checkSettings(options: Partial<BatchOptions>): Promise<Settings> {
  const jobs = checkJobs('jobs', options.jobs ?? Math.min(MAX_JOBS, availableParallelism()))
  const signal = checkAbortSignal(options.signal)
  const warn = createWarn({ onWarning: checkOnWarning(options.onWarning) })
  if (typeof options.task === 'function') {
    fail('ParameterError', 'task is a function, which threads cannot share; pass the path of a module that exports it')
  }
  const [task, input, output] = await Promise.all(
    (['task', 'input', 'output'] as const).map((name) => checkPath(name, options[name])),
  )
  const folder = await realFolder(input)
  if (!(await stat(folder)).isDirectory()) {
    fail('ParameterError', `the input '${input}' is not a folder; name the folder that holds the audio`)
  }
  return { task, fingerprint: await fingerprintOf(task), input: folder, output, jobs, signal, warn }
}
