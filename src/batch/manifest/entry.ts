import { AudioError, fail, type AudioErrorJson } from '../../base/errors.js'
import { isSafeName } from '../names.js'
import type { FileOutcome, Stamp } from '../outcome.js'

/** One line of `manifest.jsonl`: what became of one input. */
export interface ManifestEntry {
  /** The version of this format. */
  readonly version: 1
  /** The input's path under the input folder, with `/` between the parts. */
  readonly name: string
  /** Whether the task finished. */
  readonly status: 'done' | 'failed'
  /** What the task saved, as paths under the output folder. Empty if it hung or crashed, whatever it had saved. */
  readonly outputs: readonly string[]
  /** What the task returned. Absent if it returned nothing, or failed. */
  readonly result?: unknown
  /** The library's warnings from this file's task. */
  readonly warnings: readonly string[]
  /** Why it failed. `AudioError.fromJSON` makes an error of it again. Absent if it is done. */
  readonly error?: AudioErrorJson
  /** For resuming: the size of each output, in bytes. */
  readonly outputSizes: readonly number[]
  /** For resuming: the input as it was found. Absent if it was missing. */
  readonly input?: {
    /** In bytes. */
    readonly size: number
    /** In whole milliseconds since 1970. */
    readonly modified: number
  }
  /** For resuming: a hash of the task's module. */
  readonly task: string
}

export function entryOf(name: string, input: Stamp | undefined, task: string, outcome: FileOutcome): ManifestEntry {
  const { outputs, outputSizes, result, warnings, error } = outcome
  return {
    version: 1,
    name,
    status: error ? 'failed' : 'done',
    outputs,
    result,
    warnings,
    error,
    outputSizes,
    input,
    task,
  }
}

const isListOf = (list: unknown, test: (item: unknown) => boolean): list is unknown[] =>
  Array.isArray(list) && list.every(test)

function isErrorJson(error: unknown): boolean {
  try {
    AudioError.fromJSON(error)
    return true
  } catch {
    return false
  }
}

/** For data from a file or a queue. */
export function isOutcome(data: unknown): data is FileOutcome {
  const { outputs, outputSizes, warnings, error, clash } = (data ?? {}) as Partial<FileOutcome>
  return (
    isListOf(outputs, isSafeName) &&
    isListOf(outputSizes, Number.isSafeInteger) &&
    outputs.length === outputSizes.length &&
    isListOf(warnings, (warning) => typeof warning === 'string') &&
    (error === undefined || isErrorJson(error)) &&
    (clash === undefined || (isSafeName(clash?.output) && typeof clash.owner === 'string'))
  )
}

/** Gives `undefined` for text that is not JSON. `place` names the line in an error. */
export function parseEntry(text: string, place: () => string): ManifestEntry | undefined {
  let entry: Partial<Record<keyof ManifestEntry, unknown>> | null
  try {
    entry = JSON.parse(text) as typeof entry
  } catch {
    return undefined
  }
  const { version, name, status, error } = entry ?? {}
  if (typeof version === 'number' && version > 1) {
    fail('UnsupportedError', `${place()} is of version ${version}, and this release reads 1; upgrade audio-samples`)
  }
  const isEntry = version === 1 && isSafeName(name) && status === (error === undefined ? 'done' : 'failed')
  if (isEntry && isOutcome(entry)) return entry as ManifestEntry
  return fail('FormatError', `${place()} is not from a batch run; move the file away, or choose another folder`)
}
