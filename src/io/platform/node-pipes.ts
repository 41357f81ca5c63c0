// Named pipes and devices. A thread that waits on one cannot be stopped, and keeps the process alive. So they are used
// without blocking, and asked again after a pause.
import { closeSync, constants, createReadStream, open, openSync, readSync, statSync, writeSync } from 'node:fs'
import { promisify } from 'node:util'
import { sleep, stopIfAborted, untilAborted } from '../../checks/abort.js'
import { codeOf, failSystem } from './node-errors.js'
import type { OpenFile } from './types.js'

const { O_NONBLOCK = 0, O_RDONLY, O_WRONLY } = constants
const MAX_PAUSE_MS = 10

/** Repeats a system call for as long as it fails with this code. */
async function whenReady<A>(call: () => A, notReady: string, stop: () => void): Promise<A> {
  for (let pauses = 0; ; pauses++) {
    stop()
    try {
      return call()
    } catch (error) {
      if (codeOf(error) !== notReady) throw error
    }
    // The other end of a busy pipe is ready within a turn of the event loop.
    await (pauses < 20 ? new Promise((resolve) => setImmediate(resolve)) : sleep(Math.min(MAX_PAUSE_MS, pauses - 19)))
  }
}

/** Opens a path for reading. Only this call tells a pipe with no writer yet from one whose writer has left, so it blocks. */
export async function openToRead(path: string, signal: AbortSignal | undefined): Promise<number> {
  const opening = promisify(open)(path, 'r')
  try {
    return await untilAborted(opening, signal)
  } catch (error) {
    if (!signal?.aborted) throw error
    let isWaiting = true
    void opening
      .then(closeSync)
      .catch(() => {})
      .finally(() => (isWaiting = false))
    void wake(path, () => isWaiting)
    throw error
  }
}

/** Frees the thread that waits for a writer, by being one for a moment. */
async function wake(path: string, isWaiting: () => boolean): Promise<void> {
  for (let tries = 0; tries < 100; tries++) {
    await sleep(MAX_PAUSE_MS)
    if (!isWaiting()) return
    try {
      if (statSync(path).isFIFO()) closeSync(openSync(path, O_WRONLY | O_NONBLOCK))
    } catch {
      // The reader may not have reached the pipe yet.
    }
  }
}

/** Takes over an open pipe or device. */
export function pipeToRead(blocking: number, path: string, signal: AbortSignal | undefined): OpenFile {
  const descriptor = openSync(path, O_RDONLY | O_NONBLOCK)
  closeSync(blocking)
  let isClosed = false
  function stop(): void {
    stopIfAborted(signal)
    if (isClosed) throw new Error('it is closed already')
  }
  return {
    size: undefined,
    readNow: () => undefined,
    read: (target) =>
      whenReady(() => readSync(descriptor, target, 0, target.length, null), 'EAGAIN', stop).catch((cause) =>
        failSystem('read', path, cause),
      ),
    close() {
      if (!isClosed) closeSync(descriptor)
      isClosed = true
      return Promise.resolve()
    },
  }
}

/** Waits for the pipe to have a reader, and copies a file into it. */
export async function copyToPipe(from: string, pipe: string, signal: AbortSignal | undefined): Promise<void> {
  const stop = (): void => stopIfAborted(signal)
  const noReader = statSync(pipe).isFIFO() ? 'ENXIO' : ''
  const descriptor = await whenReady(() => openSync(pipe, O_WRONLY | O_NONBLOCK), noReader, stop)
  try {
    for await (const bytes of createReadStream(from) as AsyncIterable<Uint8Array>) {
      for (let done = 0; done < bytes.length;)
        done += await whenReady(() => writeSync(descriptor, bytes, done), 'EAGAIN', stop)
    }
  } finally {
    closeSync(descriptor)
  }
}
