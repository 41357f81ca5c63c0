// Writes the manifest: a line as each file ends, so that a kill loses nothing, and all of them in order at the end.
// Only each line's place in the file is held in memory.
import { closeSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { createPacer } from '../../checks/abort.js'
import { renameWhenFree, unlessUnsupported } from '../../io/platform/node-atomic-file.js'
import { failSystem } from '../../io/platform/node-errors.js'
import { MANIFEST_NAME } from '../names.js'
import type { ManifestEntry } from './entry.js'

const COPY_BYTES = 1 << 20

/** Inputs are known by their index in the sorted list of names. */
export class Journal {
  readonly #path: string
  readonly #runFolder: string
  readonly #starts: Float64Array
  readonly #lengths: Uint32Array
  readonly #file: number
  #size = 0
  #isClosed = false

  /** It begins as a draft, and leaves the old manifest in place until `publish`. */
  constructor(output: string, runFolder: string, count: number) {
    this.#path = join(output, MANIFEST_NAME)
    this.#runFolder = runFolder
    this.#starts = new Float64Array(count)
    this.#lengths = new Uint32Array(count)
    this.#file = this.#writing(() => openSync(join(runFolder, 'journal.tmp'), 'w+'))
  }

  has(index: number): boolean {
    return this.#lengths[index] > 0
  }

  get(index: number): ManifestEntry {
    return JSON.parse(this.#lineOf(index).toString()) as ManifestEntry
  }

  /** A later entry for the same input takes the place of the earlier one. */
  set(index: number, entry: ManifestEntry): void {
    const line = Buffer.from(`${JSON.stringify(entry)}\n`)
    this.#write(this.#file, line, this.#size)
    this.#starts[index] = this.#size
    this.#lengths[index] = line.length
    this.#size += line.length
  }

  publish(): Promise<void> {
    return this.#replaceManifest(this.#file, 'journal.tmp')
  }

  /** Replaces the manifest with a sorted copy, and closes it. */
  async finish(): Promise<void> {
    const sorted = this.#writing(() => openSync(join(this.#runFolder, 'sorted.tmp'), 'w'))
    try {
      const pace = createPacer(undefined)
      for (let index = 0, size = 0; index < this.#lengths.length; await pace()) {
        const lines: Buffer[] = []
        for (let bytes = 0; bytes < COPY_BYTES && index < this.#lengths.length; bytes += this.#lengths[index++]) {
          if (this.has(index)) lines.push(this.#lineOf(index))
        }
        size += this.#write(sorted, Buffer.concat(lines), size)
      }
      // Windows does not replace a file that is open.
      this.close()
      await this.#replaceManifest(sorted, 'sorted.tmp')
    } finally {
      closeSync(sorted)
    }
  }

  /** May be called twice. */
  close(): void {
    if (!this.#isClosed) closeSync(this.#file)
    this.#isClosed = true
  }

  #lineOf(index: number): Buffer {
    const line = Buffer.alloc(this.#lengths[index])
    this.#writing(() => readSync(this.#file, line, 0, line.length, this.#starts[index]))
    return line
  }

  #write(file: number, bytes: Buffer, position: number): number {
    for (let done = 0; done < bytes.length;) {
      done += this.#writing(() => writeSync(file, bytes, done, bytes.length - done, position + done))
    }
    return bytes.length
  }

  async #replaceManifest(file: number, draft: string): Promise<void> {
    this.#writing(() => {
      try {
        fsyncSync(file)
      } catch (error) {
        unlessUnsupported(error)
      }
    })
    await renameWhenFree(join(this.#runFolder, draft), this.#path).catch((cause) =>
      failSystem('write', this.#path, cause),
    )
  }

  #writing<A>(job: () => A): A {
    try {
      return job()
    } catch (cause) {
      return failSystem('write', this.#path, cause)
    }
  }
}
