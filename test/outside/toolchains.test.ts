// The built package under other people's tools.
import { buildSync } from 'esbuild'
import { spawnSync } from 'node:child_process'
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { createProject } from './runtimes/project.js'
import { outsideTools } from './tools.js'

const TOOLS = resolve('test/outside/tools/node_modules')
/** A sine of amplitude 0.5 has an RMS of 0.354, and each file must come back at its length. */
const JOB = `import { encode, read, sine } from 'audio-samples'
export async function job(formats) {
  const tone = sine({ frequency: 440, duration: 1, sampleRate: 48000, amplitude: 0.5, dtype: 'i16' })
  const results = [tone.resample(16000).rms().toFixed(3)]
  for (const format of formats) results.push(await encode(tone, { format }).then(read).then((audio) => audio.frameCount, (error) => error._tag))
  return results.join()
}`
let cwd, tools

beforeAll(async () => {
  tools = await outsideTools()
  cwd = createProject()
  writeFileSync(join(cwd, 'job.mjs'), JOB)
})
afterAll(() => rmSync(cwd, { recursive: true, force: true }))

function run(program, args, env) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  })
  return { status, printed: stdout + stderr }
}

test.each([
  ['nodenext', 'nodenext'],
  ['esnext', 'node'],
])('the type tests pass under the oldest TypeScript, with module %s and resolution %s', (module, moduleResolution) => {
  const stated = /TypeScript (\d+\.\d+) or later/.exec(readFileSync('docs/runtimes.md', 'utf8'))[1]
  const tsc = join(TOOLS, 'typescript/bin/tsc')
  expect(run('node', [tsc, '--version']).printed).toContain(`Version ${stated}.`)
  cpSync('test/types', join(cwd, 'types'), { recursive: true })
  // Of vitest they need only these two, and its own types need a later compiler.
  const vitest = `export { expectTypeOf } from ${JSON.stringify(resolve('node_modules/expect-type/dist/index.js'))}
    export declare function test(name: string, body: () => unknown): void`
  writeFileSync(join(cwd, 'types/vitest.d.ts'), vitest)
  const compilerOptions = {
    module,
    moduleResolution,
    target: 'es2022',
    strict: true,
    noEmit: true,
    types: [],
    paths: { vitest: ['./vitest.d.ts'] },
  }
  writeFileSync(join(cwd, 'types/tsconfig.json'), JSON.stringify({ compilerOptions }))
  expect(run('node', [tsc, '-p', 'types'])).toEqual({ status: 0, printed: '' })
})

test('workerd runs the kernels and our own formats, and the codec packages fail with a typed error', () => {
  const contents = `import { job } from './job.mjs'
    export default { async test() { console.log(await job(['wav', 'flac', 'mp3', 'opus'])) } }`
  const options = { bundle: true, format: 'esm', conditions: ['workerd'], external: ['*.wasm'], logLevel: 'error' }
  buildSync({ stdin: { contents, resolveDir: cwd }, outfile: join(cwd, 'bundle.js'), ...options })
  copyFileSync('dist/kernels.wasm', join(cwd, 'kernels.wasm'))
  const { printed } = run(join(TOOLS, '.bin/workerd'), ['test', 'workerd.capnp'])
  expect(printed).toContain('0.354,48000,48000,UnsupportedError,UnsupportedError')
})

test("Jest runs it with the manual's set-up, and toEqual sees the samples", () => {
  writeFileSync(join(cwd, 'setup.cjs'), /```js\n(.*?)```/s.exec(readFileSync('docs/runtimes.md', 'utf8'))[1])
  const suite = `import { sine } from 'audio-samples'
    import { job } from './job.mjs'
    test('formats', async () => expect(await job(['flac', 'mp3', 'ogg', 'opus'])).toBe('0.354' + ',48000'.repeat(4)), 60000)
    test('equality', () => {
      const tone = () => sine({ frequency: 1, frames: 9, sampleRate: 9 })
      expect(tone()).toEqual(tone())
      expect(tone()).not.toEqual(tone().gain(1))
    })`
  writeFileSync(join(cwd, 'jest.test.mjs'), suite)
  const args = ['--testMatch=**/jest.test.mjs', '--setupFiles=./setup.cjs', '--watchman=false']
  const { printed } = run(join(TOOLS, '.bin/jest'), args, { NODE_OPTIONS: '--experimental-vm-modules' })
  expect(printed).toMatch(/Tests: +2 passed, 2 total/)
})

test.each(['deno', 'bun'])('%s runs a batch, where a file that hangs or exits costs only itself', (runtime) => {
  mkdirSync(join(cwd, runtime))
  for (const name of ['a', 'exits', 'hangs'])
    symlinkSync(join(cwd, 'public/take.wav'), join(cwd, runtime, `${name}.wav`))
  const task = `import { read } from 'audio-samples'
    export default async ({ path, name, save }) => {
      if (name === 'exits.wav') process.exit(1)
      while (name === 'hangs.wav');
      await save('.txt', String((await read(path)).frameCount))
    }`
  writeFileSync(join(cwd, 'task.mjs'), task)
  const args = `node_modules/audio-samples/dist/cli.js batch task.mjs ${runtime} -d ${runtime}-out --timeout 3`.split(
    ' ',
  )
  const { printed } = run(tools[runtime], runtime === 'deno' ? ['run', '-A', ...args] : args)
  expect(printed).toContain('1 done, 0 skipped, 2 failed')
  expect(readFileSync(join(cwd, `${runtime}-out/a.txt`), 'utf8')).toBe('66150')
})

test('a task in TypeScript runs once tsx is installed', () => {
  writeFileSync(join(cwd, 'task.ts'), 'export default ({ name }: { name: string }): number => name.length')
  symlinkSync(join(TOOLS, 'tsx'), join(cwd, 'node_modules/tsx'))
  const args = 'node_modules/audio-samples/dist/cli.js batch task.ts public -d typed-out'.split(' ')
  expect(run('node', args)).toEqual({ status: 0, printed: '2 done, 0 skipped, 0 failed\n' })
})

test('a queue without its packages is an error that gives the install command', () => {
  writeFileSync(join(cwd, 'empty.mjs'), 'export default () => {}')
  const args = 'node_modules/audio-samples/dist/cli.js worker empty.mjs public -d out --queue redis://127.0.0.1:1'
  expect(run('node', args.split(' '))).toEqual({
    status: 1,
    printed: expect.stringContaining('npm install bullmq@6 ioredis@6'),
  })
})
