import { fstatSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { isAbsolute, resolve, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { failSystem } from './node-errors.js'
import type { OpenFile } from './types.js'

export { createAtomicFile } from './node-atomic-file.js'
export { createTemporaryFile } from './node-temporary.js'

export function resolvePath(location: string | URL): string {
  if (typeof location !== 'string') return fileURLToPath(location.href)
  if (sep !== '/') return resolve(location)
  // resolve() would fold `link/..` away, which the system does not.
  return isAbsolute(location) ? location : `${process.cwd()}/${location}`
}

export async function openFile(path: string): Promise<OpenFile> {
  const failure = (cause: unknown): never => failSystem('read', path, cause)
  const handle = await open(path, 'r').catch(failure)
  const close = (): Promise<void> => handle.close().catch(() => {})
  try {
    // The file is open, so this waits for no disk, and it saves a trip to the thread pool.
    const stats = fstatSync(handle.fd)
    return {
      size: stats.isFile() ? stats.size : undefined,
      read: async (target, position) =>
        (await handle.read(target, 0, target.length, position).catch(failure)).bytesRead,
      close,
    }
  } catch (cause) {
    await close()
    return failure(cause)
  }
}
