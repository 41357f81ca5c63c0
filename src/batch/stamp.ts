import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { withSource } from '../base/boundary.js'
import { failSystem } from '../io/platform/node-errors.js'
import type { Stamp } from './outcome.js'

/** Files are looked at this many at a time, since on shared storage each look is a wait. */
export const FILES_AT_ONCE = 128

export async function stampOf(folder: string, name: string): Promise<Stamp> {
  const path = join(folder, name)
  try {
    const { size, mtimeMs } = await stat(path).catch((cause) => failSystem('read', path, cause))
    return { size, modified: Math.floor(mtimeMs) }
  } catch (error) {
    throw withSource(error, path)
  }
}

export const isSameStamp = (a: Stamp, b: Stamp | undefined): boolean => a.size === b?.size && a.modified === b.modified
