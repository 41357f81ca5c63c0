import { fail } from '../base/errors.js'
import { checkAbortSignal, stopIfAborted } from '../checks/abort.js'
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

/** Bytes in memory never make a run wait, so without a pause no timer could abort it and no page could repaint. */
const MAX_BUSY_MS = 100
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
  let pausedAt = Date.now()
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
    async advance(count) {
      frames += count
      report(Number.isNaN(total) ? undefined : Math.min(NEARLY_DONE, frames / total))
      if (Date.now() - pausedAt > MAX_BUSY_MS) {
        await new Promise((resolve) => setTimeout(resolve))
        pausedAt = Date.now()
      }
      stopIfAborted(abort)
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
