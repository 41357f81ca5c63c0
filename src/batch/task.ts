import { run } from '../base/boundary.js'
import { checkFunction } from '../checks/arguments.js'
import type { AudioSamples, AudioStream, WriteOptions } from '../index.js'

/** What a task is given for one input file. */
export interface TaskContext {
  /** The absolute path of the file. */
  readonly path: string
  /** Its path under the input folder, with `/` between the parts, such as `'anna/take1.flac'`. */
  readonly name: string
  /** A whole number from 0 to 2^32 - 1, made from `name` alone, so the same in every run and on every machine. */
  readonly seed: number
  /** Aborts when the run is stopped or the file's time is up. */
  readonly signal: AbortSignal
  /**
   * Writes audio, a stream, bytes or text to `name` under the output folder, with `suffix` in place of its extension.
   * The file appears only when it is whole. A suffix begins with punctuation, as `'.npy'`, `'-slow.flac'` and
   * `'/0001.wav'` do. `options` are those of `write`, for audio only.
   *
   * @throws `ParameterError` if the suffix would leave the folder, if the file would be the manifest or an input, or
   * if another input saves the same file. For audio, as `write` does.
   */
  readonly save: (
    suffix: string,
    data: AudioSamples | AudioStream | Uint8Array | ArrayBuffer | AsyncIterable<Uint8Array> | string,
    options?: WriteOptions,
  ) => Promise<void>
}

/**
 * The work to do on one file. What it returns becomes `result` in the manifest: JSON data, an `Either` of it, or
 * nothing. A `Left` fails the file, as throwing does.
 */
export type Task<Result = unknown> = (file: TaskContext) => Result | Promise<Result>

/**
 * Gives a task its types. Make the result the default export of a module, and pass that module's path to
 * {@link runBatch}. It is the same function, so a test can call it.
 *
 * @throws `ParameterError` if `task` is not a function.
 * @example
 * ```ts
 * import { defineTask } from 'audio-samples/batch'
 *
 * export default defineTask(async ({ path, save }) => {
 *   const clip = await read(path, { dtype: 'f32', channels: 1, sampleRate: 16_000 })
 *   await save('.npy', clip.kaldiFbank({ bands: 80 }).toNpy({ order: 'time' }))
 *   return { duration: clip.duration }
 * })
 * ```
 */
export function defineTask<Result>(task: Task<Result>): Task<Result> {
  return run('defineTask', () => checkFunction('task', task))
}
