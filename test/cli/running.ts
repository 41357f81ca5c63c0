// Runs the built command, as a user would.
import { encodeWav, whiteNoise } from 'audio-samples'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { temporaryFolder } from '../support/audio.js'

export const COMMAND = [process.execPath, resolve('dist/cli.js')]

export function start([program, ...args], options) {
  const child = spawn(program, args, options)
  const printed = { stdout: '', stderr: '' }
  for (const name of Object.keys(printed)) child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text))
  return { child, ended: once(child, 'close').then(([code, signal]) => ({ code, signal, ...printed })) }
}

/** A new folder, with the command run inside it. A string is split at spaces, and a list is taken as it is. */
export function workspace() {
  const cwd = temporaryFolder()
  function run(args, input) {
    const { child, ended } = start([...COMMAND, ...(Array.isArray(args) ? args : args.split(' '))], { cwd })
    child.stdin.end(input)
    return ended
  }
  return {
    cwd,
    run,
    json: async (args, input) => JSON.parse((await run(`${args} --json`, input)).stdout),
    path: (name) => join(cwd, name),
    list: (name = '.') => readdirSync(join(cwd, name)).sort(),
  }
}

/** Five minutes, which take an MP3 encoder seconds. */
export function writeLongFile(path) {
  const second = whiteNoise({ duration: 1, sampleRate: 44_100, amplitude: 0.5, dtype: 'u8', seed: 1 })
  return writeFile(path, encodeWav(second.repeat(300)))
}

/** Sends a signal once the command has begun to write in `folder`. */
export async function interrupt(command, options, folder, signal = 'SIGINT') {
  const { child, ended } = start(command, options)
  const path = join(options.cwd, folder)
  while (child.exitCode === null && !(existsSync(path) && readdirSync(path).length > 0)) await setTimeout(10)
  child.kill(signal)
  return ended
}
