// What a run and its workers agree on. A run announces itself with a file in its own folder, and has two BullMQ queues
// named after it. So a worker sees only the run that writes to its own output folder, and Redis carries only names of
// files and their outcomes.
import { readFile, rename, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { failSystem } from '../../io/platform/node-errors.js'
import { isInputName } from '../names.js'
import type { FileJob } from '../outcome.js'
import type { Landmarks } from '../stamp.js'

export interface Announcement {
  /** Changes when a run and a worker of different releases could misunderstand each other. */
  readonly protocol: number
  readonly fingerprint: string
  readonly landmarks: Landmarks
  readonly timeout: number | undefined
}

/**
 * Files go out in groups, since short ones would otherwise wait on Redis. A group that its workers keep dying on is
 * split into suspects, which each worker takes one at a time, so that only the file at fault fails.
 */
export const QUEUE_KINDS = ['groups', 'suspects'] as const
export type QueueKind = (typeof QUEUE_KINDS)[number]

export const PROTOCOL = 1
export const MAX_GROUP_FILES = 16
const ANNOUNCEMENT_FILE = 'announcement.json'

export const queueName = (runId: string, kind: QueueKind): string => `audio-samples-${runId}-${kind}`

export async function announce(runFolder: string, announcement: Announcement): Promise<void> {
  const path = join(runFolder, ANNOUNCEMENT_FILE)
  await writeFile(`${path}.tmp`, JSON.stringify(announcement))
    .then(() => rename(`${path}.tmp`, path))
    .catch((cause) => failSystem('write', path, cause))
}

export async function readAnnouncement(runFolder: string): Promise<Announcement | undefined> {
  try {
    return JSON.parse(await readFile(join(runFolder, ANNOUNCEMENT_FILE), 'utf8')) as Announcement
  } catch {
    return undefined
  }
}

/** A job's data is a list of files. Anyone who can reach Redis could have written it. */
export function isGroup(data: unknown): data is readonly FileJob[] {
  const isFile = (file: Partial<FileJob> | null): boolean =>
    isInputName(file?.name) && typeof file.hasRival === 'boolean'
  return Array.isArray(data) && data.length <= MAX_GROUP_FILES && data.every(isFile)
}
