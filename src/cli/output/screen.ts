// All output goes through here, so that control characters are escaped and text never overwrites the progress bar.
import process from 'node:process'
import { printable } from '../../base/printable.js'

const REDRAW_MS = 200
const BAR_WIDTH = 30
const CLEAR_LINE = '\r\x1b[K'

function barOf(progress: Float32Array, columns: number): string {
  const fraction = progress.reduce((sum, part) => sum + part, 0) / progress.length
  const done = progress.reduce((count, part) => count + Math.floor(part), 0)
  const files = progress.length > 1 ? `  ${done} of ${progress.length} files` : ''
  const numbers = ` ${String(Math.floor(100 * fraction)).padStart(3)}%${files}`
  // Leave a margin: a wrapped line cannot be cleared, and Ctrl-C echoes two characters.
  const room = columns - 3
  const width = Math.max(0, Math.min(BAR_WIDTH, room - numbers.length - 2))
  return `[${'#'.repeat(Math.floor(fraction * width)).padEnd(width, '.')}]${numbers}`.slice(0, room)
}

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

  /** Shows a bar while the work lasts, on a terminal only. `progress` has a number from 0 to 1 for each file. */
  async withBar(progress: Float32Array, work: () => Promise<void>): Promise<void> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work()
    const timer = setInterval(() => {
      this.#hasBar = true
      process.stderr.write(CLEAR_LINE + barOf(progress, process.stderr.columns || 80))
    }, REDRAW_MS)
    try {
      await work()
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
