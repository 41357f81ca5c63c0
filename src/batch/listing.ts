// Finds the audio files of a folder tree.
import type { Dirent, Stats } from 'node:fs'
import { opendir, realpath, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { counted } from '../base/describe.js'
import { fail } from '../base/errors.js'
import { stopIfAborted } from '../checks/abort.js'
import type { Warn } from '../checks/warnings.js'
import { codeOf, failSystem } from '../io/platform/node-errors.js'
import { hasAudioExtension, isWithin } from './names.js'
import { realFolder } from './options.js'
import { STATE_FOLDER } from './run-folder.js'

export interface ListingOptions {
  /** A folder to leave out, so that outputs are not taken for inputs. */
  readonly output?: string | undefined
  readonly signal: AbortSignal | undefined
  readonly warn: Warn
}

interface Folder {
  /** Its real path. */
  readonly path: string
  /** Its name, and a slash. Empty for the root. */
  readonly prefix: string
}

type Kind = Pick<Dirent | Stats, 'isFile' | 'isDirectory'>

/** A broken link counts as a file, so that it fails where the user can see it. */
const BROKEN_LINK: Kind = { isFile: () => true, isDirectory: () => false }

/** The sorted names of the audio files under `root`, by extension. Whatever else might hold audio is named in a warning. */
export async function listAudio(root: string, { output, signal, warn }: ListingOptions): Promise<string[]> {
  const top: Folder = { path: await realFolder(root), prefix: '' }
  const excluded = output === undefined ? undefined : await realpath(output).catch(() => undefined)
  const folders = [top]
  /** The root, and each folder outside it that a link leads to. */
  const trees = new Set([top.path])
  const names: string[] = []
  const leftOut = new Map<string, { count: number; first: string }>()

  function leaveOut(reason: string, name: string): void {
    const { count = 0, first = name } = leftOut.get(reason) ?? {}
    leftOut.set(reason, { count: count + 1, first: name < first ? name : first })
  }

  async function addFolder(path: string, name: string, isLink: boolean): Promise<void> {
    const real = isLink ? await realpath(path) : path
    if (real === excluded) return
    const isKnown = isLink
      ? isWithin(real, top.path) || [...trees].some((tree) => isWithin(tree, real))
      : trees.has(real)
    if (isKnown) return leaveOut('that lead to a folder that is searched already', name)
    if (isLink) trees.add(real)
    folders.push({ path: real, prefix: `${name}/` })
  }

  async function search({ path, prefix }: Folder): Promise<void> {
    // Unlike readdir, this does not hold every entry of a large folder at once.
    for await (const entry of await opendir(path, { bufferSize: 1024 })) {
      stopIfAborted(signal)
      const name = prefix + entry.name
      const isLink = entry.isSymbolicLink()
      const kind = isLink ? await stat(join(path, entry.name)).catch(() => BROKEN_LINK) : entry
      if (entry.name.startsWith(STATE_FOLDER) || !(kind.isDirectory() || hasAudioExtension(entry.name))) continue
      if (entry.name.startsWith('.')) leaveOut('that are hidden', name)
      else if (kind.isDirectory()) await addFolder(join(path, entry.name), name, isLink)
      else if (kind.isFile()) names.push(name)
      else leaveOut('that are pipes or devices', name)
    }
  }

  for (const folder of folders) {
    await search(folder).catch((cause) => {
      if (folder === top || codeOf(cause) !== 'EACCES') failSystem('search', folder.path, cause)
      leaveOut('that may not be opened', folder.prefix)
    })
  }
  for (const [reason, { count, first }] of leftOut) {
    warn(
      `the search of '${root}' left out names ${reason}: '${first}'${count > 1 ? ` and ${counted(count - 1, 'other')}` : ''}`,
    )
  }
  if (names.length === 0) {
    fail('ParameterError', `there is no file with an audio extension, such as .wav, under '${root}'; check the path`)
  }
  // Names that are not UTF-8 can come out alike.
  return names.sort().filter((name, i) => name !== names[i - 1])
}
