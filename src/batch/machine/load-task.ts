import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { describe } from '../../base/describe.js'
import { fail } from '../../base/errors.js'
import { untilAborted } from '../../checks/abort.js'
import { fingerprintOf } from '../options.js'
import type { Task } from '../task.js'
import type { TaskSetup } from './messages.js'
import { describeThrown } from './task-errors.js'

/** A module may load a model, which can take longer than any one file. */
const LOADING_SECONDS = 30

/** Node 20 cannot run TypeScript, and does not pass `--import tsx` on to threads. So the user's tsx is started here. */
async function allowTypeScript(task: string): Promise<void> {
  const runsIt =
    'Deno' in globalThis || 'Bun' in globalThis || (process.features as { typescript?: unknown }).typescript
  if (runsIt || !/\.m?ts$/.test(task)) return
  try {
    // It is looked for beside the task. Only its ES module can register, and `require` finds the other one.
    const path = createRequire(task)
      .resolve('tsx/esm/api')
      .replace(/\.cjs$/, '.mjs')
    const tsx = (await import(pathToFileURL(path).href)) as { register(): void }
    tsx.register()
  } catch {
    // Another loader may serve. If not, the import fails, and the error names the fix.
  }
}

async function importTask({ task, timeout }: TaskSetup): Promise<{ readonly default?: unknown }> {
  await allowTypeScript(task)
  const limit = timeout === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * (timeout + LOADING_SECONDS)))
  try {
    return (await untilAborted(import(pathToFileURL(task).href), limit)) as object
  } catch (cause) {
    const problem = limit?.aborted ? `it took ${LOADING_SECONDS} s more than the timeout` : describeThrown(cause, task)
    const fix = problem.includes('Unknown file extension') ? '; for TypeScript, run: npm install --save-dev tsx' : ''
    return fail('ParameterError', `the task '${task}' does not load: ${problem}${fix}`)
  }
}

export async function loadTask(setup: TaskSetup): Promise<Task> {
  const { task, fingerprint } = setup
  // A thread that replaces a dead one reads the module again, and must not bring another version into the run.
  if ((await fingerprintOf(task)) !== fingerprint) fail('MismatchError', `the task '${task}' has changed; start again`)
  const module = await importTask(setup)
  if (typeof module.default === 'function') return module.default as Task
  const fix = 'end it with: export default defineTask(async ({ path, save }) => { … })'
  return fail('ParameterError', `the default export of '${task}' is ${describe(module.default)}; ${fix}`)
}
