import { kindOf } from '../base/describe.js'
import { AudioError } from '../base/errors.js'
import { reject } from './arguments.js'

export function checkAbortSignal(signal: AbortSignal | undefined): AbortSignal | undefined {
  const isValid = signal === undefined || kindOf(signal) === 'AbortSignal' || signal instanceof AbortSignal
  return isValid ? signal : reject('signal', signal, 'an AbortSignal')
}

function abortError(signal: AbortSignal): AudioError {
  return new AudioError('IoError', 'the call was aborted through its signal', { cause: signal.reason })
}

export function stopIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal)
}

/** A signal that we can abort ourselves, and that follows the caller's. */
export interface FollowingSignal {
  readonly signal: AbortSignal
  abort(reason?: unknown): void
  /** Follows only while the job lasts, so that a long-lived signal is left with no listener. */
  during<Result>(job: () => Promise<Result>): Promise<Result>
}

export function followSignal(outer: AbortSignal | undefined): FollowingSignal {
  const controller = new AbortController()
  const follow = (): void => controller.abort(outer?.reason)
  return {
    signal: controller.signal,
    abort: (reason) => controller.abort(reason),
    during(job) {
      if (outer?.aborted) follow()
      outer?.addEventListener('abort', follow)
      return job().finally(() => outer?.removeEventListener('abort', follow))
    },
  }
}

/** For waits that may never end by themselves. */
export function untilAborted<A>(waiting: Promise<A>, signal: AbortSignal | undefined): Promise<A> {
  if (!signal) return waiting
  return new Promise((resolve, refuse) => {
    const stop = (): void => refuse(abortError(signal))
    if (signal.aborted) stop()
    signal.addEventListener('abort', stop)
    void waiting.then(resolve, refuse).finally(() => signal.removeEventListener('abort', stop))
  })
}

/** Work on bytes in memory never has to wait. Without pauses no timer could abort it, and no page could repaint. */
const MAX_BUSY_MS = 25

/** Call it between pieces of work. It throws once aborted, and gives a promise to await when a pause is due. */
export type Pacer = () => Promise<void> | undefined

export function createPacer(signal: AbortSignal | undefined): Pacer {
  let pausedAt = Date.now()
  async function pause(): Promise<void> {
    await new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)))
    pausedAt = Date.now()
    stopIfAborted(signal)
  }
  return () => {
    stopIfAborted(signal)
    return Date.now() - pausedAt > MAX_BUSY_MS ? pause() : undefined
  }
}

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms))
