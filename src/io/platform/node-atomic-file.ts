import { constants, type Stats } from 'node:fs'
import { access, lstat, open, readlink, realpath, rename, stat, type FileHandle } from 'node:fs/promises'
import { dirname, isAbsolute, sep } from 'node:path'
import { sleep, stopIfAborted } from '../../checks/abort.js'
import { codeOf, failSystem } from './node-errors.js'
import { copyToPipe } from './node-pipes.js'
import { createTemporaryFile, keepOnExit, removeNow, removeOnExit } from './node-temporary.js'
import type { AtomicFile, AtomicFileOptions } from './types.js'

interface Draft {
  readonly handle: FileHandle
  readonly replacesFile: boolean
  readonly publish: () => Promise<void>
  readonly remove: () => Promise<void>
}

/** The pauses double up to this, and so add up to about 2.5 s. */
const MAX_RENAME_PAUSE_MS = 1280

let drafts = 0

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error
  return undefined
}

/** Resolves symbolic links, and returns the path to write and the stats of any file already there. */
async function locate(path: string): Promise<{ target: string; old: Stats | undefined }> {
  const entry = await lstat(path).catch(unlessMissing)
  if (!entry?.isSymbolicLink()) return { target: path, old: entry }
  const old = await stat(path).catch(unlessMissing)
  if (old) return { target: old.isFile() ? await realpath(path) : path, old }
  const link = await readlink(path)
  return locate(isAbsolute(link) ? link : dirname(path) + sep + link)
}

async function openBeside(target: string, mode: number): Promise<{ path: string; handle: FileHandle }> {
  for (;;) {
    const path = `${dirname(target)}${sep}.audio-samples-${process.pid}-${Date.now().toString(36)}-${drafts++}.tmp`
    try {
      return { path, handle: await open(path, 'wx', mode) }
    } catch (error) {
      // The name may be taken, since worker threads share a process id. If so, try the next.
      if (codeOf(error) !== 'EEXIST') throw error
    }
  }
}

/** Some network and virtual file systems cannot flush. */
export function unlessUnsupported(error: unknown): void {
  if (!['EINVAL', 'ENOTSUP', 'ENOSYS'].includes(codeOf(error) ?? '')) throw error
}

/** On Windows a rename fails while another program, often a virus scanner, has either file open. That rarely lasts. */
export async function renameWhenFree(from: string, to: string, signal?: AbortSignal): Promise<void> {
  for (let pauseMs = 10; ; pauseMs *= 2) {
    try {
      return await rename(from, to)
    } catch (error) {
      if (pauseMs > MAX_RENAME_PAUSE_MS || !['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '')) throw error
    }
    await sleep(pauseMs)
    stopIfAborted(signal)
  }
}

async function draftBeside(target: string, old: Stats | undefined, signal?: AbortSignal): Promise<Draft> {
  // A rename would get round the old file's write protection.
  if (old) await access(target, constants.W_OK)
  const { path, handle } = await openBeside(target, old ? old.mode & 0o777 : 0o666)
  removeOnExit(path)
  if (old) {
    // Best effort: not every user may change a file's owner, and not every file system has modes.
    await handle.chown(old.uid, old.gid).catch(() => {})
    await handle.chmod(old.mode & 0o7777).catch(() => {})
  }
  return {
    handle,
    replacesFile: old !== undefined,
    publish: () => renameWhenFree(path, target, signal).then(() => keepOnExit(path)),
    remove: () => removeNow(path),
  }
}

/** A pipe or a device can be neither replaced nor patched, so it gets a copy of the finished file. */
async function draftElsewhere(target: string, signal?: AbortSignal): Promise<Draft> {
  const file = await createTemporaryFile('draft')
  const remove = (): Promise<void> => file.remove()
  const publish = (): Promise<void> => copyToPipe(file.path, target, signal).then(remove)
  return { handle: await open(file.path, 'r+'), replacesFile: false, publish, remove }
}

async function startDraft(path: string, signal?: AbortSignal): Promise<Draft> {
  const { target, old } = await locate(path)
  if (old?.isDirectory()) throw Object.assign(new Error('EISDIR'), { code: 'EISDIR' })
  return old && !old.isFile() ? draftElsewhere(target, signal) : draftBeside(target, old, signal)
}

export async function createAtomicFile(
  path: string,
  { signal, flush = true }: AtomicFileOptions = {},
): Promise<AtomicFile> {
  const failure = (cause: unknown): never => failSystem('write', path, cause)
  const { handle, replacesFile, publish, remove } = await startDraft(path, signal).catch(failure)
  async function discard(): Promise<void> {
    await handle.close().catch(() => {})
    await remove()
  }
  return {
    async write(bytes, position) {
      for (let done = 0; done < bytes.length;) {
        done += (await handle.write(bytes, done, bytes.length - done, position + done).catch(failure)).bytesWritten
      }
    },
    async commit() {
      try {
        // Without this, a power failure could leave an empty file under the name of the old one.
        if (flush && replacesFile) await handle.sync().catch(unlessUnsupported)
        await handle.close()
        await publish()
      } catch (cause) {
        await discard()
        failure(cause)
      }
    },
    discard,
  }
}
