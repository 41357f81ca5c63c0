// The child processes run the built package.
import { read, write } from 'audio-samples'
import { execFileSync, spawnSync } from 'node:child_process'
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { openReader } from '../../src/io/reading/reader.js'
import { openWriter } from '../../src/io/writing/writer.js'
import { expectRejection, randomAudio, temporaryFolder } from '../support/audio.js'

const LIBRARY = new URL('../../dist/index.js', import.meta.url).href
const clip = randomAudio({ frames: 100, dtype: 'i16' })

function oldFile() {
  const folder = temporaryFolder()
  const path = join(folder, 'take.wav')
  writeFileSync(path, 'old')
  return { folder, path, state: () => [readFileSync(path, 'latin1'), readdirSync(folder)] }
}

function runChild(path, body, before = '') {
  const script = `import { createWriter, silence, write } from '${LIBRARY}'
    const [path, options] = [process.argv[1], { sampleRate: 8000, channels: 1, dtype: 'i16' }]
    const audio = silence({ ...options, duration: 100 })
    ${body}`
  const command = [process.execPath, '--input-type=module', '-e', script, path]
  return spawnSync('sh', ['-c', `${before} exec "$@"`, 'sh', ...command], { encoding: 'utf8' })
}

test('an abort part of the way through leaves the old file and nothing else', async () => {
  const { path, state } = oldFile()
  const controller = new AbortController()
  const writer = await openWriter(path, clip, { signal: controller.signal })
  await writer.append({ planes: [new Int16Array(100_000)], saturated: 0 })
  expect(state()[1]).toHaveLength(2)
  controller.abort()
  await expectRejection(writer.finish(), 'IoError', /aborted/)
  await expectRejection(write(path, clip, { signal: controller.signal }), 'IoError', /aborted/)
  expect(state()).toEqual(['old', ['take.wav']])
})

test('a file can be written while it is being read', async () => {
  const { path } = oldFile()
  const audio = randomAudio({ frames: 500_000, dtype: 'i16' })
  await write(path, audio)
  const reader = await openReader(path, {})
  await write(path, clip)
  const plane = new Int16Array(audio.frameCount)
  await reader.fill([plane], 'i16')
  await reader.close()
  expect(Buffer.compare(Buffer.from(plane.buffer), audio.toBytes())).toBe(0)
  expect((await read(path)).equals(clip)).toBe(true)
})

test('of writes that race for one path, one wins whole', async () => {
  const { folder, path } = oldFile()
  const rivals = [1, 2, 3, 4].map((seed) => randomAudio({ frames: 200_000, seed }))
  await Promise.all(rivals.map((audio) => write(path, audio)))
  const winner = await read(path)
  expect([rivals.filter((audio) => audio.equals(winner)).length, readdirSync(folder)]).toEqual([1, ['take.wav']])
})

describe.skipIf(process.platform === 'win32')('on a POSIX system', () => {
  const appendThen = (ending) => `await (await createWriter(path, options)).append(audio); ${ending}`

  test('a killed process leaves the old file whole', () => {
    const { path, state } = oldFile()
    expect(runChild(path, appendThen("process.kill(process.pid, 'SIGKILL')")).signal).toBe('SIGKILL')
    expect(state()[0]).toBe('old')
  })

  test('a process that exits or throws takes its temporary file with it', () => {
    const { path, state } = oldFile()
    expect(runChild(path, appendThen('process.exit(7)')).status).toBe(7)
    expect(runChild(path, appendThen("throw new Error('mine')")).stderr).toMatch(/Error: mine/)
    expect(state()).toEqual(['old', ['take.wav']])
  })

  test('running out of room is an IoError that leaves the old file and nothing else', () => {
    const { path, state } = oldFile()
    const body = 'await write(path, audio).catch((error) => console.log(error._tag, error.cause.code))'
    expect(runChild(path, body, 'ulimit -f 200;').stdout).toBe('IoError EFBIG\n')
    expect(state()).toEqual(['old', ['take.wav']])
  })

  test.each([0o600, 0o666])('the mode %o is kept', async (mode) => {
    const { path } = oldFile()
    chmodSync(path, mode)
    await write(path, clip)
    expect(statSync(path).mode & 0o777).toBe(mode)
  })

  test.skipIf(process.getuid?.() === 0)('a write-protected file is not replaced', async () => {
    const { path, state } = oldFile()
    chmodSync(path, 0o444)
    await expectRejection(write(path, clip), 'IoError', /permission/)
    expect(state()).toEqual(['old', ['take.wav']])
  })

  test.each(['take.wav', 'new.wav'])('a symbolic link to %s is followed, and stays a link', async (name) => {
    const { folder } = oldFile()
    const link = join(folder, 'link.wav')
    symlinkSync(name, link)
    await write(link, clip)
    expect([lstatSync(link).isSymbolicLink(), (await read(join(folder, name))).equals(clip)]).toEqual([true, true])
  })

  test('a loop of links and a folder are IoErrors', async () => {
    const { folder } = oldFile()
    symlinkSync('loop.wav', join(folder, 'loop.wav'))
    await expectRejection(write(join(folder, 'loop.wav'), clip), 'IoError', /ELOOP/)
    await expectRejection(write(folder, clip, { format: 'wav' }), 'IoError', /folder/)
  })

  test('a named pipe is written to and read from, not replaced', async () => {
    const pipe = join(temporaryFolder(), 'pipe.wav')
    execFileSync('mkfifo', [pipe])
    const [audio] = await Promise.all([read(pipe), write(pipe, clip)])
    const [bytes] = await Promise.all([readFile(pipe), write(pipe, clip)])
    expect([audio.equals(clip), bytes.length, statSync(pipe).isFIFO()]).toEqual([true, 244, true])
  })
})
