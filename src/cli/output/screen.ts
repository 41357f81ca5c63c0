// All output goes through here, so that control characters are escaped and text never overwrites the progress bar.
import process from 'node:process'
import { printable } from '../../base/printable.js'
import { barOf, type Standing } from './bar.js'

const REDRAW_MS = 200
const CLEAR_LINE = '\r\x1b[K'

export class Screen {
  /** Where results go: standard error, if standard output carries audio. */
  results: NodeJS.WriteStream = process.stdout
  #hasBar = false

  print(lines: readonly string[]): void {
    this.#clearBar()
    this.results.write(lines.map((line) => `${printable(line)}\n`).join(''))
  }

  complain(message: string): void {
    this.#clearBar()
    process.stderr.write(`audio-samples: ${printable(message)}\n`)
  }

  /** Shows a bar while the work lasts, on a terminal only. `standing` gives nothing until the files are counted. */
  async withBar<A>(standing: () => Standing | undefined, work: () => Promise<A>): Promise<A> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work()
    // The rate counts from the first drawing, so skipped files do not raise it.
    let first: { worked: number; time: number } | undefined
    const timer = setInterval(() => {
      const now = standing()
      if (!now) return
      first ??= { worked: now.worked, time: Date.now() }
      const filesPerSecond = (1000 * (now.worked - first.worked)) / (Date.now() - first.time)
      this.#hasBar = true
      process.stderr.write(CLEAR_LINE + barOf(now, filesPerSecond, process.stderr.columns || 80))
    }, REDRAW_MS)
    try {
      return await work()
    } finally {
      clearInterval(timer)
      this.#clearBar()
    }
  }

  #clearBar(): void {
    if (this.#hasBar) process.stderr.write(CLEAR_LINE)
    this.#hasBar = false
  }
}
