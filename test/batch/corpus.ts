// A user's project with a folder of audio and a task. Tasks run in other processes, so they import the built package.
import { encodeWav, sine } from 'audio-samples'
import { readManifest, runBatch } from 'audio-samples/batch'
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { onTestFinished } from 'vitest'
import { COMMAND, start, workspace } from '../cli/running.js'

const IMPORTS = `import * as fs from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { open, read, sine } from 'audio-samples'
import { defineTask } from 'audio-samples/batch'
const note = (text) => fs.appendFileSync(new URL('notes.txt', import.meta.url), text + '\\n')
const isThere = (name) => fs.existsSync(new URL(name, import.meta.url))`

export const clipOf = (frames) =>
  encodeWav(sine({ frequency: 440, frames, sampleRate: 8000, amplitude: 0.5, dtype: 'i16' }))
export const numbered = (count) => Array.from({ length: count }, (_, i) => `${String(i).padStart(3, '0')}.wav`)

export async function until(test) {
  while (!(await test())) await setTimeout(20)
}

/** The i-th name gets a clip of 100 + i frames. `body` is the task's code. */
export function corpus(names, body) {
  const { cwd, path, run, json } = workspace()
  function put(name, data) {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(path(name), data)
  }
  const setTask = (code, file = 'task.mjs') =>
    put(file, `${IMPORTS}\nexport default defineTask(async ({ path, name, seed, signal, save }) => {\n${code}\n})\n`)
  mkdirSync(path('node_modules'))
  symlinkSync(process.cwd(), path('node_modules/audio-samples'), 'junction')
  names.forEach((name, i) => put(join('in', name), clipOf(100 + i)))
  setTask(body)
  const warnings = []
  const options = {
    task: path('task.mjs'),
    input: path('in'),
    output: path('out'),
    jobs: 2,
    onWarning: (text) => warnings.push(text),
  }
  const text = (name) => (existsSync(path(name)) ? readFileSync(path(name), 'utf8') : '')
  return {
    ...{ cwd, path, put, setTask, options, warnings, run, json, text },
    batch: (more) => runBatch({ ...options, ...more }),
    /** Starts the command, which is killed at the end of the test. */
    launch(args) {
      const started = start([...COMMAND, ...args.split(' ')], { cwd })
      onTestFinished(() => started.child.kill('SIGKILL'))
      return started
    },
    /** What the task passed to `note`. */
    notes: () => text('notes.txt').split('\n').slice(0, -1),
    files: (folder = 'out') =>
      readdirSync(path(folder), { recursive: true })
        .filter((name) => statSync(path(join(folder, name))).isFile())
        .sort(),
    async manifest(folder = 'out') {
      const entries = []
      for await (const entry of readManifest(path(folder))) entries.push(entry)
      return entries
    },
  }
}

/** For each name, `'done'` or its error's tag and message. */
export const endingsOf = (entries) =>
  Object.fromEntries(entries.map(({ name, error }) => [name, error ? `${error._tag} ${error.message}` : 'done']))
