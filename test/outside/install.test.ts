// Needs the package registry, which is why it is not part of `npm test`.
import { execFileSync } from 'node:child_process'
import { copyFileSync, existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'

const TEN_MINUTES = 600_000
// Under `npm run`, these variables would point the inner npm back at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_ENV)/.test(name),
  ),
)
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' })

const TYPED_PROGRAM = `import { read, type AudioSamples } from 'audio-samples'
import * as A from 'audio-samples/fp'
import { waveform } from 'audio-samples/plot'
const take = await read('output/tone-16k.wav', { dtype: 'f32' })
const clip: AudioSamples<'f32', 1, 8000> = take.toMono().resample(8000)
console.log(A.trim(0, 1)(clip)._tag, waveform(clip).toSvg().slice(0, 4), (await waveform(clip).toPng())[0])
`

function expectWorkingInstall(specifier) {
  const project = temporaryFolder()
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  run(project, 'npm', 'install', specifier)
  // As the disk counts it, which is more than the sum of the files.
  expect(parseInt(run(project, 'du', '-sk', 'node_modules')) * 1024).toBeLessThan(35e6)
  copyFileSync('examples/main-job.mjs', join(project, 'main-job.mjs'))
  expect(run(project, 'node', 'main-job.mjs')).toContain('peak -1.00 dBFS')
  expect(run(project, 'sox', '--info', '-s', 'output/tone-16k.wav').trim()).toBe('48000')
  expect(run(project, 'npx', 'audio-samples', 'info', 'output/tone-16k.wav')).toContain('16000')

  writeFileSync(join(project, 'typed.ts'), TYPED_PROGRAM)
  run(
    project,
    'node',
    join(process.cwd(), 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'typed.ts',
  )
  expect(run(project, 'node', 'typed.js')).toBe('Right <svg 137\n')
}

test('the packed package runs the main job in an empty project', { timeout: TEN_MINUTES }, () => {
  const folder = temporaryFolder()
  const [{ filename }] = JSON.parse(run('.', 'npm', 'pack', '--json', '--pack-destination', folder))
  expectWorkingInstall(join(folder, filename))
})

test('the last commit installs from a git URL and runs the main job', { timeout: TEN_MINUTES }, () => {
  expectWorkingInstall(`git+${pathToFileURL(process.cwd())}#${run('.', 'git', 'rev-parse', 'HEAD').trim()}`)
})

test('npm start installs, builds and runs on a fresh clone', { timeout: TEN_MINUTES }, () => {
  const clone = temporaryFolder()
  run('.', 'git', 'clone', '--quiet', '.', clone)
  expect(run(clone, 'npm', 'start')).toContain('After:')
  expect(run(clone, 'npm', 'start', '--', 'output/tone-16k.wav')).toMatch(/Before: .*16000 Hz/)
  expect(existsSync(join(clone, 'output/tone-16k-16k.html'))).toBe(true)
})
