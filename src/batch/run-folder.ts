// A run keeps its drafts in a folder of its own, OUTPUT/.audio-samples/ID/, which is also its lock on OUTPUT.
// Every file reaches the output by a rename out of that folder. So once a later run has removed it, whatever is left
// of the earlier one, on any machine, can write nothing more.
import { createHash, randomBytes } from 'node:crypto'
import { readlinkSync, writeFileSync } from 'node:fs'
import { mkdir, readdir, readFile, rename, rm, rmdir } from 'node:fs/promises'
import { hostname } from 'node:os'
import { join } from 'node:path'
import process from 'node:process'
import { AudioError, fail } from '../base/errors.js'
import { sleep, stopIfAborted } from '../checks/abort.js'
import { codeOf, failSystem } from '../io/platform/node-errors.js'

export interface RunFolder {
  readonly id: string
  readonly path: string
  /** The runs that were killed here, and that this one took over from. */
  readonly deadRuns: readonly string[]
  release(): Promise<void>
}

export const STATE_FOLDER = '.audio-samples'
const HEARTBEAT_FILE = 'heartbeat'
const HEARTBEAT_MS = 500
/** A run whose process we cannot see counts as dead after this long without a heartbeat. */
const SILENCE_MS = 10_000
const MAX_ATTEMPTS = 5
const RUN_ID = /^([\da-f]{8})-(\d+)-[\da-f]{12}$/

/** Equal for processes that can see each other's ids. Containers may share a host name and not their processes. */
function machineId(): string {
  const hash = createHash('sha256').update(hostname())
  try {
    hash.update(readlinkSync('/proc/self/ns/pid'))
  } catch {
    // Only Linux has it.
  }
  return hash.digest('hex').slice(0, 8)
}

function hasExited(id: string): boolean {
  const [, machine, pid] = RUN_ID.exec(id) ?? []
  try {
    if (machine === machineId()) process.kill(Number(pid), 0)
    return false
  } catch (error) {
    return codeOf(error) === 'ESRCH'
  }
}

export const runFolderOf = (output: string, id: string): string => join(output, STATE_FOLDER, id)

/** The run that holds the output folder, or held it when it was killed. */
export async function holderOf(output: string): Promise<string | undefined> {
  const names = await readdir(join(output, STATE_FOLDER)).catch(() => [])
  return names.find((name) => RUN_ID.test(name))
}

/** Watches the heartbeat for a change, since the clocks of two machines may disagree. */
async function isAlive(output: string, id: string, signal: AbortSignal | undefined): Promise<boolean> {
  const readBeat = (): Promise<string | undefined> =>
    readFile(join(runFolderOf(output, id), HEARTBEAT_FILE), 'utf8').catch(() => undefined)
  const first = await readBeat()
  for (const deadline = Date.now() + SILENCE_MS; Date.now() < deadline && !hasExited(id); await sleep(100)) {
    stopIfAborted(signal)
    const beat = await readBeat()
    if (beat === undefined) return false
    if (beat !== first) return true
  }
  return false
}

async function removeRun(output: string, id: string): Promise<void> {
  await rm(runFolderOf(output, id), { recursive: true, force: true, maxRetries: 10 })
  // This fails, as it should, if another run has moved in.
  await rmdir(join(output, STATE_FOLDER)).catch(() => {})
}

/** The lock is taken by renaming a folder to the state folder's name, which fails while another run's is in there. */
async function tryToLock(output: string, id: string): Promise<void> {
  const draft = join(output, `${STATE_FOLDER}-${id}`)
  try {
    await mkdir(join(draft, id), { recursive: true })
    writeFileSync(join(draft, id, HEARTBEAT_FILE), '0')
    await rename(draft, join(output, STATE_FOLDER))
  } finally {
    await rm(draft, { recursive: true, force: true })
  }
}

/** Gives the ids of the dead runs that it cleared away. */
async function lock(output: string, id: string, signal: AbortSignal | undefined): Promise<string[]> {
  const deadRuns: string[] = []
  for (let attempt = 1; ; attempt++) {
    try {
      await tryToLock(output, id)
      return deadRuns
    } catch (cause) {
      if (attempt === MAX_ATTEMPTS) throw cause
    }
    const holder = await holderOf(output)
    if (holder !== undefined && (await isAlive(output, holder, signal))) {
      fail('IoError', `another run is writing to '${output}'; wait for it, stop it, or choose another output folder`)
    }
    if (holder !== undefined) deadRuns.push(holder)
    await removeRun(output, holder ?? id)
  }
}

/** `onLost` is called if the folder disappears, as when this process was paused and another run took over. */
export async function takeRunFolder(
  output: string,
  signal: AbortSignal | undefined,
  onLost: (error: AudioError) => void,
): Promise<RunFolder> {
  const id = `${machineId()}-${process.pid}-${randomBytes(6).toString('hex')}`
  const deadRuns = await lock(output, id, signal).catch((cause) => failSystem('write to', output, cause))
  const path = runFolderOf(output, id)
  const heartbeat = setInterval(() => {
    try {
      writeFileSync(join(path, HEARTBEAT_FILE), String(Date.now()), { flag: 'r+' })
    } catch (cause) {
      if (codeOf(cause) !== 'ENOENT') return
      onLost(new AudioError('IoError', `'${output}' was removed, or another run took it over; run again to finish`))
    }
  }, HEARTBEAT_MS)
  return {
    id,
    path,
    deadRuns,
    async release() {
      clearInterval(heartbeat)
      // The next run clears away whatever cannot be removed now.
      await removeRun(output, id).catch(() => {})
    },
  }
}
