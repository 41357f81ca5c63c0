// A task's `save`.
import { randomUUID } from 'node:crypto'
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { runAsync } from '../../base/boundary.js'
import { asBytes } from '../../base/bytes.js'
import { fail } from '../../base/errors.js'
import { stopIfAborted } from '../../checks/abort.js'
import { checkOptions, reject } from '../../checks/arguments.js'
import type { Warn } from '../../checks/warnings.js'
import { AudioSamples, write, type WriteOptions } from '../../index.js'
import { renameWhenFree } from '../../io/platform/node-atomic-file.js'
import { failSystem } from '../../io/platform/node-errors.js'
import { has } from '../../io/reading/open-source.js'
import { chooseFormat, writeOptionKeys } from '../../io/writing/plan.js'
import { isStream } from '../../pipeline/stream-value.js'
import { claim, clashError } from '../claims.js'
import type { Clash, FileJob, FileOutcome } from '../outcome.js'
import type { TaskContext } from '../task.js'
import type { TaskSetup } from './messages.js'
import { outputName, prepareOutput } from './output-path.js'

export interface Saver {
  readonly save: TaskContext['save']
  readonly clash: Clash | undefined
  /** Refuses any more saves, and waits for those that the task did not. Rejects if one of these fails. */
  finish(): Promise<void>
  saved(): Pick<FileOutcome, 'outputs' | 'outputSizes'>
}

/** Writes to a path, and gives the size. */
type Writer = (path: string) => number | Promise<number>

/** Checks the data and its options before anything is touched. */
function writerOf(data: unknown, output: string, given: WriteOptions | undefined, defaults: WriteOptions): Writer {
  if (AudioSamples.is(data) || isStream(data)) {
    const checked = checkOptions(given, writeOptionKeys())
    const options = { ...defaults, ...checked, format: chooseFormat(checked.format, output).name }
    return async (path) => (await (isStream(data) ? data.write(path, options) : write(path, data, options))).bytes
  }
  const bytes = typeof data === 'string' ? Buffer.from(data) : asBytes(data)
  if (!bytes && !has(data, Symbol.asyncIterator)) {
    reject('data', data, 'audio, a stream, bytes or text, such as toNpy() or JSON.stringify() gives')
  }
  if (Object.keys(given ?? {}).length > 0) fail('ParameterError', 'options are for audio only; leave them out')
  if (!bytes)
    return (path) =>
      writeFile(path, data as AsyncIterable<Uint8Array>, { signal: defaults.signal }).then(() => statSync(path).size)
  // The thread has nothing else to do, so a trip to the thread pool would only cost time.
  return (path) => {
    writeFileSync(path, bytes)
    return bytes.length
  }
}

async function publish(draft: string, path: string, signal: AbortSignal): Promise<void> {
  try {
    renameSync(draft, path)
  } catch {
    await renameWhenFree(draft, path, signal)
  }
}

export function createSaver(file: FileJob, setup: TaskSetup, signal: AbortSignal, warn: Warn): Saver {
  /** In the order of the calls, which unlike the order of finishing is the same in every run. */
  const asked = new Set<string>()
  const sizes = new Map<string, number>()
  /** What `save` returned and is not yet settled. */
  const pending = new Set<Promise<void>>()
  let clash: Clash | undefined
  let isFinished = false

  function claimOrFail(output: string): void {
    const owner = file.hasRival ? claim(setup.runFolder, output, file.name) : file.name
    if (owner === file.name) return
    clash = { output, owner }
    throw clashError(output, [file.name, owner].sort())
  }

  async function saveNow(suffix: string, data: unknown, options: WriteOptions | undefined): Promise<void> {
    if (isFinished) fail('ParameterError', `the task of '${file.name}' has ended; await all of its work`)
    stopIfAborted(signal)
    const output = outputName(file.name, suffix)
    const writer = writerOf(data, output, options, { signal, onWarning: (message) => warn(`${output}: ${message}`) })
    const path = prepareOutput(setup, output)
    claimOrFail(output)
    asked.add(output)
    const draft = join(setup.runFolder, `${randomUUID()}.tmp`)
    try {
      const size = await writer(draft)
      stopIfAborted(signal)
      await publish(draft, path, signal)
      if (sizes.has(output)) warn(`'${output}' was saved twice, and only the second is kept`)
      sizes.set(output, size)
    } catch (cause) {
      rmSync(draft, { force: true })
      failSystem('write', path, cause)
    }
  }

  return {
    save(suffix, data, options) {
      const saving: Promise<void> = runAsync('save', () => saveNow(suffix, data, options)).finally(() =>
        pending.delete(saving),
      )
      pending.add(saving)
      return saving
    },
    get clash() {
      return clash
    },
    async finish() {
      isFinished = true
      const failure = (await Promise.allSettled(pending)).find((ending) => ending.status === 'rejected')
      if (failure) throw failure.reason
    },
    saved() {
      const outputs = [...asked].filter((output) => sizes.has(output))
      return { outputs, outputSizes: outputs.map((output) => sizes.get(output) ?? 0) }
    },
  }
}
