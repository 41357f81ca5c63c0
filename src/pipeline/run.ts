import { toAudioError } from '../base/boundary.js'
import { fail } from '../base/errors.js'
import { checkAbortSignal, createPacer, stopIfAborted } from '../checks/abort.js'
import { checkFunction, checkOptions } from '../checks/arguments.js'
import { ClippingTally } from '../value/saturation.js'
import { releaseSources, type Flow, type Run } from './flow.js'

/**
 * How far a run has come.
 *
 * @category Streams
 * @api type
 */
export interface StreamProgress {
  /** The frames read so far, from every source and in every pass. */
  readonly frames: number
  /** From 0 to 1, and exactly 1 only at the end. Until then it is `undefined` if a source's length is unknown. */
  readonly fraction: number | undefined
}

/**
 * Options of the calls that run a stream.
 *
 * @category Streams
 * @api type
 */
export interface StreamRunOptions {
  /** Called after each block that is read, and at the end. Default: none. */
  readonly onProgress?: (progress: StreamProgress) => void
  /** Stops the run with an `IoError`. Default: none. */
  readonly signal?: AbortSignal
}

const NEARLY_DONE = 1 - Number.EPSILON

export interface StartedRun extends Run {
  /** Reports the end. */
  readonly finish: () => void
}

/** Reports an error from a caller's function as a ParameterError. In a run it would otherwise become an IoError. */
export function blameCallback(name: string, cause: unknown): never {
  return fail('ParameterError', `${name} threw: ${cause instanceof Error ? cause.message : 'see `cause`'}`, cause)
}

export function startRun(
  flow: Flow,
  options: StreamRunOptions | undefined,
  otherKeys: readonly string[] = [],
): StartedRun {
  const { onProgress = () => {}, signal } = checkOptions(options, [...new Set(['onProgress', 'signal', ...otherKeys])])
  checkFunction('onProgress', onProgress)
  const abort = checkAbortSignal(signal)
  const total = flow.work.pass + flow.work.measuring
  let frames = 0
  const pace = createPacer(abort)
  function report(fraction: number | undefined): void {
    try {
      onProgress(Object.freeze({ frames, fraction }))
    } catch (cause) {
      blameCallback('onProgress', cause)
    }
  }
  return {
    abort,
    clipped: new ClippingTally(),
    clippedBy: new Map(),
    findings: new Map(),
    pace,
    advance(count) {
      frames += count
      report(Number.isNaN(total) ? undefined : Math.min(NEARLY_DONE, frames / total))
      return pace()
    },
    finish: () => report(1),
  }
}

/** Runs a job on the flow, and leaves no source open however it ends. */
export async function complete<Result>(flow: Flow, run: StartedRun, job: () => Promise<Result>): Promise<Result> {
  try {
    stopIfAborted(run.abort)
    const result = await job()
    run.finish()
    return result
  } finally {
    await releaseSources(flow)
  }
}

/** An async iterable, each loop over which is a new run. Its errors name the call, and it leaves no source open. */
export function iterateRuns<Item>(
  call: string,
  flow: Flow,
  options: StreamRunOptions | undefined,
  itemsOf: (run: Run) => AsyncIterable<Item>,
): AsyncIterable<Item> {
  const checked = checkOptions(options, ['onProgress', 'signal'])
  startRun(flow, checked)
  return Object.freeze({
    async *[Symbol.asyncIterator]() {
      const run = startRun(flow, checked)
      try {
        stopIfAborted(run.abort)
        for await (const item of itemsOf(run)) {
          yield item
          stopIfAborted(run.abort)
        }
        run.finish()
      } catch (error) {
        throw toAudioError(call, error, 'IoError')
      } finally {
        await releaseSources(flow)
      }
    },
  })
}
