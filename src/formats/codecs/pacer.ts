import { stopIfAborted } from '../../checks/abort.js'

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
