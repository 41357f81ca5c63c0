// Starts a host, and talks to it.
import { fork } from 'node:child_process'
import { createRequire } from 'node:module'
import process from 'node:process'
import type { FileJob } from '../outcome.js'
import { gathering, type FromHost, type Reply, type Request, type TaskSetup, type ToHost } from './messages.js'
import { processError } from './task-errors.js'

export interface Host {
  readonly hasEnded: boolean
  /** Never rejects. */
  ask(file: FileJob | undefined): Promise<Reply>
  /** Aborts the signals of the running tasks, gives them a moment, and ends the process. */
  close(): Promise<void>
}

const STOP_GRACE_MS = 1000
/** Flags that say which program Node runs, or that open a port. The rest, such as `--import tsx`, are passed on. */
const OWN_FLAG = /^(-[ep]|-pe|--(eval|print|input-type|inspect|watch|test)\b)/

function inheritedFlags(): string[] {
  const { execArgv } = process
  const isValueOfOwn = (i: number): boolean => /^(-[ep]|-pe|--(eval|print|input-type))$/.test(execArgv[i - 1] ?? '')
  return execArgv.filter((flag, i) => !OWN_FLAG.test(flag) && !isValueOfOwn(i))
}

export function startHost(setup: TaskSetup, threads: number): Host {
  const program = createRequire(import.meta.url).resolve('#batch-host')
  // What a task prints goes to standard error, so that standard output stays the caller's own.
  const child = fork(program, [String(threads)], { execArgv: inheritedFlags(), stdio: ['ignore', 2, 2, 'ipc'] })
  const waiting = new Map<number, (reply: Reply) => void>()
  let lastId = 0
  let crash: Reply | undefined
  let isClosing = false

  const ended = new Promise<void>((resolve) => {
    function end(ending: string | number): void {
      crash ??= { kind: 'crash', error: processError(ending).toJSON() }
      for (const answer of waiting.values()) answer(crash)
      waiting.clear()
      resolve()
    }
    child.on('exit', (code, signal) => end(signal ?? code ?? 1))
    // A message that cannot be sent is an error too, but then the exit follows.
    child.on('error', ({ message }) => child.pid === undefined && end(`a failure to start (${message})`))
  })
  child.on('message', (replies: readonly FromHost[]) => {
    for (const { id, reply } of replies) {
      waiting.get(id)?.(reply)
      waiting.delete(id)
    }
    if (isClosing && waiting.size === 0) child.kill('SIGKILL')
  })
  const send = (message: ToHost): void => void (child.connected && child.send(message))
  const request = gathering<Omit<Request, 'setup'>>((requests) => send({ setup, requests }))

  return {
    get hasEnded() {
      return crash !== undefined
    },
    ask(file) {
      if (crash) return Promise.resolve(crash)
      return new Promise((answer) => {
        waiting.set(++lastId, answer)
        request({ id: lastId, file })
      })
    },
    async close() {
      isClosing = true
      send('stop')
      const timer = setTimeout(() => child.kill('SIGKILL'), waiting.size > 0 ? STOP_GRACE_MS : 0)
      await ended
      clearTimeout(timer)
    },
  }
}
