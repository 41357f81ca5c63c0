import { info, read, sine, write } from 'audio-samples'
import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { temporaryFolder } from '../support/audio.js'

const start = (cwd, ...args) =>
  spawnSync(process.execPath, [resolve('examples/main-job.mjs'), ...args], { cwd, env: {}, encoding: 'utf8' })

test('with no file it prints statistics, and writes a WAV and its report', async () => {
  const folder = temporaryFolder()
  expect(start(folder).stdout).toMatch(/Before: .*44100 Hz.*After: .*16000 Hz.*peak -1\.00 dBFS/s)
  const clip = await read(join(folder, 'output/tone-16k.wav'))
  expect([clip.dtype, clip.frameCount]).toEqual(['i16', 48_000])
  expect(clip.peak()).toBeCloseTo(10 ** (-1 / 20), 4)
  expect(readFileSync(join(folder, 'output/tone-16k.html'), 'utf8')).toContain('<audio')
})

test("it takes the user's file, however short, and fails on one line", async () => {
  const folder = temporaryFolder()
  await write(
    join(folder, 'mine.wav'),
    sine({ frequency: 100, frames: 10, sampleRate: 8000, channels: 3, dtype: 'u8' }),
  )
  expect(start(folder, 'mine.wav').status).toBe(0)
  expect(await info(join(folder, 'output/mine-16k.wav'))).toMatchObject({ frameCount: 20, channelCount: 3 })
  expect(start(folder, 'missing.wav')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^read: .*missing\.wav.*\n$/),
  })
})
