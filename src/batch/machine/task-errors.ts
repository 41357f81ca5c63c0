// Errors for the ways in which a task can end badly.
import { basename } from 'node:path'
import { inspect } from 'node:util'
import { toAudioError } from '../../base/boundary.js'
import { AudioError } from '../../base/errors.js'
import { codeOf } from '../../io/platform/node-errors.js'

const OPERATION = { operation: 'task' }
const MEMORY_FIX = 'stream long files with open(), set maxSamples, or lower jobs'

/** What was thrown, and the line of the task's module that it came through. */
export function describeThrown(thrown: unknown, task: string): string {
  if (!(thrown instanceof Error))
    return typeof thrown === 'string' ? thrown : inspect(thrown, { breakLength: Infinity })
  const file = basename(task)
  const line = /^:(\d+)/.exec(String(thrown.stack).split(file)[1] ?? '')?.[1]
  return `${thrown.name}: ${thrown.message}${line ? ` (${file}, line ${line})` : ''}`
}

export function thrownError(thrown: unknown, task: string): AudioError {
  const error = toAudioError('task', thrown, 'ParameterError')
  if (thrown instanceof AudioError || error._tag === 'LimitError') return error
  const isFromSystem = typeof thrown === 'object' && thrown !== null && 'syscall' in thrown
  return new AudioError(isFromSystem ? 'IoError' : 'ParameterError', describeThrown(thrown, task), OPERATION)
}

export function timeoutError(seconds: number): AudioError {
  return new AudioError('LimitError', `the file took longer than the timeout of ${seconds} s`, OPERATION)
}

/** `thrown` is what the pool rejects with. */
export function threadError(thrown: unknown, task: string): AudioError {
  if (codeOf(thrown) === 'ERR_WORKER_OUT_OF_MEMORY') {
    return new AudioError('LimitError', `the task ran out of memory; ${MEMORY_FIX}`, OPERATION)
  }
  const code = /^worker exited with code: (\d+)/.exec(thrown instanceof Error ? thrown.message : '')?.[1]
  const message =
    code === undefined
      ? `an error was not caught or not awaited: ${describeThrown(thrown, task)}`
      : `the task exited with code ${code}; throw an error instead of calling process.exit()`
  return new AudioError('ParameterError', message, OPERATION)
}

/** `ending` is a signal's name or an exit code. */
export function processError(ending: string | number): AudioError {
  const how = typeof ending === 'number' ? `exited with code ${ending}` : `was ended by ${ending}`
  // The system kills a process when memory is short, and V8 aborts or traps.
  return ['SIGKILL', 'SIGABRT', 'SIGTRAP'].includes(String(ending))
    ? new AudioError('LimitError', `the task's process ${how}, as when memory runs out; ${MEMORY_FIX}`, OPERATION)
    : new AudioError('IoError', `the task's process ${how}`, OPERATION)
}
