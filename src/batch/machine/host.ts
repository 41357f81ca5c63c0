// The host's program. Its argument is the number of threads.
import process from 'node:process'
import { failedOutcome } from '../outcome.js'
import { startPool } from '../pool.js'
import { gathering, type FromHost, type Reply, type Request, type Started, type ToHost } from './messages.js'
import { threadError, timeoutError } from './task-errors.js'

/** How long a task has to obey its signal after the timeout, before its thread is ended. */
const GRACE_MS = 1000

const stopper = new AbortController()
const onStarted = new Map<number, () => void>()
const starting = startPool<Request, Reply>({
  // This file is built into the same folder.
  module: new URL('batch-thread.js', import.meta.url),
  threads: Number(process.argv[2]),
  signal: stopper.signal,
  onMessage: (message) => onStarted.get((message as Started | undefined)?.started ?? -1)?.(),
})

async function answer(request: Request): Promise<Reply> {
  const { timeout, task } = request.setup
  const killer = timeout === undefined ? undefined : new AbortController()
  let timer: NodeJS.Timeout | undefined
  if (timeout !== undefined) {
    onStarted.set(request.id, () => (timer = setTimeout(() => killer?.abort(), 1000 * timeout + GRACE_MS)))
  }
  try {
    return await (await starting).run(request, killer?.signal)
  } catch (thrown) {
    if (timeout !== undefined && killer?.signal.aborted) {
      return { kind: 'outcome', outcome: failedOutcome(timeoutError(timeout)) }
    }
    return { kind: 'crash', error: threadError(thrown, task).toJSON() }
  } finally {
    onStarted.delete(request.id)
    clearTimeout(timer)
  }
}

/** `process.exit` would wait for a thread that is stuck in a system call. */
const die = (): void => void process.kill(process.pid, 'SIGKILL')

const send = gathering<FromHost>((replies) => process.send?.(replies))
process.on('message', (message: ToHost) => {
  if (message === 'stop') return stopper.abort()
  const { setup, requests } = message
  for (const { id, file } of requests) void answer({ id, file, setup }).then((reply) => send({ id, reply }))
})
process.on('disconnect', die)
process.on('error', die)
if (!process.connected) die()
// Ctrl-C reaches every process of the terminal. The parent decides what happens.
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => {})
