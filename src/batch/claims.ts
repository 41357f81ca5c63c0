// Keeps two inputs from sharing an output, as `a.wav` and `a.flac` would with `.npy`, or `a.wav` with `-1.wav` and
// `a-1.wav` with `.wav`. Inputs whose names allow that are rivals, and claim each output before they write it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { AudioError } from '../base/errors.js'
import { codeOf, failSystem } from '../io/platform/node-errors.js'
import { stemOf } from './names.js'

/** What a suffix begins with. If it could be a digit, `clip1` would be a rival of `clip10`, and so on through a corpus. */
export const PUNCTUATION = /[^\p{L}\p{N}\p{M}]/gu

/** Some file systems ignore case, and the way an accent is encoded. */
const foldedStemOf = (name: string): string => stemOf(name).normalize().toLowerCase()

/** A 1 for each name that has a rival: one with the same stem, or whose stem is the other's plus a suffix. */
export function findRivals(names: readonly string[]): Uint8Array {
  const hasRival = new Uint8Array(names.length)
  const stems = new Map<string, number>()
  function markWith(stem: string, index: number): boolean {
    const other = stems.get(stem)
    if (other !== undefined) hasRival[index] = hasRival[other] = 1
    return other !== undefined
  }
  names.forEach((name, index) => {
    const stem = foldedStemOf(name)
    if (!markWith(stem, index)) stems.set(stem, index)
  })
  for (const [stem, index] of stems) {
    for (const { index: end } of stem.matchAll(PUNCTUATION)) markWith(stem.slice(0, end), index)
  }
  return hasRival
}

export function clashError(output: string, rivals: readonly string[]): AudioError {
  const problem = `${rivals.map((name) => `'${name}'`).join(' and ')} would share the output '${output}'`
  return new AudioError('ParameterError', `${problem}; rename one, or save them with different suffixes`, {
    operation: 'save',
  })
}

/** A claim is a file with the output's name, so that the file system decides which names are the same. */
const claimPath = (runFolder: string, output: string): string => join(runFolder, 'claims', output)

/** Claims `output` for the input `name` unless it is taken, and gives the name of the input that has it. */
export function claim(runFolder: string, output: string, name: string): string {
  const path = claimPath(runFolder, output)
  try {
    makeFolders(runFolder, dirname(path))
    writeFileSync(path, name, { flag: 'wx' })
    return name
  } catch (cause) {
    return codeOf(cause) === 'EEXIST' ? readFileSync(path, 'utf8') : failSystem('write', path, cause)
  }
}

/** Unlike a recursive mkdir, this never brings back a run's folder that was removed. */
function makeFolders(runFolder: string, path: string): void {
  if (path.length <= runFolder.length) return
  makeFolders(runFolder, dirname(path))
  try {
    mkdirSync(path)
  } catch (cause) {
    if (codeOf(cause) !== 'EEXIST') throw cause
  }
}
