import { silence, write } from 'audio-samples'
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { setTimeout } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { COMMAND, interrupt, start, workspace, writeLongFile } from './running.js'

test.each([
  ['SIGINT', '1'],
  ['SIGINT', '2'],
  ['SIGTERM', '2'],
])('%s with %s jobs leaves no file, and valid JSON', async (signal, jobs) => {
  const { cwd, path, list } = workspace()
  await writeLongFile(path('a.wav'))
  copyFileSync(path('a.wav'), path('b.wav'))
  const args = `convert a.wav b.wav -d out --format mp3 --json -j ${jobs}`.split(' ')
  const ended = await interrupt([...COMMAND, ...args], { cwd }, 'out', signal)
  expect([ended.signal, ended.stderr, list('out')]).toEqual([signal, '', []])
  expect(JSON.parse(ended.stdout)).toEqual({ files: [], error: { _tag: 'IoError', message: `stopped by ${signal}` } })
})

test('Ctrl-C while waiting on standard input removes its copy', async () => {
  const { cwd, path, list } = workspace()
  mkdirSync(path('tmp'))
  const { signal } = await interrupt(
    [...COMMAND, 'stats', '-'],
    { cwd, env: { ...process.env, TMPDIR: path('tmp') } },
    'tmp',
  )
  expect([signal, list('tmp')]).toEqual(['SIGINT', []])
})

test('a closed pipe ends the command without a word', async () => {
  const { cwd, path } = workspace()
  await write(path('a.wav'), silence({ frames: 1, sampleRate: 8000 }))
  const { child, ended } = start([...COMMAND, 'stats', '-j', '2', ...Array(50).fill('a.wav')], { cwd })
  child.stdout.destroy()
  expect(await ended).toMatchObject({ code: 141, stderr: '' })
})

test('a file that appears during a conversion is not replaced', async () => {
  const { run, path, list } = workspace()
  await writeLongFile(path('a.wav'))
  const running = run('convert a.wav --format mp3 --end 30')
  while (list().length === 1) await setTimeout(5)
  writeFileSync(path('a.mp3'), 'precious')
  expect((await running).stderr).toBe("audio-samples: a.wav: the output 'a.mp3' exists; pass --force to replace it\n")
  expect([list(), readFileSync(path('a.mp3'), 'utf8')]).toEqual([['a.mp3', 'a.wav'], 'precious'])
})

test('a terminal gets a bar that fits its width and is cleared at the end', async () => {
  const { cwd, path, list } = workspace()
  await writeLongFile(path('a.wav'))
  const terminal = 'data:text/javascript,Object.assign(process.stderr,{isTTY:true,columns:30})'
  const [node, cli] = COMMAND
  const command = [node, '--import', terminal, cli, 'convert', 'a.wav', '--format', 'mp3']
  const { child, ended } = start(command, { cwd, env: { ...process.env, TERM: 'xterm' } })
  child.stderr.once('data', () => child.kill('SIGINT'))
  const drawn = (await ended).stderr.split('\r\x1b[K')
  expect([drawn.shift(), drawn.pop(), list()]).toEqual(['', '', ['a.wav']])
  expect(drawn.join('\n')).toMatch(/^(\[[#.]{20}\] [ \d]{3}%\n?)+$/)
})
