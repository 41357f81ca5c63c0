// Stops the work cleanly on a signal or a closed stdout, so that no temporary file is left behind.
import { constants } from 'node:os'
import process from 'node:process'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
/** How long to wait for clean-up after a signal. A read from a stalled disk or pipe may never return. */
const GRACE_MS = 10_000
const CLOSED_PIPE_EXIT = 141

export interface Stopper {
  /** Aborted when the command must stop. Its `reason` is a message for the user. */
  readonly signal: AbortSignal
  /** Ends the command with this exit code, unless a signal or an output error stopped it and sets its own. */
  readonly exit: (code: number) => Promise<void>
}

function flushed(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write('', resolve))
}

export function watchForStop(onOutputError: (message: string) => void): Stopper {
  const controller = new AbortController()
  let received: (typeof SIGNALS)[number] | undefined
  let outputCode: number | undefined

  /** Re-raises the signal, because a shell breaks out of a loop only if the program was killed by it. */
  function die(name: (typeof SIGNALS)[number]): void {
    process.exitCode = 128 + constants.signals[name]
    process.removeAllListeners(name)
    if (process.platform === 'win32') process.exit()
    process.kill(process.pid, name)
  }
  for (const name of SIGNALS) {
    process.on(name, () => {
      received ??= name
      controller.abort(`stopped by ${name}`)
      setTimeout(die, GRACE_MS, name).unref()
    })
  }
  process.stderr.on('error', () => {})
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    if (outputCode !== undefined) return
    process.exitCode = outputCode = code === 'EPIPE' ? CLOSED_PIPE_EXIT : 1
    if (code !== 'EPIPE') onOutputError(`cannot write to standard output: ${message}`)
    controller.abort('stopped, since standard output is closed')
  })

  return {
    signal: controller.signal,
    async exit(code) {
      process.exitCode = outputCode ?? code
      await Promise.all([flushed(process.stdout), flushed(process.stderr)])
      if (received) die(received)
    },
  }
}
