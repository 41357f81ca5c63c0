// Files that outside tools sliced or chained, and seeking in what their encoders make.
import { read, write } from 'audio-samples'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { readNoting } from '../formats/codecs/parts.js'
import * as S from '../formats/codecs/support.js'
import { temporaryFolder } from '../support/audio.js'

let folder
beforeEach(() => void (folder = temporaryFolder()))

const run = (tool, line) => execFileSync(tool, line.split(' '), { cwd: folder, maxBuffer: 1 << 28, stdio: 'pipe' })
const ffmpeg = (line) => run('ffmpeg', `-v error -y ${line}`)
const source = S.sweeps({ frames: 192_000, sampleRate: 48_000 }).convert('i16')

test.each(['opus', 'ogg'])('%s that ffmpeg sliced without recoding begins at the time asked for', async (format) => {
  await write(join(folder, 'in.wav'), source)
  ffmpeg(`-i in.wav whole.${format}`)
  for (const start of [0.99, 1.05, 1.3, 3.5]) {
    for (const paging of ['', '-page_duration 90000 ']) {
      const { audio, warnings } = await readNoting(ffmpeg(`-ss ${start} -i whole.${format} -c copy ${paging}-f ogg -`))
      expect(warnings).toBe('')
      expect(S.closenessDb(audio, source.slice(Math.round(start * 48_000)))).toBeGreaterThan(15)
    }
  }
})

test.each(['', '--ogg --serial-number=7 '])('files from flac %sare read end to end', async (options) => {
  await write(join(folder, 'in.wav'), source)
  const file = run('flac', `-s -c ${options}in.wav`)
  const { audio, warnings } = await readNoting(S.join(file, file))
  expect([audio.equals(source.concat(source)), warnings]).toEqual([true, ''])
  expect((await read(S.join(file, file), { start: 7 })).equals(source.slice(144_000))).toBe(true)
})

test.each([
  ['a steady voice', '1', ''],
  ['a voice with pauses', 'lt(mod(t\\,7)\\,5)', ''],
  ['a voice with gaps in the transmission', 'lt(mod(t\\,7)\\,5)', '--set-ctl-int 4016=1 '],
])('a start in speech-mode Opus of %s gives the samples of a whole read', async (_, gate, options) => {
  ffmpeg(`-f lavfi -i aevalsrc=0.4*(mod(120*t\\,1)-0.5)*${gate}:s=16000:d=140 -af lowpass=1000 in.wav`)
  const file = run('opusenc', `--quiet --comp 0 --speech --bitrate 16 ${options}in.wav -`)
  const whole = await read(file)
  for (const start of [3, 129, 130.5, 135]) {
    const range = await read(file, { start, end: start + 4 })
    expect(range.subtract(whole.trim(start, start + 4)).peak()).toBeLessThan(1e-4)
  }
})
