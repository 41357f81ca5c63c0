import { rmSync } from 'node:fs'
import { appendFile, mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { failSystem } from './node-errors.js'
import type { TemporaryFile } from './types.js'

const leftovers = new Set<string>()

function removeLeftovers(): void {
  for (const path of leftovers) {
    try {
      rmSync(path, { recursive: true, force: true })
    } catch {
      // The process is exiting, so the error cannot be reported.
    }
  }
}

export function removeOnExit(path: string): void {
  if (leftovers.size === 0) process.on('exit', removeLeftovers)
  leftovers.add(path)
}

export function keepOnExit(path: string): void {
  if (leftovers.delete(path) && leftovers.size === 0) process.off('exit', removeLeftovers)
}

export async function removeNow(path: string): Promise<void> {
  await rm(path, { recursive: true, force: true }).catch(() => {})
  keepOnExit(path)
}

export async function createTemporaryFile(name: string): Promise<TemporaryFile> {
  const failure = (cause: unknown): never => failSystem('write a temporary file in', tmpdir(), cause)
  const folder = await mkdtemp(join(tmpdir(), 'audio-samples-')).catch(failure)
  removeOnExit(folder)
  const path = join(folder, basename(name))
  await writeFile(path, '').catch(async (cause: unknown) => {
    await removeNow(folder)
    failure(cause)
  })
  return { path, append: (bytes) => appendFile(path, bytes).catch(failure), remove: () => removeNow(folder) }
}
