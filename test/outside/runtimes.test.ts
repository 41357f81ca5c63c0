// The built package, as installed, in Node, Deno, Bun and Chromium. Node's bits are the reference.
import { AudioSamples } from 'audio-samples'
import { execFile } from 'node:child_process'
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { interrupt, writeLongFile } from '../cli/running.js'
import { createProject, serve } from './runtimes/project.js'
import { launchChromium, openPage, outsideTools } from './tools.js'

const CLI = 'node_modules/audio-samples/dist/cli.js'
// Vitest's own NODE_ENV would make Vite's build one for development.
const env = { ...process.env, NODE_ENV: undefined, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', NO_COLOR: '1' }

let project, launchers, inNode

const run = ([program, ...flags], ...args) => promisify(execFile)(program, [...flags, ...args], { cwd: project, env })
const bytesOf = (...path) => readFileSync(join(project, ...path))

async function runProgram(runtime) {
  const { stdout, stderr } = await run(launchers[runtime], 'program.mjs', `${runtime}.wav`)
  expect(stderr).toBe('')
  return JSON.parse(stdout)
}

function expectNodeBits({ digests, failures }) {
  expect(failures).toEqual({})
  expect(Object.keys(inNode.digests).filter((name) => digests[name] !== inNode.digests[name])).toEqual([])
}

beforeAll(async () => {
  const { deno, bun, vite } = await outsideTools()
  launchers = { node: [process.execPath], deno: [deno, 'run', '-A'], bun: [bun, '--no-install'], vite: [vite] }
  project = createProject()
  inNode = await runProgram('node')
})

afterAll(() => rmSync(project, { recursive: true, force: true }))

test('Node does every job, and they cover every method', async () => {
  expect(inNode.failures).toEqual({})
  const methods = Object.getOwnPropertyNames(AudioSamples.prototype).filter((name) => name !== 'constructor')
  expect(methods.filter((name) => !inNode.digests[`${name}() in f32`])).toEqual([])
  expect(new Set(['u8', 'i16', 'f32', 'f64'].map((dtype) => inNode.digests[`main job in ${dtype}`])).size).toBe(4)
  expect((await run(['soxi', '-s'], 'node.wav')).stdout).toBe(`${1.2 * 16_000}\n`)
})

describe.each(['deno', 'bun'])('%s', (runtime) => {
  test("gives Node's bits, in memory and in a file", async () => {
    expectNodeBits(await runProgram(runtime))
    expect(bytesOf(`${runtime}.wav`).equals(bytesOf('node.wav'))).toBe(true)
  })

  test("runs the command, with its pool, to Node's output", async () => {
    const command = async (name, ...args) => (await run(launchers[name], CLI, ...args)).stdout
    const files = ['public/take.wav', 'node.wav', '--jobs', '2']
    for (const name of ['info', 'stats']) {
      expect(await command(runtime, name, '--json', ...files)).toBe(await command('node', name, '--json', ...files))
    }
    const [ours, theirs] = [runtime, 'node'].map((name) => `${name}-for-${runtime}`)
    for (const [name, folder] of [
      [runtime, ours],
      ['node', theirs],
    ]) {
      await command(name, 'convert', ...files, '-d', folder, '--format', 'flac', '-r', '8000', '--normalize', '-3')
    }
    for (const file of ['take.flac', 'node.flac']) expect(bytesOf(ours, file).equals(bytesOf(theirs, file))).toBe(true)
    await command(runtime, 'report', 'node.wav', '-d', ours)
    expect(String(bytesOf(ours, 'node.html'))).toContain('<audio')
    await expect(command(runtime, 'info', 'missing.wav')).rejects.toMatchObject({ code: 1 })
    await expect(command(runtime, 'info')).rejects.toMatchObject({ code: 2 })
  })

  test.each(['1', '2'])('leaves nothing behind after Ctrl-C with %s jobs', async (jobs) => {
    const [folder, inputs] = [`stopped-${runtime}-${jobs}`, ['long-1.wav', 'long-2.wav']]
    for (const name of inputs) await writeLongFile(join(project, name))
    const args = [CLI, 'convert', ...inputs, '-d', folder, '--format', 'mp3', '--jobs', jobs]
    const { signal, stderr } = await interrupt([...launchers[runtime], ...args], { cwd: project, env }, folder)
    expect([signal, stderr, readdirSync(join(project, folder))]).toEqual(['SIGINT', '', []])
  })
})

describe('Chromium, from a Vite build with no configuration', () => {
  let buildLog, browser, server, page, errors

  beforeAll(async () => {
    const { stdout, stderr } = await run(launchers.vite, 'build')
    buildLog = stdout + stderr
    const served = await serve(join(project, 'dist'))
    server = served.server
    browser = await launchChromium(['--autoplay-policy=no-user-gesture-required'])
    ;({ page, errors } = await openPage(browser))
    await page.goto(`${served.origin}/index.html`)
  })

  afterAll(async () => {
    await browser?.close()
    server?.close()
  })

  async function check(name) {
    const result = await page.evaluate((key) => globalThis.checks[key](), name)
    expect(errors).toEqual([])
    return result
  }

  test("needs none of Node's modules", () => {
    expect(buildLog).toContain('built in')
    expect(buildLog).not.toMatch(/externalized|browser.external|node:|unresolved|failed to resolve/i)
  })

  test("gives Node's bits", async () => expectNodeBits(await check('jobs')))

  test('takes audio through an AudioBuffer and back unchanged', async () => {
    expect(await check('audioBuffer')).toEqual({ rendered: true, decoded: true })
  })

  test("runs a processor in an AudioWorklet, with the value's bits", async () => {
    expect(await check('worklet')).toBe(true)
  })

  test('plays the parts of a stream with no gap', async () => {
    expect(await check('playStream')).toEqual([0])
  })

  test('moves audio to a worker and back', async () => {
    expect(await check('worker')).toEqual({ bytesLeft: [0, 0], same: true })
  })

  test('shows a figure and makes its PNG', async () => {
    expect(await check('figure')).toEqual({ shown: expect.stringContaining('Notes'), pngWidth: 1200 })
  })
})
