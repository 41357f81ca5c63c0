import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { withSource } from '../base/boundary.js'
import { fail } from '../base/errors.js'
import { failSystem } from '../io/platform/node-errors.js'
import type { Stamp } from './outcome.js'

/** Files are looked at this many at a time, since on shared storage each look is a wait. */
export const FILES_AT_ONCE = 128

export async function stampOf(folder: string, name: string): Promise<Stamp> {
  const path = join(folder, name)
  function failure(cause: unknown): never {
    if (!name.includes('\ufffd')) return failSystem('read', path, cause)
    return fail('IoError', `cannot read '${path}', whose name is not UTF-8; rename it`, cause)
  }
  try {
    const { size, mtimeMs } = await stat(path).catch(failure)
    return { size, modified: Math.floor(mtimeMs) }
  } catch (error) {
    throw withSource(error, path)
  }
}

export const isSameStamp = (a: Stamp, b: Stamp | undefined): boolean => a.size === b?.size && a.modified === b.modified

/** A few of a folder's files, by which another machine can tell whether it has the same folder. */
export type Landmarks = readonly (readonly [name: string, stamp: Stamp])[]

const LANDMARK_COUNT = 8

export async function landmarksOf(folder: string, names: readonly string[]): Promise<Landmarks> {
  const indices = Array.from(
    { length: LANDMARK_COUNT },
    (_, i) => Math.ceil(((i + 1) * names.length) / LANDMARK_COUNT) - 1,
  )
  const stamps = await Promise.allSettled(
    indices.map(async (i) => [names[i], await stampOf(folder, names[i])] as const),
  )
  return stamps.flatMap((found) => (found.status === 'fulfilled' ? [found.value] : []))
}

/** One is enough, since the others may have changed in the meantime. */
export async function hasLandmarks(folder: string, landmarks: Landmarks): Promise<boolean> {
  for (const [name, stamp] of landmarks) {
    if (isSameStamp(stamp, await stampOf(folder, name).catch(() => undefined))) return true
  }
  return landmarks.length === 0
}
