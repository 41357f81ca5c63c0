import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { toAudioError, withSource } from '../../base/boundary.js'
import { fail } from '../../base/errors.js'
import { failSystem } from '../../io/platform/node-errors.js'
import { MANIFEST_NAME } from '../names.js'
import { checkPath } from '../options.js'
import { parseEntry, type ManifestEntry } from './entry.js'

/** A line that is not JSON. */
export interface DamagedLine {
  readonly damagedAt: string
}

/** The lines of a file, without their ends. The last is what follows the last line end, and so is usually empty. */
async function* linesOf(path: string): AsyncGenerator<{ text: string; isLast: boolean }> {
  let rest = ''
  try {
    for await (const piece of createReadStream(path, 'utf8')) {
      const lines = (piece as string).split('\n')
      lines[0] = rest + lines[0]
      rest = lines.pop() ?? ''
      for (const text of lines) yield { text, isLast: false }
    }
  } catch (cause) {
    failSystem('read', path, cause)
  }
  yield { text: rest, isLast: true }
}

/** Passes over blank lines, and over a last line that a run was still writing. */
export async function* manifestLines(path: string): AsyncGenerator<ManifestEntry | DamagedLine> {
  let number = 0
  const place = (): string => `line ${number} of '${path}'`
  for await (const line of linesOf(path)) {
    number++
    // This also removes the byte-order mark and the carriage return that an editor may add.
    const text = line.text.trim()
    const entry = text === '' ? undefined : parseEntry(text, place)
    if (entry) yield entry
    else if (text !== '' && !(line.isLast && text.startsWith('{'))) yield { damagedAt: place() }
  }
}

/**
 * The entries of `manifest.jsonl` in an output folder, one at a time, so it may be of any size. They are sorted by
 * name once a run has ended. During a run, or after it was killed, they are the files finished so far.
 *
 * @throws From the iteration: `IoError` if there is no manifest, `FormatError` at a damaged line, and
 * `UnsupportedError` for a manifest of a later version.
 * @example
 * ```ts no-run
 * import { readManifest } from 'audio-samples/batch'
 *
 * for await (const { name, error } of readManifest('features')) {
 *   if (error) console.log(name, error.message)
 * }
 * ```
 */
export async function* readManifest(folder: string | URL): AsyncIterable<ManifestEntry> {
  let path: string | undefined
  try {
    path = join(await checkPath('folder', folder), MANIFEST_NAME)
    for await (const line of manifestLines(path)) {
      if ('damagedAt' in line) fail('FormatError', `${line.damagedAt} is not JSON; run the batch again to repair it`)
      yield line
    }
  } catch (error) {
    throw toAudioError('readManifest', withSource(error, path), 'IoError')
  }
}
