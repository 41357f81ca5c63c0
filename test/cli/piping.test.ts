import { decodeWav, read, write } from 'audio-samples'
import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { randomAudio } from '../support/audio.js'
import { COMMAND, start, workspace, writeLongFile } from './running.js'

const audio = randomAudio({ frames: 16_000, channels: 2, dtype: 'i16', amplitude: 0.5 })

async function withInput(input = audio) {
  const space = workspace()
  await write(space.path('in.wav'), input)
  const piped = (args) => spawnSync('sh', ['-c', `"$0" "$1" ${args} | cat`, ...COMMAND], { cwd: space.cwd })
  return { ...space, piped }
}

test.each(['-o -', '-o - --json', '-o /dev/stdout --format wav --force'])(
  'convert %s puts only the audio on standard output',
  async (flags) => {
    const { piped, list } = await withInput()
    const { stdout, stderr } = piped(`convert in.wav ${flags}`)
    expect(stdout).toHaveLength(44 + 4 * audio.frameCount)
    expect(decodeWav(stdout).equals(audio)).toBe(true)
    expect(String(stderr)).toMatch(/in\.wav/)
    expect(list()).toEqual(['in.wav'])
  },
)

test('a pipe goes in and a pipe comes out', async () => {
  const { piped, run } = await withInput()
  expect((await read(piped('convert - -o - --format flac < in.wav').stdout)).equals(audio)).toBe(true)
  expect(await run('convert - -o -')).toMatchObject({ code: 2, stderr: expect.stringMatching(/pass --format/) })
})

test('a reader that goes away stops the command quietly', async () => {
  const { cwd, path } = workspace()
  await writeLongFile(path('long.wav'))
  const { child, ended } = start([...COMMAND, 'convert', 'long.wav', '-o', '-'], { cwd })
  child.stdout.once('data', () => child.stdout.destroy())
  expect(await ended).toMatchObject({ code: 141, stderr: '' })
})

test('--max-samples refuses a longer file', async () => {
  const { run } = await withInput()
  expect((await run('stats in.wav --max-samples 32000')).code).toBe(0)
  expect(await run('stats in.wav --max-samples 31999')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/--max-samples is 31999/),
  })
})

test('a level that was asked for and missed is a warning', async () => {
  const { run, path } = await withInput()
  const warningOf = async (flags) => (await run(`convert ${flags} -o out.wav --force`)).stderr
  await write(path('opposed.wav'), audio.channel(0).remix([[1], [-1]]))
  expect(await warningOf('in.wav --normalize-loudness -20')).toBe('')
  expect(await warningOf('in.wav --normalize-loudness -5 --true-peak -20')).toMatch(
    /LUFS and the target is -5.*limiter/,
  )
  expect(await warningOf('opposed.wav -c 1 --normalize-loudness -16')).toMatch(/silent.*cancel/)
  expect(await warningOf('opposed.wav -c 1 --normalize -1')).toMatch(/silent.*cancel/)
})
