import { closeSync, fstatSync, read, readSync } from 'node:fs'
import { isAbsolute, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { failSystem } from './node-errors.js'
import { openToRead, pipeToRead } from './node-pipes.js'
import type { OpenFile } from './types.js'

export { createAtomicFile } from './node-atomic-file.js'
export { createTemporaryFile } from './node-temporary.js'

// A thread-pool round trip costs more than copying a block from the page cache. So small reads are synchronous for as
// long as they are fast, with a regular asynchronous read to let the event loop run.
const MAX_DIRECT_BYTES = 1 << 20
const SLOW_READ_MS = 1
const MAX_BLOCKING_MS = 8

export function resolvePath(location: string | URL): string {
  if (typeof location !== 'string') return fileURLToPath(location.href)
  if (sep !== '/') return resolve(location)
  // resolve() would collapse `link/..`, where the operating system follows the link.
  return isAbsolute(location) ? location : `${process.cwd()}/${location}`
}

const readInPool = promisify(read)

function fileOf(descriptor: number, size: number | undefined, path: string): OpenFile {
  const failure = (cause: unknown): never => failSystem('read', path, cause)
  let pending: Promise<unknown> | undefined
  let closing: Promise<void> | undefined
  let directUntil = performance.now() + MAX_BLOCKING_MS

  function readNow(target: Uint8Array, position: number | null): number | undefined {
    if (closing) failure(new Error('it is closed already'))
    const start = performance.now()
    if (size === undefined || target.length > MAX_DIRECT_BYTES || start > directUntil) return undefined
    try {
      return readSync(descriptor, target, 0, target.length, position)
    } catch (cause) {
      return failure(cause)
    } finally {
      if (performance.now() - start > SLOW_READ_MS) directUntil = 0
    }
  }

  async function readLater(target: Uint8Array, position: number | null): Promise<number> {
    const start = performance.now()
    const reading = readInPool(descriptor, target, 0, target.length, position)
    pending = reading.catch(() => {})
    const { bytesRead } = await reading.catch(failure)
    if (performance.now() - start <= SLOW_READ_MS) directUntil = performance.now() + MAX_BLOCKING_MS
    return bytesRead
  }

  async function close(): Promise<void> {
    // The descriptor's number may be given to another file at once, so no read may still be using it.
    await pending
    closeSync(descriptor)
  }

  return {
    size,
    readNow,
    read: async (target, position) => readNow(target, position) ?? readLater(target, position),
    close: () => (closing ??= close().catch(() => {})),
  }
}

export async function openFile(path: string, signal?: AbortSignal): Promise<OpenFile> {
  const failure = (cause: unknown): never => failSystem('read', path, cause)
  const descriptor = await openToRead(path, signal).catch(failure)
  try {
    const stats = fstatSync(descriptor)
    // Windows has no reads that do not block.
    if (!stats.isFile() && process.platform !== 'win32') return pipeToRead(descriptor, path, signal)
    return fileOf(descriptor, stats.isFile() ? stats.size : undefined, path)
  } catch (cause) {
    closeSync(descriptor)
    return failure(cause)
  }
}
