import { sine } from 'audio-samples'
import { spectrogram } from 'audio-samples/plot'
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'
import { outsideTools } from './tools.js'

const TONE = { frequency: 440, duration: 0.5, sampleRate: 8000 }
const PROGRAM = `import { sine } from 'audio-samples'
  import { spectrogram } from 'audio-samples/plot'
  const figure = spectrogram(sine(${JSON.stringify(TONE)}), { scale: 'log' })
  await figure.save(process.env.TMPDIR + '/a.png')
  await figure.show()`

test.each([
  ['deno', 'eval'],
  ['bun', '--eval'],
])('%s saves the same PNG as Node, and the page it shows outlives it', async (runtime, flag) => {
  const folder = temporaryFolder()
  const env = { ...process.env, TMPDIR: folder, DENO_DIR: join(folder, 'deno'), DENO_NO_UPDATE_CHECK: '1' }
  const { status, stderr } = spawnSync((await outsideTools())[runtime], [flag, PROGRAM], { env, encoding: 'utf8' })
  expect(status, stderr).toBe(0)
  const figure = spectrogram(sine(TONE), { scale: 'log' })
  expect(readFileSync(join(folder, 'a.png')).equals(await figure.toPng())).toBe(true)
  expect(readFileSync(/is in (.*\.html)/.exec(stderr)[1], 'utf8')).toBe(figure.toHtml())
})
