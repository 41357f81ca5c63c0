import { spawn as spawnChild } from 'node:child_process'
import { once } from 'node:events'
import { PassThrough, type Writable } from 'node:stream'
import { failSystem } from './node-errors.js'
import type { RunningProgram, SpawnOptions } from './types.js'

const KEPT_CHARACTERS = 16_384

/** A program may stop reading early; its exit code then tells whether that was a failure. */
async function feed(stdin: Writable, input: SpawnOptions['input'] = []): Promise<void> {
  stdin.on('error', () => {})
  for await (const bytes of input) {
    if (await new Promise((resolve) => stdin.write(bytes, resolve))) return
  }
  stdin.end()
}

export async function spawn(
  command: string,
  args: readonly string[],
  { input, signal }: SpawnOptions = {},
): Promise<RunningProgram> {
  const child = spawnChild(command, args, { shell: false, windowsHide: true })
  await once(child, 'spawn').catch((cause: unknown) => failSystem('run', command, cause))
  // Buffer the output, because Node discards unread output when a child process exits.
  const stdout = child.stdout.pipe(new PassThrough())
  function kill(): void {
    child.kill('SIGKILL')
    child.stdout.destroy()
    child.stderr.destroy()
    if (!stdout.writableEnded) stdout.end()
  }
  let stderr = ''
  child.stderr.setEncoding('utf8').on('data', (text: string) => (stderr = (stderr + text).slice(-KEPT_CHARACTERS)))
  const exit: RunningProgram['exit'] = new Promise((resolve, reject) => {
    child.on('error', () => {})
    child.on('close', (code) => {
      signal?.removeEventListener('abort', kill)
      resolve({ code, stderr })
    })
    feed(child.stdin, input).catch((error: Error) => {
      reject(error)
      kill()
    })
  })
  exit.catch(() => {})
  if (signal?.aborted) kill()
  else signal?.addEventListener('abort', kill)
  return { stdout, exit, kill }
}
