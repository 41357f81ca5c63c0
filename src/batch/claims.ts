// Keeps two inputs from sharing an output, as `a.wav` and `a.flac` would with `.npy`, or `a.wav` with `-1.wav` and
// `a-1.wav` with `.wav`. Inputs whose names allow that are rivals, and claim each output before they write it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { AudioError } from '../base/errors.js'
import { codeOf, failSystem } from '../io/platform/node-errors.js'
import { indexInSorted, stemOf } from './names.js'

/** What a suffix begins with. If it could be a digit, `clip1` would be a rival of `clip10`, and so on through a corpus. */
export const PUNCTUATION = /[^\p{L}\p{N}\p{M}]/gu

/** Some file systems ignore case, and the way an accent is encoded. */
const foldedStemOf = (name: string): string => stemOf(name).normalize().toLowerCase()

/** FNV-1a, in 32 bits, of `text` from `start` to `end`. It goes on from `hash`, which is that of the text before. */
function hashOf(text: string, start = 0, end = text.length, hash = 0x811c9dc5): number {
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193) >>> 0
  return hash
}

/**
 * A 1 for each name that has a rival: one with the same stem, or whose stem is the other's plus a suffix. Stems are
 * compared by hash, to save memory. A name that is marked by chance only makes claims that nobody contests.
 */
export function findRivals(names: readonly string[]): Uint8Array {
  const hashes = Uint32Array.from(names, (name) => hashOf(foldedStemOf(name)))
  const sorted = hashes.toSorted()
  const contested = new Set(sorted.filter((hash, i) => hash === sorted[i - 1]))
  names.forEach((name, index) => {
    const stem = foldedStemOf(name)
    let start = 0
    let hash: number | undefined
    for (const { index: end } of stem.matchAll(PUNCTUATION)) {
      hash = hashOf(stem, start, end, hash)
      start = end
      if (indexInSorted(sorted, hash) >= 0) contested.add(hash).add(hashes[index])
    }
  })
  return Uint8Array.from(names, (_, index) => Number(contested.has(hashes[index])))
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
